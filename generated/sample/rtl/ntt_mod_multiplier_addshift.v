`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// y = x * w mod q, where twiddle is w * 2^(16) mod q, signed.
// Latency: 6 enabled cycles.
// The comment @n gives the cycle in which a result is ready, and name_dn is name n cycles later.
module ntt_mod_multiplier_addshift (
    input  wire clk,
    input  wire enable,
    input  wire [15:0] x,
    input  wire [13:0] twiddle,
    output wire [14:0] y
);
  // ---- Product
  reg [28:0] tile_0x0_product;  // @1
  reg [28:0] tile_0x0_sum;  // @2
  reg [1:0] tile_0x0_sum_b0_d1;
  reg [28:12] tile_0x0_sum_b12_d1;

  always @(posedge clk) begin
    if (enable) begin
      // DSP block: 16 x 14 bits at bit 0
      tile_0x0_product <= $signed(x) * $signed(twiddle);
      tile_0x0_sum <= tile_0x0_product;
      tile_0x0_sum_b0_d1 <= tile_0x0_sum[1:0];
      tile_0x0_sum_b12_d1 <= tile_0x0_sum[28:12];
    end
  end

  // ---- Add-shift reduction, round 0: subtract the multiple of q that clears bits 11 to 0
  reg [12:0] round0_sum;  // @3
  reg [17:0] round0_sum_1;  // @4
  reg [3:0] round0_sum_1_b0_d1;
  reg [13:12] round0_sum_1_b12_d1;
  wire [11:4] round0_sum_1_d2;
  ntt_shift #(.WIDTH(8), .DEPTH(2), .FLOPS(1)) round0_sum_1_d2_line (
      .clk(clk), .enable(enable), .data_in(round0_sum_1[11:4]), .data_out(round0_sum_1_d2));

  always @(posedge clk) begin
    if (enable) begin
      // Bits 26 to 14
      round0_sum <= {3'h0, tile_0x0_sum[11:2]} - {1'h0, tile_0x0_sum[11:0]};
      // Bits 29 to 12
      round0_sum_1 <= {tile_0x0_sum_b12_d1[28], tile_0x0_sum_b12_d1} +
          {{3{round0_sum[12]}}, round0_sum, tile_0x0_sum_b0_d1};
      round0_sum_1_b0_d1 <= round0_sum_1[3:0];
      round0_sum_1_b12_d1 <= round0_sum_1[13:12];
    end
  end

  // ---- Add-shift reduction, round 1: subtract the multiple of q that clears bits 15 to 12
  reg [4:0] reduced;  // @5
  reg [6:0] reduced_1;  // @6

  always @(posedge clk) begin
    if (enable) begin
      // Bits 30 to 26
      reduced <= {round0_sum_1[17], round0_sum_1[17:14]} - {1'h0, round0_sum_1[3:0]};
      // Bits 30 to 24
      reduced_1 <= {reduced, round0_sum_1_b12_d1} + {3'h0, round0_sum_1_b0_d1};
    end
  end

  assign y = {reduced_1, round0_sum_1_d2};
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
