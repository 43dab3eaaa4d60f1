`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// y = x / 2^4 mod q.
// Latency: 2 enabled cycles.
// The comment @n gives the cycle in which a result is ready, and name_dn is name n cycles later.
module ntt_mod_scale_down4 (
    input  wire clk,
    input  wire enable,
    input  wire [14:0] x,
    output wire [14:0] y
);
  // ---- Inputs, delayed
  reg [3:0] x_d1;
  wire [11:4] x_d2;
  ntt_shift #(.WIDTH(8), .DEPTH(2), .FLOPS(1)) x_d2_line (
      .clk(clk), .enable(enable), .data_in(x[11:4]), .data_out(x_d2));

  always @(posedge clk) begin
    if (enable) begin
      x_d1 <= x[3:0];
    end
  end

  // ---- Scale, round 0: subtract the multiple of q that clears bits 3 to 0
  reg [5:0] reduced;  // @1
  reg [1:0] reduced_d1;
  reg [4:0] reduced_1;  // @2

  always @(posedge clk) begin
    if (enable) begin
      // Bits 17 to 12
      reduced <= {{3{x[14]}}, x[14:12]} + {2'h0, x[3:0]};
      reduced_d1 <= reduced[1:0];
      // Bits 18 to 14
      reduced_1 <= {reduced[5], reduced[5:2]} - {1'h0, x_d1};
    end
  end

  assign y = {reduced_1, reduced_d1, x_d2};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
