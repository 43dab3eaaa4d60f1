// Behaviour for RAMB18E1, which Yosys's cell library declares but does not model. It covers what
// Yosys maps to: one clock, no output register, no inverted pins.
module RAMB18E1 (
    input CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, RSTRAMARSTRAM, RSTRAMB,
    input REGCEAREGCE, REGCEB, RSTREGARSTREG, RSTREGB,
    input [13:0] ADDRARDADDR, ADDRBWRADDR,
    input [15:0] DIADI, DIBDI,
    input [1:0] DIPADIP, DIPBDIP, WEA,
    input [3:0] WEBWE,
    output reg [15:0] DOADO, DOBDO,
    output reg [1:0] DOPADOP, DOPBDOP
);
  parameter RAM_MODE = "TDP", WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST";
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0;
  parameter DOA_REG = 0, DOB_REG = 0;
  parameter [17:0] INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [255:0]
      INIT_00 = 0, INIT_01 = 0, INIT_02 = 0, INIT_03 = 0, INIT_04 = 0, INIT_05 = 0, INIT_06 = 0,
      INIT_07 = 0, INIT_08 = 0, INIT_09 = 0, INIT_0A = 0, INIT_0B = 0, INIT_0C = 0, INIT_0D = 0,
      INIT_0E = 0, INIT_0F = 0, INIT_10 = 0, INIT_11 = 0, INIT_12 = 0, INIT_13 = 0, INIT_14 = 0,
      INIT_15 = 0, INIT_16 = 0, INIT_17 = 0, INIT_18 = 0, INIT_19 = 0, INIT_1A = 0, INIT_1B = 0,
      INIT_1C = 0, INIT_1D = 0, INIT_1E = 0, INIT_1F = 0, INIT_20 = 0, INIT_21 = 0, INIT_22 = 0,
      INIT_23 = 0, INIT_24 = 0, INIT_25 = 0, INIT_26 = 0, INIT_27 = 0, INIT_28 = 0, INIT_29 = 0,
      INIT_2A = 0, INIT_2B = 0, INIT_2C = 0, INIT_2D = 0, INIT_2E = 0, INIT_2F = 0, INIT_30 = 0,
      INIT_31 = 0, INIT_32 = 0, INIT_33 = 0, INIT_34 = 0, INIT_35 = 0, INIT_36 = 0, INIT_37 = 0,
      INIT_38 = 0, INIT_39 = 0, INIT_3A = 0, INIT_3B = 0, INIT_3C = 0, INIT_3D = 0, INIT_3E = 0,
      INIT_3F = 0, INITP_00 = 0, INITP_01 = 0, INITP_02 = 0, INITP_03 = 0, INITP_04 = 0,
      INITP_05 = 0, INITP_06 = 0, INITP_07 = 0;

  reg [16383:0] data = {
      INIT_3F, INIT_3E, INIT_3D, INIT_3C, INIT_3B, INIT_3A, INIT_39, INIT_38, INIT_37, INIT_36,
      INIT_35, INIT_34, INIT_33, INIT_32, INIT_31, INIT_30, INIT_2F, INIT_2E, INIT_2D, INIT_2C,
      INIT_2B, INIT_2A, INIT_29, INIT_28, INIT_27, INIT_26, INIT_25, INIT_24, INIT_23, INIT_22,
      INIT_21, INIT_20, INIT_1F, INIT_1E, INIT_1D, INIT_1C, INIT_1B, INIT_1A, INIT_19, INIT_18,
      INIT_17, INIT_16, INIT_15, INIT_14, INIT_13, INIT_12, INIT_11, INIT_10, INIT_0F, INIT_0E,
      INIT_0D, INIT_0C, INIT_0B, INIT_0A, INIT_09, INIT_08, INIT_07, INIT_06, INIT_05, INIT_04,
      INIT_03, INIT_02, INIT_01, INIT_00
  };
  reg [2047:0] parity = {
      INITP_07, INITP_06, INITP_05, INITP_04, INITP_03, INITP_02, INITP_01, INITP_00
  };

  // A word is {4 parity bits, 32 data bits}. Of 9 bits of width, one is parity.
  function integer data_bits(input integer width);
    data_bits = width - width / 9;
  endfunction

  function [35:0] read(input [13:0] address, input integer width);
    reg [13:0] first;
    begin
      first = address & ~(data_bits(width) - 1);
      read = {parity[first/8+:4], data[first+:32]};
    end
  endfunction

  task write(input [13:0] address, input integer width, input [35:0] word, input [3:0] enable);
    reg [13:0] first;
    integer i;
    begin
      first = address & ~(data_bits(width) - 1);
      for (i = 0; i < data_bits(width); i = i + 1) if (enable[i/8]) data[first+i] = word[i];
      for (i = 0; i < width / 9; i = i + 1) if (enable[i]) parity[first/8+i] = word[32+i];
    end
  endtask

  localparam WIDE_READ = READ_WIDTH_A == 36;  // port A then drives port B's outputs too
  wire [35:0] in_a = {2'b0, DIPADIP, 16'b0, DIADI};
  wire [35:0] in_b = WRITE_WIDTH_B == 36 ? {DIPBDIP, DIPADIP, DIBDI, DIADI}
                                         : {2'b0, DIPBDIP, 16'b0, DIBDI};
  wire writes_a = ENARDEN && WRITE_WIDTH_A != 0 && WEA != 0;
  wire writes_b = ENBWREN && WRITE_WIDTH_B != 0 && WEBWE != 0;
  wire collide = ADDRARDADDR == ADDRBWRADDR;
  reg [35:0] a, b;

  initial begin
    {DOPADOP, DOADO, DOPBDOP, DOBDO} = {INIT_A, INIT_B};
    if (DOA_REG || DOB_REG) begin
      $display("FAIL %m: the output registers are not modelled");
      $finish_and_return(1);
    end
  end

  // A ROM may leave one of the clocks unconnected.
  wire clk = READ_WIDTH_A != 0 || WRITE_WIDTH_A != 0 ? CLKARDCLK : CLKBWRCLK;

  always @(posedge clk) begin
    a = read(ADDRARDADDR, READ_WIDTH_A);
    b = read(ADDRBWRADDR, READ_WIDTH_B);
    if (writes_a) write(ADDRARDADDR, WRITE_WIDTH_A, in_a, {2'b0, WEA});
    if (writes_b) write(ADDRBWRADDR, WRITE_WIDTH_B, in_b, WEBWE);
    if (writes_a && WRITE_MODE_A == "WRITE_FIRST") a = read(ADDRARDADDR, READ_WIDTH_A);
    if (writes_b && WRITE_MODE_B == "WRITE_FIRST") b = read(ADDRBWRADDR, READ_WIDTH_B);
    // Reading the word that the other port writes is defined only if that port is READ_FIRST.
    if (collide && writes_b && WRITE_MODE_B != "READ_FIRST") a = 36'bx;
    if (collide && writes_a && WRITE_MODE_A != "READ_FIRST") b = 36'bx;

    if (ENARDEN && RSTRAMARSTRAM) begin
      {DOPADOP, DOADO} <= SRVAL_A;
      if (WIDE_READ) {DOPBDOP, DOBDO} <= SRVAL_B;
    end else if (ENARDEN && !(writes_a && WRITE_MODE_A == "NO_CHANGE")) begin
      {DOPADOP, DOADO} <= {a[33:32], a[15:0]};
      if (WIDE_READ) {DOPBDOP, DOBDO} <= {a[35:34], a[31:16]};
    end
    if (ENBWREN && READ_WIDTH_B != 0) begin
      if (RSTRAMB) {DOPBDOP, DOBDO} <= SRVAL_B;
      else if (!(writes_b && WRITE_MODE_B == "NO_CHANGE")) {DOPBDOP, DOBDO} <= {b[33:32], b[15:0]};
    end
  end
endmodule
