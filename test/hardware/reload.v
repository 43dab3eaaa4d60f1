// Loads three primes in turn into a running 32-point core, with no reset between them, and prints
// the forward and inverse transform of one frame for each.
module reload;
  parameter WORDS = 1;
  parameter LANES = 1;
  localparam BEATS = 32 / LANES;

  reg aclk = 0, aresetn = 0, load_valid = 0, valid = 0, last = 0, inverse = 0;
  reg [15:0] q = 0, load_data = 0, primes[0:2], image[0:WORDS-1], frame[0:31];
  reg [16*LANES-1:0] data = 0;
  wire [16*LANES-1:0] result;
  wire ready, result_valid;
  integer turn, word, beat, lane, printed_lane, received = 0;

  always #1 aclk = !aclk;
  initial #100000 $finish;

  ntt core (
      .aclk(aclk), .aresetn(aresetn), .q(q), .load_valid(load_valid), .load_data(load_data),
      .s_axis_tdata(data), .s_axis_tuser({7'd0, inverse}), .s_axis_tvalid(valid),
      .s_axis_tready(ready), .s_axis_tlast(last),
      .m_axis_tdata(result), .m_axis_tvalid(result_valid), .m_axis_tready(1'b1));

  always @(posedge aclk) begin
    if (result_valid) begin
      for (printed_lane = 0; printed_lane < LANES; printed_lane = printed_lane + 1)
        $display("%0d", result[16*printed_lane+:16]);
      received <= received + 1;
    end
  end

  initial begin
    $readmemh("primes.mem", primes);
    repeat (4) @(posedge aclk);
    aresetn <= 1;
    for (turn = 0; turn < 3; turn = turn + 1) begin
      $readmemh({"image", "0" + turn[7:0], ".mem"}, image);
      $readmemh({"frame", "0" + turn[7:0], ".mem"}, frame);
      q <= primes[turn];
      for (word = 0; word < WORDS; word = word + 1) begin
        {load_valid, load_data} <= {1'b1, image[word]};
        @(posedge aclk) load_valid <= 0;
        if (word % 3 == 1) @(posedge aclk);
      end
      for (beat = 0; beat < 2 * BEATS; beat = beat + 1) begin
        for (lane = 0; lane < LANES; lane = lane + 1)
          data[16*lane+:16] <= frame[beat%BEATS*LANES+lane];
        {valid, inverse, last} <= {1'b1, beat >= BEATS, beat % BEATS == BEATS - 1};
        @(posedge aclk);
        while (!ready) @(posedge aclk);
      end
      valid <= 0;
      while (received < 2 * BEATS * (turn + 1)) @(posedge aclk);
    end
    $finish;
  end
endmodule
