import { expect, test } from "vitest";
import { inputAssertionsOf } from "../../src/assumptions/input-assertions.js";
import { Repository } from "../../src/check/repository.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { bindContract } from "../../src/contract/bind.js";
import { memoryTree } from "../support/analyse.js";

const design = (assertion: string) => `module top (input clk, rst, s_valid, m_ready, push, pop, we_n, flush,
  input [7:0] s_data, op, input [1:0] sel, output logic s_ready, m_valid, full, output logic [7:0] m_data);
  logic [2:0] count;
  logic stalled, busy;
  wire empty = count == 0, busy_d = busy || push, load = s_valid, rst_n = !rst, tied = 1;
  wire [1:0] decoded = {op == 1, op[0]};
  wire has_item = m_valid;
  assign full = count == 4, s_ready = !stalled;
  always_ff @(posedge clk) begin
    {count, busy, stalled} <= rst ? 0 : {count + push - pop, busy_d, m_valid && !m_ready};
    if (s_ready) {m_valid, m_data} <= {s_valid, s_data};
    if (rst) m_valid <= 0;
  end
  ${assertion}
endmodule`;

function assumedOf(assertion: string): string[] {
  const repository = new Repository(memoryTree(design(assertion)), DEFAULT_SETTINGS);
  const module = repository.design.top(repository.library.parse("top.sv").definitions[0]);
  expect(module.assertions()).toHaveLength(1);
  return inputAssertionsOf(module, bindContract(module, repository.book)).map(({ name }) => name);
}

const asserted = (property: string) => `assert property (@(posedge clk) disable iff (rst) ${property});`;

test.each([
  "!(push && pop)",
  "$onehot0(sel)",
  "flush |-> !s_valid",
  "s_valid && !s_ready |=> s_valid && $stable(s_data)",
  "full |-> !push",
  "full |-> we_n",
  "pop |-> !empty",
  "{full, push} != 2'b11",
  "s_valid |-> count < 4",
  "busy |-> $stable(op)",
  "s_valid |-> s_ready",
  "s_valid |-> !stalled",
  "m_ready |-> m_valid",
  "m_valid |-> m_ready",
])("`%s` is about the users", (property) => {
  expect(assumedOf(asserted(property))).toEqual([property]);
});

test.each([
  "count <= 4",
  "push |=> !empty",
  "push |=> busy || pop",
  "push |=> (pop |-> busy)",
  "s_valid && s_ready |-> !full",
  "s_valid && !m_ready |-> !s_ready",
  "s_valid && !m_ready |-> stalled",
  "s_valid && m_ready |-> s_ready",
  "s_valid && !full |-> s_ready",
  "s_valid && !pop |-> s_ready",
  "s_valid |-> m_valid",
  "s_valid |-> has_item",
  "s_valid |-> m_data == s_data",
  "m_valid |-> s_valid",
  "s_ready |-> m_ready",
  "s_ready |-> s_valid",
  "m_valid && !m_ready |-> !s_ready",
  "m_valid && !m_ready |=> m_valid",
  "push |-> busy_d",
  "!m_ready |-> !load",
  "push |-> $onehot0(decoded)",
  "push |-> tied",
  "s_valid |-> !$isunknown(s_data)",
  "op !== 'x",
])("`%s` is never assumed", (property) => {
  expect(assumedOf(asserted(property))).toEqual([]);
});

test.each([
  ["assume property (@(posedge clk) push |-> busy_d);", true],
  ["assume property (@(posedge clk) disable iff (flush) !full);", false],
  ["assert property (@(posedge clk) disable iff (flush) !$past(full));", false],
  ["assert property (@(posedge clk) disable iff (!rst_n || flush) s_valid |-> s_ready);", true],
  ["assert property (@(posedge pop) !push);", false],
  ["always @(negedge clk) if (!rst && full) assert (!push);", true],
  ["always @(posedge clk) if (rst) assert (!push);", false],
])("`%s` is assumed: %s", (assertion, isAssumed) => {
  expect(assumedOf(assertion)).toHaveLength(Number(isAssumed));
});
