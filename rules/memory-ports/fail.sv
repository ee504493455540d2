module pair_sum_fail (
    input logic clk, store,
    input logic [3:0] at,
    input logic [7:0] sample,
    output logic [7:0] sum
);
  logic [7:0] samples[16];
  always_ff @(posedge clk)
    if (store) samples[at] <= sample;
    else sum <= samples[at] + samples[at+2];  // expect: memory-ports
endmodule
