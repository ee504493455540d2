// Two clients share one port, and are promised turns.
module starvation_fail (
    input  logic clk,
    input  logic rst,
    input  logic cpu_valid,
    output logic cpu_ready,
    input  logic dma_valid,
    output logic dma_ready
);
  logic dma_turn;
  assign cpu_ready = !dma_ready;
  assign dma_ready = dma_valid && (dma_turn || !cpu_valid); // expect: starvation
  always_ff @(posedge clk) dma_turn <= !rst && !cpu_valid;
endmodule
