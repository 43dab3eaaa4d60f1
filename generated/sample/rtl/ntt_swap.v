`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// Exchanges a and b while `crossed` is high. Limb k comes k cycles late, and is switched as late.
module ntt_swap #(
    parameter LANES     = 1,
    parameter WIDTH     = 1,
    parameter LIMBS     = 1,
    parameter LIMB_BITS = 1
) (
    input  wire                   clk,
    input  wire                   enable,
    input  wire                   crossed,
    input  wire [LANES*WIDTH-1:0] a_in,
    input  wire [LANES*WIDTH-1:0] b_in,
    output wire [LANES*WIDTH-1:0] a_out,
    output wire [LANES*WIDTH-1:0] b_out
);
  reg  [LIMBS-1:0] history;
  wire [LIMBS:0]   crossings = {history, crossed};
  wire             unused = crossings[LIMBS];
  always @(posedge clk) if (enable) history <= crossings[LIMBS-1:0];

  genvar lane, limb;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      for (limb = 0; limb < LIMBS; limb = limb + 1) begin : g_limb
        localparam LOW = lane * WIDTH + limb * LIMB_BITS;
        localparam BITS = limb == LIMBS - 1 ? WIDTH - limb * LIMB_BITS : LIMB_BITS;
        assign a_out[LOW+:BITS] = crossings[limb] ? b_in[LOW+:BITS] : a_in[LOW+:BITS];
        assign b_out[LOW+:BITS] = crossings[limb] ? a_in[LOW+:BITS] : b_in[LOW+:BITS];
      end
    end
  endgenerate
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
