`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any time scale will do

// Delays by DEPTH enabled cycles in a circular buffer.
module ntt_ring #(
    parameter WIDTH   = 1,
    parameter DEPTH   = 4,
    parameter FLOPS   = 1,  // the RAM's read latency, which is part of DEPTH
    parameter WORDS   = 3,  // DEPTH - FLOPS, or one more, so that no word is read as it is written
    parameter STORAGE = 0
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             enable,
    input  wire [WIDTH-1:0] data_in,
    output wire [WIDTH-1:0] data_out
);
  localparam BITS = $clog2(WORDS);
  localparam integer LAST = WORDS - 1;
  reg [BITS-1:0] address, address_d1;
  // Nothing relies on this. Without it, Yosys gives a RAM with no read register a second port.
  initial address = {BITS{1'b0}};

  always @(posedge clk) begin
    if (rst || (enable && address == LAST[BITS-1:0])) address <= {BITS{1'b0}};
    else if (enable) address <= address + 1'b1;
    if (enable) address_d1 <= address;
  end

  ntt_ram #(.WIDTH(WIDTH), .WORDS(WORDS), .ADDRESS_BITS(BITS), .LATENCY(FLOPS),
      .STORAGE(STORAGE)) ram (
      .clk(clk), .enable(enable), .write(enable),
      .write_address(WORDS > DEPTH - FLOPS ? address_d1 : address), .write_data(data_in),
      .read_address(address), .read_data(data_out));
endmodule

/* verilator lint_on TIMESCALEMOD */
`default_nettype wire
