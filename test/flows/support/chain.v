// Blocks whose cost can be counted by hand. The two adders are one module, one after the other, so
// the net between them has the same names on both sides.
module product (input clk, input [13:0] a, b, output reg [27:0] p);
  always @(posedge clk) p <= a * b;
endmodule

module twiddle (input clk, input [13:0] a, b, output [27:0] p);
  product inner (clk, a, b, p);
endmodule

module store (input clk, input [9:0] from, to, input [13:0] d, output reg [13:0] q);
  (* no_rw_check *) reg [13:0] words[0:1023];
  always @(posedge clk) begin
    q <= words[from];
    words[to] <= d;
  end
endmodule

module adder (input clk, input [199:0] a, b, output reg [199:0] sum);
  always @(posedge clk) sum <= a + b;
endmodule

module chain (
    input clk,
    input [13:0] a, b,
    input [9:0] from, to,
    input [199:0] x, y,
    output [27:0] p,
    output [13:0] q,
    output reg [2:0] low,
    output [199:0] z
);
  wire [199:0] between;
  twiddle multiply (clk, a, b, p);
  store delay (clk, from, to, a, q);
  adder upstream (clk, x, y, between);
  adder downstream (clk, between, y, z);
  always @(posedge clk) low <= z[2:0];
endmodule
