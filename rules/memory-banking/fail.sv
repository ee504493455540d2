module line_fail (
    input logic clk, store,
    input logic [4:0] at,
    input logic [7:0] pixel,
    output logic [7:0] stored
);
  logic [7:0] line[18];  // expect: memory-banking
  always_ff @(posedge clk)
    if (store) line[at] <= pixel;
    else stored <= line[at];
endmodule
