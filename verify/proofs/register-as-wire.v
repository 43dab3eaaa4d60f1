// A Yosys techmap rule.
module \$dff #(parameter WIDTH = 1, CLK_POLARITY = 1) (
    input  wire             CLK,
    input  wire [WIDTH-1:0] D,
    output wire [WIDTH-1:0] Q
);
  assign Q = D;
endmodule
