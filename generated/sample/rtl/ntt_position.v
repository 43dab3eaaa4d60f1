`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// The low bits of the beat's number in its frame. It reads 0 DELAY enabled cycles after `start`.
module ntt_position #(
    parameter BITS  = 1,
    parameter DELAY = 1,
    parameter BEATS = 16
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            enable,
    input  wire            start,
    output reg  [BITS-1:0] position
);
  wire restart;
  ntt_marker_delay #(.WIDTH(1), .DELAY(DELAY - 1), .BEATS(BEATS)) wait_for_data (
      .clk(clk), .rst(rst), .enable(enable), .marker_in(start), .marker_out(restart));

  always @(posedge clk) if (enable) position <= restart ? {BITS{1'b0}} : position + 1'b1;
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
