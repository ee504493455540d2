module line_pass (
    input logic clk, store,
    input logic [4:0] at,
    input logic [7:0] pixel,
    output logic [7:0] stored
);
  logic [7:0] line[20];
  always_ff @(posedge clk)
    if (store) line[at] <= pixel;
    else stored <= line[at];
endmodule
