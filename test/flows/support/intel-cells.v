// The Cyclone V cells whose models in Yosys will not do. netlist.ts explains `REQUIRE.

// Yosys's is not Verilog that Icarus takes, and defines a collision that the RTL must not rely on.
module MISTRAL_M10K (CLK1, A1ADDR, A1DATA, A1EN, B1ADDR, B1DATA, B1EN);
  parameter CFG_ABITS = 10, CFG_DBITS = 10;
  parameter [10239:0] INIT = 0;
  input CLK1, A1EN, B1EN;
  input [CFG_ABITS-1:0] A1ADDR, B1ADDR;
  input [CFG_DBITS-1:0] A1DATA;
  output reg [CFG_DBITS-1:0] B1DATA = 0;

  reg [10239:0] bits = INIT;
  initial `REQUIRE(CFG_DBITS << CFG_ABITS <= 10240, "more than 10 kbit")

  // The cell is Yosys's own invention. Its write enable is active high at 40 bits, and otherwise low.
  wire writes = A1EN == (CFG_DBITS == 40);
  always @(posedge CLK1) begin
    if (B1EN) B1DATA <= writes && A1ADDR == B1ADDR ? {CFG_DBITS{1'bx}} : bits[B1ADDR*CFG_DBITS+:CFG_DBITS];
    if (writes) bits[A1ADDR*CFG_DBITS+:CFG_DBITS] = A1DATA;
  end
endmodule

// Yosys's LUTs give X for any unknown input, even one that a multiplexer does not select. Here the
// output is unknown only if it depends on one.
module intel_lut #(parameter INPUTS = 1, TABLE = 0) (input [INPUTS-1:0] in, output out);
  genvar i;
  for (i = 0; i <= INPUTS; i = i + 1) begin : g_level
    localparam SIZE = 1 << INPUTS - i;
    wire [SIZE-1:0] rows;
    if (i == 0) assign rows = TABLE;
    else assign rows = in[INPUTS-i] ? g_level[i-1].rows[SIZE+:SIZE] : g_level[i-1].rows[0+:SIZE];
  end
  assign out = g_level[INPUTS].rows;
endmodule

module MISTRAL_ALUT2 #(parameter LUT = 0) (input A, B, output Q);
  intel_lut #(2, LUT) lut ({B, A}, Q);
endmodule

module MISTRAL_ALUT3 #(parameter LUT = 0) (input A, B, C, output Q);
  intel_lut #(3, LUT) lut ({C, B, A}, Q);
endmodule

module MISTRAL_ALUT4 #(parameter LUT = 0) (input A, B, C, D, output Q);
  intel_lut #(4, LUT) lut ({D, C, B, A}, Q);
endmodule

module MISTRAL_ALUT5 #(parameter LUT = 0) (input A, B, C, D, E, output Q);
  intel_lut #(5, LUT) lut ({E, D, C, B, A}, Q);
endmodule

module MISTRAL_ALUT6 #(parameter LUT = 0) (input A, B, C, D, E, F, output Q);
  intel_lut #(6, LUT) lut ({F, E, D, C, B, A}, Q);
endmodule
