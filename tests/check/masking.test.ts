// A check gives way only to a finding about its own signals, or an old hazard would hide a new one.
import { test } from "vitest";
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
