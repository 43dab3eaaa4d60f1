`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// Twiddles, in the form that their unit states. The address is {inverse, bits of the beat}.
// Latency: 1 enabled cycles.
module ntt_stage1_butterfly_twiddles_table (
    input  wire clk,
    input  wire enable,
    input  wire [3:0] address,
    output wire [13:0] word
);
  (* rom_style = "distributed" *) reg [13:0] read;
  always @(posedge clk)
    if (enable) read <=
      address[3] ? address[2] ? address[1] ? address[0] ?
          14'h0439 :  // 15
          14'h2ecf :  // 14
      address[0] ?
          14'h04cd :  // 13
          14'h2ecf :  // 12
      address[1] ? address[0] ?
          14'h0439 :  // 11
          14'h2ecf :  // 10
      address[0] ?
          14'h04cd :  // 9
          14'h0ffb :  // 8
      address[2] ? address[1] ? address[0] ?
          14'h0439 :  // 7
          14'h1131 :  // 6
      address[0] ?
          14'h3b33 :  // 5
          14'h2ecf :  // 4
      address[1] ? address[0] ?
          14'h0439 :  // 3
          14'h1131 :  // 2
      address[0] ?
          14'h3b33 :  // 1
          14'h0ffb;   // 0
  assign word = read;
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
