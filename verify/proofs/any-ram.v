// Stands in for a RAM, in proofs that hold whatever it reads: this one gives what the stream offers.
module ntt_ram #(
    parameter WIDTH = 1, WORDS = 2, ADDRESS_BITS = 1, LATENCY = 1, STORAGE = 0
) (
    input  wire clk, enable, write,
    input  wire [ADDRESS_BITS-1:0] write_address, read_address,
    input  wire [WIDTH-1:0] write_data,
    output wire [WIDTH-1:0] read_data
);
  assign read_data = write_data;
endmodule
