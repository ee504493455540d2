import { describe, expect, test } from "vitest";
import type { Settings } from "../../src/check/settings.js";
import { analyse, edited, type Sources } from "../support/analyse.js";
import { contractFor, faultyStage, stage, wrapper } from "../support/designs.js";

const ALLOW = "hdltiming: allow value-unstable -- newest wins";
const MARK = "// expect: value-unstable";
const on = (text: string, comment = `// ${ALLOW}`) => edited(text, MARK, comment);
const above = (text: string, lines: string) => text.replace(/^.*m_tdata <=/m, (line) => `${lines}\n${line}`);
const rulesOf = (sources: Sources, settings: Partial<Settings> = {}) =>
  analyse(sources, settings)
    .findings.map(({ rule }) => rule)
    .sort();

test.each([
  ["on the line", on(faultyStage())],
  ["in a block comment", on(faultyStage(), `/* ${ALLOW} */`)],
  ["after another comment", on(faultyStage(), `// the payload // ${ALLOW}`)],
  ["above the line", above(faultyStage(), `  // ${ALLOW}`)],
  ["above more comments", above(faultyStage(), `/*\n * ${ALLOW}\n */\n/* More\n\n words */\n// and more`)],
  ["at the end of a split statement", on(edited(faultyStage(), "<= s_tdata", "<=\n s_tdata"))],
])("a waiver works %s", (_, text) => {
  expect(analyse(text)).toMatchObject({ findings: [], suppressed: [{ by: "waiver", reason: "newest wins" }] });
});

test("a waiver works in a contract", () => {
  const files = (comment: string) => ({
    "top.sv": stage(),
    "top.timing.yaml": contractFor("stage", `ports:\n  nothing: free ${comment}`),
  });
  expect(rulesOf(files(""))).toEqual(["contract-invalid"]);
  expect(rulesOf(files("# hdltiming: allow contract-invalid -- the port comes next week"))).toEqual([]);
});

test.each([
  ["at the end of the line before", edited(faultyStage(), "<= s_tvalid;", `<= s_tvalid; // ${ALLOW}`)],
  ["above a blank line", above(faultyStage(), `// ${ALLOW}\n`)],
  ["for another rule", on(faultyStage(), "// hdltiming: allow valid-dropped -- why")],
])("a waiver %s is unused", (_, text) => {
  expect(rulesOf(text)).toEqual(["unused-waiver", "value-unstable"]);
});

test("a string holds no waiver", () => {
  expect(rulesOf(on(faultyStage(), `localparam S = "// ${ALLOW}";`))).toEqual(["value-unstable"]);
});

test("of several rules, the stale one is named", () => {
  const text = on(faultyStage(), "// hdltiming: allow valid-dropped, value-unstable -- why");
  expect(analyse(text).findings).toMatchObject([{ rule: "unused-waiver", level: "note", subject: "valid-dropped" }]);
});

test.each([
  ["value-unstable", "no reason", "RULE -- reason"],
  ["value-unstable --", "no reason", "RULE -- reason"],
  ["value-unstable because I say so", "no reason", "RULE -- reason"],
  ["value-unstabel -- why", "no rule `value-unstabel`", "did you mean `value-unstable`?"],
  ["-- why", "names no rule", "RULE -- reason"],
])("`allow %s` waives nothing, and says why", (words, cause, remedy) => {
  expect(analyse(on(faultyStage(), `/* hdltiming: allow ${words} */`)).findings).toMatchObject([
    { rule: "value-unstable" },
    { rule: "unused-waiver", message: expect.stringContaining(cause), help: expect.stringContaining(remedy) },
  ]);
});

describe("unused-waiver", () => {
  const stale = on(stage());
  const inIfdef = (macro: string) => above(stage(), `\`ifdef ${macro}\n// ${ALLOW}\nwire spare = s_tvalid;\n\`endif`);
  const core = on(edited(edited(faultyStage("core"), "tvalid", "has"), "tready", "can"));
  const user = edited(
    wrapper("top", "core"),
    ".*",
    ".s_has(s_tvalid), .s_can(s_tready), .m_has(m_tvalid), .m_can(m_tready), .*",
  );

  test.each<[string, Sources, Partial<Settings>]>([
    ["in a mended module", stale, {}],
    ["in a partial run that has all users", { "a.sv": stale, "b.sv": stage({ name: "b" }) }, { paths: ["a.sv"] }],
    ["under a test bench", { "a.sv": stale, "tb.sv": "module tb; stage s (); endmodule" }, {}],
    ["in a branch that the defines take", inIfdef("SYNTHESIS"), {}],
    ["in a contract", { "a.sv": stage(), "a.timing.yaml": contractFor("stage", `clock: clk # ${ALLOW}`) }, {}],
  ])("fires %s", (_, sources, settings) => {
    expect(rulesOf(sources, settings)).toEqual(["unused-waiver"]);
  });

  test.each<[string, Sources, Partial<Settings>]>([
    ["where the rule is off", stale, { overrides: [{ files: ["top.sv"], rules: { "value-unstable": "off" } }] }],
    ["where it is off itself", stale, { rules: { "unused-waiver": "off" } }],
    ["in a partly analysed module", edited(stale, "endmodule", "box b (.a(clk));\nendmodule"), {}],
    ["in a branch that the defines leave out", inIfdef("ASIC"), {}],
    [
      "in simulation code",
      above(stage(), `// synthesis translate_off\nwire w; // ${ALLOW}\n// synthesis translate_on`),
      {},
    ],
    ["outside the paths", { "a.sv": stale, "b.sv": stage({ name: "b" }) }, { paths: ["b.sv"] }],
    ["for latency-changed", on(stage(), "// hdltiming: allow latency-changed -- one more stage"), {}],
    ["in a library", stale, { libraries: ["top.sv"] }],
    ["in one hierarchy", stale, { top: "stage" }],
    ["where a parent needs the waiver", { "core.sv": core, "top.sv": user }, {}],
    ["where that parent is not checked", { "core.sv": core, "top.sv": user }, { paths: ["core.sv"] }],
  ])("is silent %s", (_, sources, settings) => {
    expect(rulesOf(sources, settings)).not.toContain("unused-waiver");
  });
});

test("a child's waiver covers the parents that pass its defect on", () => {
  expect(analyse(wrapper("top", "stage") + on(faultyStage()))).toMatchObject({
    findings: [],
    suppressed: [{ module: "stage" }],
  });
});
