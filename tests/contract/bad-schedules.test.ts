import { describe, expect, test } from "vitest";
import { analyse, edited, expectProved } from "../support/analyse.js";

const SOURCE = `module top #(N = 1) (input logic clk, rst, go, take, mode, input logic [7:0] x,
  output logic done, output logic [7:0] y, z, w);
  always_ff @(posedge clk) {done, y} <= {go && !rst, x};
  box u_box (.clk, .go, .d(x), .q(z), .spare());
  box u_two (.clk, .go, .d(x), .q(w), .tag(mode));
endmodule`;

const BOX = "outputs: [q]; events: { T: { when: go } }; ports: { d: T, q: T+1, tag: T }";
const EVENT = "events: { G: { when: go } }";

/** Each `; ` starts a line. */
const sourcesOf = (top: string, box = BOX) => ({
  "top.sv": SOURCE,
  "top.timing.yaml": `version: 1\nmodules:\n  top:; ${top}\n  box:; ${box}\n`.replaceAll("; ", "\n    "),
});

/** `line` is a part of the line that must be blamed. */
function expectInvalid(sources: Record<string, string>, line: string, message: string, help: string) {
  expect(analyse(sources).findings.filter(({ rule }) => rule === "contract-invalid")).toMatchObject([
    {
      level: "error",
      file: "top.timing.yaml",
      source: expect.stringContaining(line),
      message: expect.stringContaining(message),
      help: expect.stringContaining(help),
    },
  ]);
}

test("the contract that the others spoil is proved, though each instance leaves out a port of the other's", () => {
  expectProved(sourcesOf(`${EVENT}; ports: { x: G, y: G+N, z: G+1 }`));
});

describe("a bad entry is an error at its own line", () => {
  const answer = (keys: string) => `channels: { q: { valid: go }, a: { ${keys} } }`;

  test.each([
    [`${EVENT}; ports: { x: H }`, "no event or channel `H`", "did you mean `G`?"],
    [`${EVENT}; ports: { x: [G+1, G] }`, "is empty", "move the end on"],
    [`${EVENT}; ports: { x: [G, G+2] }`, "may occur again after 1", "a `delay` of 2"],
    [`${EVENT}; ports: { x: [G, stable] }`, "no event or channel `stable`", "declare it"],
    [`${EVENT}; ports: { y: G+DEPTH }`, "no signal or parameter `DEPTH`", "parameters"],
    [`${EVENT}; ports: { y: G-1 }`, "is not a time", "`+`"],
    [`${EVENT}; ports: { y: G+N-2 }`, "comes to -1", "from 0"],
    [`${EVENT}; ports: { y: G+x }`, "not constant", "parameters only"],
    [`${EVENT}; assume: ["!go"]`, "can never occur", "weaken"],
    [`${EVENT}; assume: [rst]`, "can never occur", "weaken"],
    ["events: { G: { when: go, delay: 2 } }; ports: { y: G+1 }; assume: [go]", "reach its results", "weaken"],
    ['events: { G: {} }; assume: [mode, "!mode"]', "can never occur", "weaken"],
    ['ports: { y: stable }; assume: [mode, "!mode"]', "can never run", "weaken"],
    ['events: { G: { when: "go && !go" } }', "never holds", "correct the condition"],
    ['events: { G: { when: "go && rst" } }', "never holds after reset", "correct the condition"],
    ["events: { G: { when: og } }", "no signal or parameter `og`", "did you mean `go`?"],
    ["events: { G: { when: go, delay: N-1 } }", "a delay of 0", "write 1"],
    ["instances: { u_bx: { latency: 1 } }", "no instance `u_bx`", "did you mean `u_box`?"],
    ["channels: { q: { valid: '0' } }", "is constant", "name the signal"],
    [answer("valid: done, answers: r"), "no event or channel `r`", "did you mean `q`?"],
    [answer("valid: done, answers: a"), "not another channel", "carries the requests"],
    [answer("valid: take, answers: q"), "go the same way", "the other way"],
    [answer("valid: done, latency: 1"), "is not a response channel", "`answers`"],
    [answer("valid: done, answers: q, latency: { min: 3, max: 1 }"), "below its `min`", "swap"],
    [answer("valid: done, answers: q, latency: 1, outstanding: 0"), "no request may await", "at least 1"],
    [`${answer("valid: done, answers: q, latency: 1")}; ports: { x: [q+3, a] }`, "is empty", "move the end on"],
  ])("%s", (entry, message, help) => {
    expectInvalid(sourcesOf(entry), entry.split("; ").at(-1) as string, message, help);
  });
});

describe("so is a bad entry for a black box", () => {
  test.each([
    ["d: T", "dd: T", "no signal or parameter `dd`", "did you mean `d`?"],
    ["[q]", "[qq]", "no instance of `box` has a port `qq`", "did you mean `q`?"],
    ["[q]", "[q, overflow]", "has a port `overflow`", "`.overflow()`"],
    ["when: go", "when: og", "no signal or parameter `og`", "did you mean `go`?"],
    ["T+1", "T+STAGES", "no signal or parameter `STAGES`", "parameters"],
    ["d: T", "d: [T, T+2]", "may occur again after 1", "a `delay` of 2"],
  ])("%s as %s", (from, to, message, help) => {
    expectInvalid(sourcesOf("clock: clk", edited(BOX, from, to)), to, message, help);
  });

  test("one without `outputs`", () => {
    expectInvalid(sourcesOf("clock: clk", edited(BOX, "outputs: [q]; ", "")), "box:", "no module `box`", "`outputs`");
  });

  test("one that nothing instantiates", () => {
    expectInvalid(sourcesOf("clock: clk", `${BOX}\n  unused:; outputs: [q]`), "unused:", "no instance", "remove");
  });
});

describe("a written duty that cannot be decided is an error", () => {
  test("a result that comes from an output with no window", () => {
    expect(analyse(sourcesOf(`${EVENT}; ports: { x: G, z: G+1 }`, edited(BOX, " q: T+1,", ""))).findings).toMatchObject(
      [{ rule: "not-analysed", level: "error", message: expect.stringContaining("does not say when `q` changes") }],
    );
  });

  test("the latency of an instance that declares none", () => {
    expect(analyse(sourcesOf("instances: { u_box: { latency: 0 } }", "outputs: [q]")).findings).toMatchObject([
      { rule: "not-analysed", level: "error", subject: "u_box" },
    ]);
  });
});
