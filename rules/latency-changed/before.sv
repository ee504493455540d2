module squarer (
    input clk,
    input [7:0] x,
    output logic [15:0] y
);
  always_ff @(posedge clk) y <= x * x;
endmodule
