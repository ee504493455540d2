// The register moves, and the latency stays.
module squarer (
    input clk,
    input [7:0] x,
    output logic [15:0] y
);
  logic [7:0] x_q;
  always_ff @(posedge clk) x_q <= x;
  assign y = x_q * x_q;
endmodule
