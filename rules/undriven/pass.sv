module hold (input logic clk, load, input logic [7:0] d, output logic [7:0] q);
  always_ff @(posedge clk) if (load) q <= d;
endmodule

module sample (input logic clk, tick, busy, input logic [7:0] level, output logic [7:0] last);
  wire capture = tick && !busy;
  hold u_hold (.clk, .load(capture), .d(level), .q(last));
endmodule
