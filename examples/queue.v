// The control of a queue with four slots. Its count must agree with its two pointers.
module queue(input clk, input push, input pop);
  reg [1:0] head = 0, tail = 0;
  reg [2:0] count = 0;

`ifdef BUG
  wire full = count == 5;
`else
  wire full = count == 4;
`endif
  wire put = push && !full;
  wire take = pop && count != 0;
  wire [1:0] used = tail - head;

  always @(posedge clk) begin
    tail <= tail + put;
    head <= head + take;
    count <= count + put - take;
  end

  always @* fits: assert (count <= 4);
  always @* agrees: assert (count[1:0] == used);
  always @* fills: cover (count == 4);
endmodule
