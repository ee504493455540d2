module delay (input clk, input [7:0] d, output logic [7:0] q);
  always_ff @(posedge clk) q <= d;
endmodule
