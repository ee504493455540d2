import { describe, expect, test } from "vitest";
import type { Settings } from "../../src/check/settings.js";
import { analyse, edited, expectMarked, type Sources } from "../support/analyse.js";
import { faultyStage, stage, wrapper } from "../support/designs.js";

const summaryOf = (sources: Sources, settings: Partial<Settings>) =>
  analyse(sources, settings).findings.map(({ file, module, level }) => `${file} ${module} ${level}`);

test("one defect is reported once, in the innermost module", () => {
  const { findings } = expectMarked(wrapper("outer", "middle") + wrapper("middle", "stage") + faultyStage());
  expect(findings).toMatchObject([{ module: "stage" }]);
});

test("a child with no channels is blamed through its parent", () => {
  const child = edited(edited(faultyStage("core"), "tvalid", "has"), "tready", "can");
  const parent = edited(
    wrapper("top", "core"),
    ".*",
    ".s_has(s_tvalid), .s_can(s_tready), .m_has(m_tvalid), .m_can(m_tready), .*",
  );
  expect(expectMarked(child + parent).findings).toMatchObject([{ module: "top", subject: "m_tdata" }]);
});

test.each(["load", "first_beat", "in_burst", "wrStart", "rstate"])(
  "a write under `%s` is blamed, not its value",
  (guard) => {
    expectMarked(`
    module source(input clk, rst, m_tready, output reg m_tvalid, output reg [7:0] m_tdata);
      reg [7:0] count;
      wire [7:0] sum = count + 8'd3;
      wire ${guard} = count[0];
      always @(posedge clk) begin
        m_tvalid <= !rst;
        count <= rst ? 0 : count + 1;
        if (${guard}) m_tdata <= sum; // expect: value-unstable
      end
    endmodule`);
  },
);

test("the trace ends in the fault", () => {
  const [{ trace }] = analyse(faultyStage()).findings;
  const { m_tvalid, m_tready, m_tdata } = trace!.signals;
  expect([m_tvalid.at(-2), m_tready.at(-2), m_tvalid.at(-1)]).toEqual(["1", "0", "1"]);
  expect(m_tdata.at(-1)).not.toBe(m_tdata.at(-2));
  expect(m_tdata).toHaveLength(trace!.cycles);
});

describe("choosing files", () => {
  const files = { "rtl/top.sv": wrapper("top", "stage"), "vendor/stage.sv": faultyStage() };

  test("a library's defect is blamed on the instance that uses it", () => {
    const { findings, modules } = analyse(files, { libraries: ["vendor/**"] });
    expect(findings).toMatchObject([{ file: "rtl/top.sv", source: expect.stringContaining("stage inner") }]);
    expect(modules.map(({ name }) => name)).toEqual(["top"]);
  });

  test.each([{ exclude: ["vendor/**"] }, { include: ["rtl/**"] }])("%j leaves a file unread", (settings) => {
    expect(analyse(files, settings).modules).toMatchObject([
      { name: "top", status: "partial", reason: expect.stringContaining("`stage` has no source") },
    ]);
  });

  test("paths narrow the report, while the rest is still read", () => {
    const sources = { ...files, "vendor/stage.sv": stage(), "other.sv": faultyStage("other") };
    expect(analyse(sources, { paths: ["rtl"] })).toMatchObject({
      findings: [],
      modules: [{ name: "top", status: "analysed" }],
    });
  });
});

describe("levels", () => {
  const files = { "new/a.sv": faultyStage("a"), "old/b.sv": faultyStage("b") };

  test("a rule can be lowered or switched off", () => {
    expect(summaryOf(files, { rules: { "value-unstable": "note" } })).toEqual(["new/a.sv a note", "old/b.sv b note"]);
    expect(summaryOf(files, { rules: { "value-unstable": "off" } })).toEqual([]);
  });

  test("a guessed duty can be raised", () => {
    const habitual = edited(faultyStage(), "_t", "_");
    expect(summaryOf(habitual, { rules: { "value-unstable": "error" } })).toEqual(["top.sv stage error"]);
  });

  test("the last override that names the rule wins", () => {
    const settings: Partial<Settings> = {
      rules: { "value-unstable": "off" },
      overrides: [
        { files: ["**"], rules: { "value-unstable": "error" } },
        { files: ["old/**"], rules: { "value-unstable": "warning" } },
        { files: ["**"], rules: { "valid-dropped": "off" } },
      ],
    };
    expect(summaryOf(files, settings)).toEqual(["new/a.sv a error", "old/b.sv b warning"]);
  });
});

describe("fingerprints", () => {
  const printsOf = (sources: Sources) => analyse(sources).findings.map(({ fingerprint }) => fingerprint);

  test("survive moved lines, indentation and files", () => {
    const moved = `// A new heading.\n\n${edited(faultyStage(), "  always_ff", "\talways_ff")}`;
    expect(printsOf({ "elsewhere/renamed.sv": moved })).toEqual([printsOf(faultyStage())[0]]);
  });

  test("differ between modules, and between copies of one", () => {
    const prints = printsOf({ "a.sv": faultyStage(), "b.sv": faultyStage(), "c.sv": faultyStage("other") });
    expect(new Set(prints).size).toBe(3);
  });
});
