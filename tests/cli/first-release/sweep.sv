module sweep (input clk, rst, input [7:0] a, output [7:0] y);
  logic [1:0] step;
  always_ff @(posedge clk) if (rst) step <= 0; else step <= step + 1;
  scale inner (.clk, .shift(step), .a, .y);
endmodule
