import { test } from "vitest";
import { edited, expectMarked, expectProved } from "../support/analyse.js";

/** Overwrites its offer if it is sent an item while it is not ready. */
const trusting = (assertion: string) => `module top (input clk, rst, s_valid, m_ready, input [7:0] s_data,
  output logic s_ready, m_valid, output logic [7:0] m_data);
  assign s_ready = !m_valid || m_ready;
  always_ff @(posedge clk) m_valid <= !rst && (s_valid || !s_ready);
  always_ff @(posedge clk) if (s_valid) m_data <= s_data; // expect: value-unstable
  ${assertion}
endmodule`;

test.each([
  "assert property (@(posedge clk) s_valid |-> s_ready);",
  "assume property (@(posedge clk) disable iff (rst) !s_valid || s_ready);",
  "`ifndef SYNTHESIS\n no_overrun: assert property (@(posedge clk) not (s_valid && !s_ready));\n`endif",
  "wire room = s_ready; assert property (@(posedge clk) s_valid |-> room);",
  '`ifndef SYNTHESIS\n always @(posedge clk) begin if (~rst & s_valid & ~s_ready) begin if (1) $error("full"); if (1) $fatal; end end\n`endif',
])("a module's demand on its inputs is assumed: %s", (assertion) => {
  expectProved(trusting(assertion));
});

test.each([
  ["there is none", ""],
  ["it is about outputs alone", "assert property (@(posedge clk) !m_valid);"],
  [
    "it tells what an inner signal does under a ready",
    "wire load = s_valid; assert property (@(posedge clk) !m_ready |-> !load);",
  ],
  [
    "it tells what a transfer implies",
    "wire full = m_valid; assert property (@(posedge clk) s_valid && m_valid |-> !full);",
  ],
  [
    "it stops only under a further condition",
    "always @(posedge clk) begin if (s_valid & ~s_ready) begin if (rst) $fatal; end end",
  ],
  ["it only prints", "always @(posedge clk) begin if (s_valid & ~s_ready) begin $display(1); end end"],
  ["it has a range of cycles", "assert property (@(posedge clk) s_valid |-> ##[0:1] s_ready);"],
  ["it is in a dead branch", "if (0) begin assert property (@(posedge clk) s_valid |-> s_ready); end"],
  ["it is in a dead branch with no block", "if (0) assert property (@(posedge clk) s_valid |-> s_ready);"],
])("no assertion excuses the hazard if %s", (_, assertion) => {
  expectMarked(trusting(assertion));
});

test.each(["module automatic", "module static", "macromodule"])("the demands of a `%s` are assumed too", (header) => {
  expectProved(
    edited(trusting("assert property (@(posedge clk) s_valid |-> s_ready);"), "module top", `${header} top`),
  );
});
