// A RAM with one port, and a block that fills it and reads it back.
module pass_scratch_ram (
  input  logic       clk,
  input  logic       we,
  input  logic       re,
  input  logic [3:0] addr,
  input  logic [7:0] wdata,
  output logic [7:0] rdata
);
  logic [7:0] words[16];

  always_ff @(posedge clk)
    if (we) words[addr] <= wdata;
    else if (re) rdata <= words[addr];
endmodule

module pass_scrubber (
  input  logic       clk,
  input  logic       rst,
  output logic [7:0] word
);
  logic [5:0] step;

  always_ff @(posedge clk) step <= rst ? '0 : step + 1'b1;

  pass_scratch_ram ram (
    .clk,
    .we(step[0]),
    .re(!step[0]),
    .addr(step[5:2]),
    .wdata(8'(step)),
    .rdata(word)
  );
endmodule
