// A check gives way only to a finding about its own signals, or an old hazard would hide a new one.
import { expect, test } from "vitest";
import { expectMarked } from "../support/analyse.js";
import { contractFor } from "../support/designs.js";

test("a spurious answer on one port does not hide a missing one on another", () => {
  const channels = ["a", "b"].map(
    (port) => `${port}: { valid: ${port}_go }, ${port}_r: { valid: ${port}_done, answers: ${port} }`,
  );
  expectMarked({
    "two.sv": `
module two (input clk, rst, a_go, b_go, output logic a_done, b_done);
  logic odd;
  always_ff @(posedge clk) odd <= !rst && !odd;
  always_ff @(posedge clk) a_done <= !rst && (a_go || odd); // expect: response-unrequested
  always_ff @(posedge clk) b_done <= !rst && b_go && odd; // expect: response-missing
endmodule`,
    "two.timing.yaml": contractFor("two", `channels: { ${channels.join(", ")} }`),
  });
});

test("a child's warning about one port does not hide its parent's error about another", () => {
  const { findings } = expectMarked(`
module queue (input logic clk, rst, out_ready, output logic out_valid, output logic [7:0] out_data, position);
  logic [7:0] n;
  always_ff @(posedge clk) n <= rst ? '0 : n + 8'd1; // expect: value-unstable
  assign {out_valid, out_data, position} = {!rst, n, ~n};
endmodule
module top (input logic clk, rst, m_axis_tready, output logic m_axis_tvalid, output logic [7:0] m_axis_tdata);
  queue u (.clk, .rst, .out_ready(1'b1), .out_valid(), .out_data(), .position(m_axis_tdata));
  assign m_axis_tvalid = !rst;
endmodule`);
  expect(findings.map(({ module, level }) => `${module} ${level}`).sort()).toEqual(["queue warning", "top error"]);
});
