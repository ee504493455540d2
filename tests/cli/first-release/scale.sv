module scale (input clk, input [1:0] shift, input [7:0] a, output logic [7:0] y);
  always_ff @(posedge clk) y <= a << shift;
endmodule
