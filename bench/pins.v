// Brings a 16-bit SDF core down to four pins, with every port between registers.
module pins (
    input  wire clk,
    input  wire serial_in,
    input  wire capture,
    output wire serial_out
);
  reg  [27:0] inputs, outputs;
  wire [27:0] results;
  always @(posedge clk) begin
    inputs  <= {inputs[26:0], serial_in};
    outputs <= capture ? results : outputs << 1;
  end
  assign serial_out = outputs[27];

  ntt core (
      .aclk(clk), .aresetn(inputs[27]),
      .s_axis_tdata(inputs[15:0]), .s_axis_tuser(inputs[23:16]), .s_axis_tvalid(inputs[24]),
      .s_axis_tlast(inputs[25]), .s_axis_tready(results[24]),
      .m_axis_tdata(results[15:0]), .m_axis_tuser(results[23:16]), .m_axis_tvalid(results[25]),
      .m_axis_tlast(results[26]), .m_axis_tready(inputs[26]), .tlast_error(results[27]));
endmodule
