import { expect, test } from "vitest";
import { isNamedAs } from "../../src/contract/clocking.js";
import type { Signal } from "../../src/netlist/module.js";
import { expectMarked } from "../support/analyse.js";

test.each([
  ["reset", ["rst", "arst_n", "nrst", "aresetn", "presetn", "sysrst"], ["first", "s_burst", "awburst", "worst_i"]],
  ["clock", ["aclk", "sck", "tck_i", "ck", "clock", "lrck"], ["ack", "wb_ack_i", "lock", "block", "tick", "check"]],
] as const)("only words for a %s name one", (role, named, others) => {
  expect([...named, ...others].filter((name) => isNamedAs(role, { name } as Signal))).toEqual(named);
});

test("an input named `first` is not held off as a reset", () => {
  expectMarked(`module top (input logic clk, rst, first, m_axis_tready, output logic m_axis_tvalid);
  always_ff @(posedge clk) m_axis_tvalid <= !rst && first && !m_axis_tvalid; // expect: valid-dropped
endmodule`);
});
