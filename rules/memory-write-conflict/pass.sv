module retire_pass (
    input logic clk, alu_done, load_done,
    input logic [2:0] alu_rd, load_rd, rs,
    input logic [7:0] alu_result, load_result,
    output logic [7:0] operand
);
  logic [7:0] regs[8];
  assign operand = regs[rs];
  always_ff @(posedge clk) begin
    if (alu_done) regs[alu_rd] <= alu_result;
    if (load_done && !(alu_done && alu_rd == load_rd)) regs[load_rd] <= load_result;
  end
endmodule
