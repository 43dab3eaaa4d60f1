// Delays limb k of a word by FIRST + k * STEP enabled cycles. It shares nothing with the cores.
module limb_delay #(
    parameter WIDTH = 1, LIMBS = 1, LIMB_BITS = 1, FIRST = 0, STEP = 0
) (
    input  wire             clk,
    input  wire             enable,
    input  wire [WIDTH-1:0] early,
    output wire [WIDTH-1:0] late
);
  genvar limb;
  generate
    for (limb = 0; limb < LIMBS; limb = limb + 1) begin : g_limb
      localparam LOW = limb * LIMB_BITS;
      localparam BITS = limb == LIMBS - 1 ? WIDTH - LOW : LIMB_BITS;
      localparam DEPTH = FIRST + limb * STEP;
      if (DEPTH == 0) begin : g_wire
        assign late[LOW+:BITS] = early[LOW+:BITS];
      end else begin : g_line
        reg [DEPTH*BITS-1:0] line;
        always @(posedge clk) if (enable) line <= {line, early[LOW+:BITS]};
        assign late[LOW+:BITS] = line[(DEPTH-1)*BITS+:BITS];
      end
    end
  endgenerate
endmodule
