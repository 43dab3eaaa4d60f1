// Behaviour for the ECP5 cells that Yosys only declares. netlist.ts explains `EACH and `REQUIRE.

// Only the bare multiplier. It declares no parameter, so one that asks for a register is refused.
module MULT18X18D (
    input `EACH(18, A%d), `EACH(18, B%d), `EACH(18, C%d), SIGNEDA, SIGNEDB, SOURCEA, SOURCEB,
    output `EACH(36, P%d)
);
  wire signed [18:0] a = {SIGNEDA && A17, `EACH(18, A%d)};
  wire signed [18:0] b = {SIGNEDB && B17, `EACH(18, B%d)};
  wire signed [35:0] product = a * b;
  assign {`EACH(36, P%d)} = product;
  always @(product) if (^product !== 1'bx) `REQUIRE({SOURCEA, SOURCEB} === 0, "a shifted-in operand")
endmodule

// One clock and no output register. At 36 bits, port A writes and port B reads through the pins of both.
module DP16KD (
    input CLKA, CEA, OCEA, WEA, RSTA, `EACH(3, CSA%d), `EACH(14, ADA%d), `EACH(18, DIA%d),
    input CLKB, CEB, OCEB, WEB, RSTB, `EACH(3, CSB%d), `EACH(14, ADB%d), `EACH(18, DIB%d),
    output `EACH(18, DOA%d), `EACH(18, DOB%d)
);
  parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, WRITEMODE_A = "NORMAL", WRITEMODE_B = "NORMAL";
  parameter REGMODE_A = "NOREG", REGMODE_B = "NOREG", CSDECODE_A = "0b000", CSDECODE_B = "0b000";
  parameter CLKAMUX = "CLKA", CLKBMUX = "CLKB", RESETMODE = "SYNC", ASYNC_RESET_RELEASE = "SYNC", GSR = "ENABLED";
  parameter [319:0] `EACH(64, INITVAL_%h = 0);

  // A row is two bytes of nine bits, and takes 20 bits of the initial value.
  reg [20479:0] rows = {`EACH(64, INITVAL_%h)};

  // An address counts bits, leaving out each byte's ninth, which the narrow widths cannot reach.
  function integer span(input integer width);
    span = width - width / 9;
  endfunction

  function integer place(input [13:0] address, input integer width);
    reg [13:0] first;
    begin
      first = address & ~(span(width) - 1);
      place = 20 * first[13:4] + 9 * first[3] + first[2:0];
    end
  endfunction

  function [35:0] read(input [13:0] address, input integer width);
    read = {rows[place(address, width)+20+:18], rows[place(address, width)+:18]};
  endfunction

  // From 18 bits up, the low address pins enable the bytes.
  task write(input [13:0] address, input integer width, input [35:0] word);
    integer first, i;
    begin
      first = place(address, width);
      if (width < 18) for (i = 0; i < width; i = i + 1) rows[first+i] = word[i];
      else for (i = 0; i < width / 9; i = i + 1) if (address[i]) rows[first+i/2*20+i%2*9+:9] = word[9*i+:9];
    end
  endtask

  wire [13:0] address_a = {`EACH(14, ADA%d)}, address_b = {`EACH(14, ADB%d)};
  wire [17:0] in_a = {`EACH(18, DIA%d)}, in_b = {`EACH(18, DIB%d)};
  reg  [17:0] out_a = 0, out_b = 0;
  assign {`EACH(18, DOA%d), `EACH(18, DOB%d)} = {out_a, out_b};

  function changes(input [13:0] address, input integer width);
    changes = width < 18 || address[1:0] != 0 || (width == 36 && address[3:2] != 0);
  endfunction
  wire writes_a = CEA && WEA && changes(address_a, DATA_WIDTH_A);
  wire writes_b = CEB && WEB && changes(address_b, DATA_WIDTH_B);
  wire overlap = (address_a ^ address_b) < span(DATA_WIDTH_A > DATA_WIDTH_B ? DATA_WIDTH_A : DATA_WIDTH_B);

  initial begin
    `REQUIRE(REGMODE_A == "NOREG" && REGMODE_B == "NOREG", "an output register")
    `REQUIRE(CLKAMUX == "CLKA" && CLKBMUX == "CLKB", "an inverted clock")
    `REQUIRE(CSDECODE_A == "0b000" && CSDECODE_B == "0b000", "chip select decoding")
  end

  reg [35:0] a, b;
  always @(posedge CLKA or posedge CLKB) begin
    `REQUIRE(CEA === 1'b0 || CEB === 1'b0 || CLKA === CLKB, "a second clock")
    `REQUIRE({RSTA, RSTB, `EACH(3, CSA%d), `EACH(3, CSB%d)} === 0, "reset or chip select")
    `REQUIRE((writes_a && writes_b) !== 1'b1, "writing through both ports")
    a = read(address_a, DATA_WIDTH_A);
    b = read(address_b, DATA_WIDTH_B);
    if (writes_a) write(address_a, DATA_WIDTH_A, {in_b, in_a});
    if (writes_b) write(address_b, DATA_WIDTH_B, {18'bx, in_b});
    if (writes_a && WRITEMODE_A == "WRITETHROUGH") a = read(address_a, DATA_WIDTH_A);
    if (writes_b && WRITEMODE_B == "WRITETHROUGH") b = read(address_b, DATA_WIDTH_B);
    // The write modes speak only for a port's own output.
    if (overlap && writes_b) a = 36'bx;
    if (overlap && writes_a) b = 36'bx;

    if (CEA && DATA_WIDTH_A < 36 && !(WEA && WRITEMODE_A == "NORMAL")) out_a <= a[17:0];
    if (CEB && DATA_WIDTH_B == 36) {out_b, out_a} <= b;
    else if (CEB && !(WEB && WRITEMODE_B == "NORMAL")) out_b <= b[17:0];
  end
endmodule
