// Behaviour for the AMD cells that Yosys only declares. netlist.ts explains `EACH and `REQUIRE.

// The four block RAMs, as Yosys maps to them: one clock, no output register, no cascade.
module amd_block_ram #(
    parameter BYTES = 2,  // of one port's data pins
    parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0,
    parameter WRITE_MODE_A = "", WRITE_MODE_B = "", OUTPUT_REGISTERS = 0,
    parameter [9*BYTES-1:0] INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0,
    parameter [8192*BYTES-1:0] DATA = 0,
    parameter [1024*BYTES-1:0] PARITY = 0
) (
    input clk_a, clk_b, enable_a, enable_b, reset_a, reset_b,
    input [14:0] address_a, address_b,
    input [7:0] bytes_a, bytes_b,
    input [9*BYTES-1:0] in_a, in_b,  // {parity, data}, as are the outputs
    output reg [9*BYTES-1:0] out_a, out_b
);
  // In the widest mode, port A reads and port B writes through the pins of both.
  localparam PINS = 8 * BYTES, WIDEST = 18 * BYTES;
  localparam USES_A = READ_WIDTH_A || WRITE_WIDTH_A, USES_B = READ_WIDTH_B || WRITE_WIDTH_B;

  reg [8192*BYTES-1:0] data = DATA;
  reg [1024*BYTES-1:0] parity = PARITY;

  // Of 9 bits of width, one is parity. An address counts data bits.
  function integer data_bits(input integer width);
    data_bits = width - width / 9;
  endfunction

  function [14:0] first_bit(input [14:0] address, input integer width);
    first_bit = address & ~(data_bits(width) - 1);
  endfunction

  // Gives {the upper half of the widest word, the lower half}.
  function [WIDEST-1:0] read(input [14:0] address, input integer width);
    reg [14:0] first;
    begin
      first = first_bit(address, width);
      read = {parity[first/8+BYTES+:BYTES], data[first+PINS+:PINS], parity[first/8+:BYTES], data[first+:PINS]};
    end
  endfunction

  task write(input [14:0] address, input integer width, input [9*BYTES-1:0] upper, lower, input [7:0] bytes);
    reg [14:0] first;
    reg [2*PINS-1:0] new_data;
    reg [2*BYTES-1:0] new_parity;
    integer i;
    begin
      first = first_bit(address, width);
      new_data = {upper[PINS-1:0], lower[PINS-1:0]};
      new_parity = {upper[PINS+:BYTES], lower[PINS+:BYTES]};
      if (width < 9 && bytes[0]) for (i = 0; i < width; i = i + 1) data[first+i] = new_data[i];
      for (i = 0; i < width / 9; i = i + 1)
        if (bytes[i]) {parity[first/8+i], data[first+8*i+:8]} = {new_parity[i], new_data[8*i+:8]};
    end
  endtask

  function overlap(input integer width_a, width_b);
    overlap = first_bit(address_a ^ address_b, width_a > width_b ? width_a : width_b) == 0;
  endfunction

  initial begin
    {out_a, out_b} = {INIT_A, INIT_B};
    `REQUIRE(!OUTPUT_REGISTERS, "an output register")
    `REQUIRE(READ_WIDTH_B < WIDEST && WRITE_WIDTH_A < WIDEST, "the widest word on the other port")
  end

  wire writes_a = enable_a && WRITE_WIDTH_A != 0 && bytes_a != 0;
  wire writes_b = enable_b && WRITE_WIDTH_B != 0 && bytes_b != 0;
  wire clk = USES_A ? clk_a : clk_b;
  reg [WIDEST-1:0] a, b;

  always @(posedge clk) begin
    `REQUIRE(!USES_A || !USES_B || clk_a === clk_b, "a second clock")
    `REQUIRE((writes_a && writes_b) !== 1'b1, "writing through both ports")
    a = read(address_a, READ_WIDTH_A);
    b = read(address_b, READ_WIDTH_B);
    if (writes_a) write(address_a, WRITE_WIDTH_A, 0, in_a, bytes_a);
    if (writes_b) write(address_b, WRITE_WIDTH_B, in_b, WRITE_WIDTH_B == WIDEST ? in_a : in_b, bytes_b);
    if (writes_a && WRITE_MODE_A == "WRITE_FIRST") a = read(address_a, READ_WIDTH_A);
    if (writes_b && WRITE_MODE_B == "WRITE_FIRST") b = read(address_b, READ_WIDTH_B);
    // Reading the word that the other port writes is defined only if that port is READ_FIRST.
    if (writes_b && WRITE_MODE_B != "READ_FIRST" && overlap(READ_WIDTH_A, WRITE_WIDTH_B)) a = {WIDEST{1'bx}};
    if (writes_a && WRITE_MODE_A != "READ_FIRST" && overlap(WRITE_WIDTH_A, READ_WIDTH_B)) b = {WIDEST{1'bx}};

    if (reset_a) a = {SRVAL_B, SRVAL_A};
    if (reset_b) b = SRVAL_B;
    if (enable_a && (reset_a || !(writes_a && WRITE_MODE_A == "NO_CHANGE"))) begin
      if (READ_WIDTH_A == WIDEST) {out_b, out_a} <= a;
      else if (READ_WIDTH_A != 0) out_a <= a;
    end
    if (enable_b && READ_WIDTH_B != 0 && (reset_b || !(writes_b && WRITE_MODE_B == "NO_CHANGE"))) out_b <= b;
  end
endmodule

`define BLOCK_RAM_CONTROLS input CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, RSTRAMARSTRAM, RSTRAMB, \
    REGCEAREGCE, REGCEB, RSTREGARSTREG, RSTREGB
`define BLOCK_RAM_SETTINGS .READ_WIDTH_A(READ_WIDTH_A), .READ_WIDTH_B(READ_WIDTH_B), \
    .WRITE_WIDTH_A(WRITE_WIDTH_A), .WRITE_WIDTH_B(WRITE_WIDTH_B), \
    .WRITE_MODE_A(WRITE_MODE_A), .WRITE_MODE_B(WRITE_MODE_B), .OUTPUT_REGISTERS(DOA_REG || DOB_REG), \
    .INIT_A(INIT_A), .INIT_B(INIT_B), .SRVAL_A(SRVAL_A), .SRVAL_B(SRVAL_B)
`define BLOCK_RAM_WIRING .clk_a(CLKARDCLK), .clk_b(CLKBWRCLK), .enable_a(ENARDEN), .enable_b(ENBWREN), \
    .reset_a(RSTRAMARSTRAM), .reset_b(RSTRAMB), .bytes_a(8'd0 | WEA), .bytes_b(8'd0 | WEBWE)

module RAMB18E1 (
    `BLOCK_RAM_CONTROLS,
    input [13:0] ADDRARDADDR, ADDRBWRADDR,
    input [1:0] WEA, DIPADIP, DIPBDIP,
    input [3:0] WEBWE,
    input [15:0] DIADI, DIBDI,
    output [15:0] DOADO, DOBDO,
    output [1:0] DOPADOP, DOPBDOP
);
  parameter WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST", DOA_REG = 0, DOB_REG = 0;
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0;
  parameter INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [255:0] `EACH(64, INIT_%h = 0), `EACH(8, INITP_%h = 0);
  parameter RAM_MODE = "TDP";
  initial `REQUIRE(RAM_MODE == "SDP" || (READ_WIDTH_A < 36 && WRITE_WIDTH_B < 36), "36 bits outside SDP mode")
  amd_block_ram #(.BYTES(2), .DATA({`EACH(64, INIT_%h)}), .PARITY({`EACH(8, INITP_%h)}), `BLOCK_RAM_SETTINGS) ram (
      `BLOCK_RAM_WIRING, .address_a({1'b0, ADDRARDADDR}), .address_b({1'b0, ADDRBWRADDR}),
      .in_a({DIPADIP, DIADI}), .in_b({DIPBDIP, DIBDI}), .out_a({DOPADOP, DOADO}), .out_b({DOPBDOP, DOBDO}));
endmodule

module RAMB18E2 (
    `BLOCK_RAM_CONTROLS, ADDRENA, ADDRENB, SLEEP,
    input [13:0] ADDRARDADDR, ADDRBWRADDR,
    input [1:0] WEA, DINPADINP, DINPBDINP,
    input [3:0] WEBWE,
    input [15:0] DINADIN, DINBDIN,
    output [15:0] DOUTADOUT, DOUTBDOUT,
    output [1:0] DOUTPADOUTP, DOUTPBDOUTP
);
  parameter WRITE_MODE_A = "NO_CHANGE", WRITE_MODE_B = "NO_CHANGE", DOA_REG = 1, DOB_REG = 1;
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0;
  parameter INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [255:0] `EACH(64, INIT_%h = 0), `EACH(8, INITP_%h = 0);
  always @(posedge CLKARDCLK) `REQUIRE({ADDRENA, ADDRENB, SLEEP} === 3'b110, "a held address or sleep")
  amd_block_ram #(.BYTES(2), .DATA({`EACH(64, INIT_%h)}), .PARITY({`EACH(8, INITP_%h)}), `BLOCK_RAM_SETTINGS) ram (
      `BLOCK_RAM_WIRING, .address_a({1'b0, ADDRARDADDR}), .address_b({1'b0, ADDRBWRADDR}),
      .in_a({DINPADINP, DINADIN}), .in_b({DINPBDINP, DINBDIN}), .out_a({DOUTPADOUTP, DOUTADOUT}), .out_b({DOUTPBDOUTP, DOUTBDOUT}));
endmodule

module RAMB36E1 (
    `BLOCK_RAM_CONTROLS,
    input [15:0] ADDRARDADDR, ADDRBWRADDR,
    input [3:0] WEA, DIPADIP, DIPBDIP,
    input [7:0] WEBWE,
    input [31:0] DIADI, DIBDI,
    output [31:0] DOADO, DOBDO,
    output [3:0] DOPADOP, DOPBDOP
);
  parameter WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST", DOA_REG = 0, DOB_REG = 0;
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0;
  parameter INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [255:0] `EACH(128, INIT_%h = 0), `EACH(16, INITP_%h = 0);
  parameter RAM_MODE = "TDP", RAM_EXTENSION_A = "NONE", RAM_EXTENSION_B = "NONE";
  initial `REQUIRE(RAM_MODE == "SDP" || (READ_WIDTH_A < 72 && WRITE_WIDTH_B < 72), "72 bits outside SDP mode")
  initial `REQUIRE(RAM_EXTENSION_A == "NONE" && RAM_EXTENSION_B == "NONE", "a cascade")
  amd_block_ram #(.BYTES(4), .DATA({`EACH(128, INIT_%h)}), .PARITY({`EACH(16, INITP_%h)}), `BLOCK_RAM_SETTINGS) ram (
      `BLOCK_RAM_WIRING, .address_a(ADDRARDADDR[14:0]), .address_b(ADDRBWRADDR[14:0]),
      .in_a({DIPADIP, DIADI}), .in_b({DIPBDIP, DIBDI}), .out_a({DOPADOP, DOADO}), .out_b({DOPBDOP, DOBDO}));
endmodule

module RAMB36E2 (
    `BLOCK_RAM_CONTROLS, ADDRENA, ADDRENB, SLEEP,
    input [14:0] ADDRARDADDR, ADDRBWRADDR,
    input [3:0] WEA, DINPADINP, DINPBDINP,
    input [7:0] WEBWE,
    input [31:0] DINADIN, DINBDIN,
    output [31:0] DOUTADOUT, DOUTBDOUT,
    output [3:0] DOUTPADOUTP, DOUTPBDOUTP
);
  parameter WRITE_MODE_A = "NO_CHANGE", WRITE_MODE_B = "NO_CHANGE", DOA_REG = 1, DOB_REG = 1;
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0;
  parameter INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [255:0] `EACH(128, INIT_%h = 0), `EACH(16, INITP_%h = 0);
  always @(posedge CLKARDCLK) `REQUIRE({ADDRENA, ADDRENB, SLEEP} === 3'b110, "a held address or sleep")
  amd_block_ram #(.BYTES(4), .DATA({`EACH(128, INIT_%h)}), .PARITY({`EACH(16, INITP_%h)}), `BLOCK_RAM_SETTINGS) ram (
      `BLOCK_RAM_WIRING, .address_a(ADDRARDADDR), .address_b(ADDRBWRADDR),
      .in_a({DINPADINP, DINADIN}), .in_b({DINPBDINP, DINBDIN}), .out_a({DOUTPADOUTP, DOUTADOUT}), .out_b({DOUTPBDOUTP, DOUTBDOUT}));
endmodule

// Only the bare multiplier.
module DSP48E2 (
    input [29:0] A, ACIN,
    input [17:0] B, BCIN,
    input [47:0] C, PCIN,
    input [26:0] D,
    input [8:0] OPMODE,
    input [4:0] INMODE,
    input [3:0] ALUMODE,
    input [2:0] CARRYINSEL,
    input CARRYIN,
    output [47:0] P
);
  parameter AREG = 1, BREG = 1, CREG = 1, DREG = 1, ADREG = 1, MREG = 1, PREG = 1, ACASCREG = 1, BCASCREG = 1;
  parameter OPMODEREG = 1, INMODEREG = 1, ALUMODEREG = 1, CARRYINREG = 1, CARRYINSELREG = 1;
  parameter A_INPUT = "DIRECT", B_INPUT = "DIRECT", AMULTSEL = "A", BMULTSEL = "B";
  parameter USE_MULT = "MULTIPLY", USE_SIMD = "ONE48";

  initial begin
    `REQUIRE(!(AREG || BREG || MREG || PREG), "a data register")
    `REQUIRE(!(OPMODEREG || INMODEREG || ALUMODEREG || CARRYINREG || CARRYINSELREG), "a control register")
    `REQUIRE(A_INPUT == "DIRECT" && B_INPUT == "DIRECT", "a cascaded operand")
    `REQUIRE(AMULTSEL == "A" && BMULTSEL == "B", "the pre-adder")
    `REQUIRE(USE_MULT == "MULTIPLY" && USE_SIMD == "ONE48", "a use without the multiplier")
  end
  always @(P) if (^P !== 1'bx)
    `REQUIRE(OPMODE === 9'b00_000_01_01 && {INMODE, ALUMODE, CARRYINSEL, CARRYIN} === 0, "anything but A * B")

  assign P = $signed(A[26:0]) * $signed(B);
endmodule

// One block without pipeline registers. In each cycle port A acts before port B, so no collision is
// undefined. A port's output holds while it writes.
module URAM288 (
    input CLK, SLEEP, EN_A, EN_B, RDB_WR_A, RDB_WR_B, RST_A, RST_B,
    input INJECT_SBITERR_A, INJECT_SBITERR_B, INJECT_DBITERR_A, INJECT_DBITERR_B,
    input [22:0] ADDR_A, ADDR_B,
    input [8:0] BWE_A, BWE_B,
    input [71:0] DIN_A, DIN_B,
    output reg [71:0] DOUT_A, DOUT_B
);
  parameter BWE_MODE_A = "PARITY_INTERLEAVED", BWE_MODE_B = "PARITY_INTERLEAVED";
  parameter IREG_PRE_A = "FALSE", IREG_PRE_B = "FALSE", OREG_A = "FALSE", OREG_B = "FALSE";
  parameter RST_MODE_A = "SYNC", RST_MODE_B = "SYNC", EN_AUTO_SLEEP_MODE = "FALSE", IS_CLK_INVERTED = 0;

  reg [71:0] words[0:4095];
  integer i;
  initial begin
    for (i = 0; i < 4096; i = i + 1) words[i] = 0;
    {DOUT_A, DOUT_B} = 0;
    `REQUIRE({IREG_PRE_A, IREG_PRE_B, OREG_A, OREG_B} == {4{"FALSE"}}, "a pipeline register")
    `REQUIRE(EN_AUTO_SLEEP_MODE == "FALSE" && !IS_CLK_INVERTED, "automatic sleep or an inverted clock")
  end

  // The top eight bits go one with each byte, or together under the ninth enable.
  task write(input [11:0] address, input [71:0] word, input [8:0] bytes, input has_ninth);
    for (i = 0; i < 8; i = i + 1) begin
      if (bytes[i]) words[address][8*i+:8] = word[8*i+:8];
      if (bytes[has_ninth ? 8 : i]) words[address][64+i] = word[64+i];
    end
  endtask

  always @(posedge CLK) begin
    `REQUIRE({SLEEP, RST_A, RST_B, ADDR_A[22:12], ADDR_B[22:12]} === 0, "sleep, reset or a cascade")
    if (EN_A && RDB_WR_A) write(ADDR_A[11:0], DIN_A, BWE_A, BWE_MODE_A == "PARITY_INDEPENDENT");
    else if (EN_A) DOUT_A <= words[ADDR_A[11:0]];
    if (EN_B && RDB_WR_B) write(ADDR_B[11:0], DIN_B, BWE_B, BWE_MODE_B == "PARITY_INDEPENDENT");
    else if (EN_B) DOUT_B <= words[ADDR_B[11:0]];
  end
endmodule
