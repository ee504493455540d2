module count (input logic clk, clear, step, output logic [7:0] total);
  logic [7:0] total_next;
  always @* begin
    total_next = total + step;
    if (clear) total_next = 0;
  end
  always @(posedge clk) total <= total_next;
endmodule
