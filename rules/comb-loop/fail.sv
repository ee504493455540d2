module spend (input logic request, granted, input logic [3:0] credit, output logic [3:0] left);
  assign left = credit - {3'b0, request && granted};
endmodule

module gate (input logic clk, rst, request, output logic granted);
  logic [3:0] credit, left;
  spend u_spend (.request, .granted, .credit, .left);
  assign granted = left != 0; // expect: comb-loop
  always_ff @(posedge clk) credit <= rst ? 4'd8 : left;
endmodule
