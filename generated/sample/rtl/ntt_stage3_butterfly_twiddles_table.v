`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// Twiddles, in the form that their unit states. The address is {inverse, bits of the beat}.
// Latency: 1 enabled cycles.
module ntt_stage3_butterfly_twiddles_table (
    input  wire clk,
    input  wire enable,
    input  wire [4:0] address,
    output wire [13:0] word
);
  (* rom_style = "distributed" *) reg [13:0] read;
  always @(posedge clk)
    if (enable) read <=
      address[4] ? address[3] ? address[2] ? address[1] ? address[0] ?
          14'h1702 :  // 31
          14'h2882 :  // 30
      address[0] ?
          14'h3db6 :  // 29
          14'h0ffb :  // 28
      address[1] ? address[0] ?
          14'h2b6e :  // 27
          14'h09e2 :  // 26
      address[0] ?
          14'h0a13 :  // 25
          14'h0ffb :  // 24
      address[2] ? address[1] ? address[0] ?
          14'h293f :  // 23
          14'h14d1 :  // 22
      address[0] ?
          14'h28fe :  // 21
          14'h2ecf :  // 20
      address[1] ? address[0] ?
          14'h0a13 :  // 19
          14'h10f6 :  // 18
      address[0] ?
          14'h0afc :  // 17
          14'h0ffb :  // 16
      address[3] ? address[2] ? address[1] ? address[0] ?
          14'h0a13 :  // 15
          14'h2f0a :  // 14
      address[0] ?
          14'h3504 :  // 13
          14'h0ffb :  // 12
      address[1] ? address[0] ?
          14'h293f :  // 11
          14'h2b2f :  // 10
      address[0] ?
          14'h1702 :  // 9
          14'h0ffb :  // 8
      address[2] ? address[1] ? address[0] ?
          14'h2b6e :  // 7
          14'h361e :  // 6
      address[0] ?
          14'h35ed :  // 5
          14'h2ecf :  // 4
      address[1] ? address[0] ?
          14'h1702 :  // 3
          14'h177e :  // 2
      address[0] ?
          14'h024a :  // 1
          14'h0ffb;   // 0
  assign word = read;
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
