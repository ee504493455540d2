// The commit turns before.sv into this.
module squarer (
    input clk,
    input [7:0] x,
    output logic [15:0] y  // expect: latency-changed
);
  logic [7:0] x_q;
  always_ff @(posedge clk) x_q <= x;
  always_ff @(posedge clk) y <= x_q * x_q;
endmodule
