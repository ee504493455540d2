import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import { baselineText } from "../../src/check/baseline-file.js";
import type { RecordingReport, RecordingSettings } from "../../src/check/recording.js";
import type { BaselineEntry } from "../../src/check/result.js";
import { analyse, edited } from "../support/analyse.js";
import { faultyStage, stage, streamPorts, wrapper } from "../support/designs.js";

type Files = Record<string, string>;
const baseline = "known.json";

const run = (files: Files, entries: BaselineEntry[], settings: Partial<RecordingSettings> = {}): RecordingReport =>
  analyse(
    { ...files, [baseline]: baselineText({ rules: RULES.map(({ id }) => id), entries }) },
    { baseline, ...settings },
  );
const record = (files: Files, entries: BaselineEntry[] = [], settings: Partial<RecordingSettings> = {}) =>
  run(files, entries, { record: "all", ...settings }).entries!;
const live = (files: Files, entries: BaselineEntry[], settings: Partial<RecordingSettings> = {}) =>
  run(files, entries, settings).findings.map(({ module, rule, subject }) => `${module} ${rule} ${subject}`);

const old = { "a.sv": faultyStage() };
const core = edited(edited(faultyStage("core"), "tvalid", "has"), "tready", "can");
const userOfCore = (name: string) =>
  edited(wrapper(name, "core"), ".*", ".s_has(s_tvalid), .s_can(s_tready), .m_has(m_tvalid), .m_can(m_tready), .*");

/** Two channels, each with a valid that is held. `body` drives their payloads. */
const twoChannels = (body: string) => `
module two (input clk, rst, go,
  output logic a_valid, input a_ready, output logic [7:0] a_data,
  output logic b_valid, input b_ready, output logic [7:0] b_data);
  always_ff @(posedge clk) if (rst) a_valid <= 0; else if (!a_valid || a_ready) a_valid <= go;
  always_ff @(posedge clk) if (rst) b_valid <= 0; else if (!b_valid || b_ready) b_valid <= go;
  logic [7:0] q;
  ${body}
endmodule`;

const lanes = (mask: string) => `
module lanes #(N = 2) (input clk, rst, output logic [N-1:0] m_tvalid, input [N-1:0] m_tready);
  for (genvar i = 0; i < N; i++) begin : g
    always_ff @(posedge clk) if (rst) m_tvalid[i] <= 0; else if (!m_tvalid[i] || m_tready[i] || ${mask}) m_tvalid[i] <= !m_tvalid[i];
  end
endmodule`;

describe("an old finding stays old", () => {
  test.each<[string, Files]>([
    ["unchanged", old],
    ["after moved lines and a renamed file", { "rtl/b.sv": `// Heading\n\n${faultyStage()}` }],
    [
      "after reformatting",
      { "a.sv": edited(faultyStage(), "m_tdata <= s_tdata", "m_tdata // why\n <= /* x */\n s_tdata") },
    ],
    [
      "when another statement is blamed",
      { "a.sv": edited(faultyStage(), "m_tdata <= s_tdata;", "q <= s_tdata; logic [7:0] q; assign m_tdata = q;") },
    ],
  ])("%s", (_, files) => {
    const report = run(files, record(old));
    expect(report).toMatchObject({ findings: [], suppressed: [{ by: "baseline", subject: "m_tdata" }] });
    expect(report.fixed).toBeUndefined();
  });

  test("when another part of the payload changes first", () => {
    const withLast = (writes: string) =>
      edited(stage({ ports: "input s_tlast, output logic m_tlast,", load: "s_tvalid" }), "m_tdata <= s_tdata;", writes);
    const entries = record({ "a.sv": withLast("begin m_tdata <= s_tdata; m_tlast <= 0; end") });
    const files = { "a.sv": withLast("begin m_tdata <= 0; m_tlast <= s_tlast; end") };
    expect(live(files, [])).toEqual(["stage value-unstable m_tlast"]);
    expect(live(files, entries)).toEqual([]);
  });

  test("in each parent of a shared child", () => {
    const files = { "core.sv": core, "p.sv": userOfCore("p"), "q.sv": userOfCore("q") };
    expect(live(files, [])).toHaveLength(1);
    const entries = record(files);
    for (const settings of [{}, { paths: ["p.sv"] }, { paths: ["q.sv"] }, { top: "q" }])
      expect(live(files, entries, settings)).toEqual([]);
  });

  test("in a parent that only passes on its child's defect", () => {
    const files = { ...old, "top.sv": wrapper("top", "stage") };
    const entries = record(files);
    expect(entries).toMatchObject([{ module: "stage" }]);
    expect(live(files, [], { paths: ["top.sv"] })).toHaveLength(1);
    expect(live(files, entries, { paths: ["top.sv"] })).toEqual([]);
  });

  test("in the lanes that a top's parameters add", () => {
    const files = { "a.sv": lanes("1") };
    const settings = { top: "lanes", parameters: { N: "3" } };
    expect(live(files, [], settings)).toHaveLength(1);
    expect(live(files, record(files), settings)).toEqual([]);
  });
});

describe("a new hazard shows", () => {
  test("under another rule", () => {
    const files = { "a.sv": edited(faultyStage(), "else if (s_tready) m_tvalid", "else m_tvalid") };
    expect(live(files, record(old))).toEqual(["stage valid-dropped m_tvalid"]);
  });

  test("on a second channel that the same statement breaks", () => {
    const body = (second: string) => `always_ff @(posedge clk) q <= q + 1; assign a_data = q, b_data = ${second};`;
    const entries = record({ "a.sv": twoChannels(body("0")) });
    expect(live({ "a.sv": twoChannels(body("q")) }, entries)).toEqual(["two value-unstable b_data"]);
  });

  test("on a second lane", () => {
    expect(live({ "a.sv": lanes("1") }, record({ "a.sv": lanes("i == 0") }))).toEqual([
      "lanes valid-dropped m_tvalid[1]",
    ]);
  });

  test("in a copy of the module, also when that is checked alone", () => {
    const files = { ...old, "0.sv": faultyStage() };
    for (const settings of [{}, { paths: ["0.sv"] }])
      expect(run(files, record(old), settings).findings).toMatchObject([{ file: "0.sv" }]);
  });

  test("in one of two copies of a renamed file", () => {
    expect(live({ "b.sv": faultyStage(), "c.sv": faultyStage() }, record(old))).toHaveLength(1);
  });

  test("in a new parent of an old child", () => {
    const files = { "core.sv": core, "p.sv": userOfCore("p") };
    expect(live({ ...files, "q.sv": userOfCore("q") }, record(files))).toEqual(["q value-unstable m_tdata"]);
  });

  test("through a parent, when it lies in a child that has an old one", () => {
    const files = (side: string) => ({
      "child.sv": edited(
        stage({ ports: "output logic [7:0] side,", load: "s_tvalid" }),
        "endmodule",
        `always_ff @(posedge clk) side <= ${side};\nendmodule`,
      ),
      "top.sv": `module top (${streamPorts()}); stage inner (.side(m_tdata), .m_tdata(), .*); endmodule`,
    });
    const entries = record(files("0"));
    expect(entries).toMatchObject([{ module: "stage" }]);
    expect(live(files("side + 1"), entries)).toEqual(["top value-unstable m_tdata"]);
  });
});

describe("recording", () => {
  const both = { ...old, "b.sv": faultyStage("other") };
  const prune = (files: Files, settings: Partial<RecordingSettings> = {}, entries = record(old)) =>
    record(files, entries, { record: "prune", ...settings });

  test("leaves out notes and waived findings", () => {
    expect(record(old, [], { rules: { "value-unstable": "note" } })).toEqual([]);
    expect(record({ "a.sv": edited(faultyStage(), "expect:", "hdltiming: allow value-unstable --") })).toEqual([]);
  });

  test("a part keeps the other entries", () => {
    const entries = record({ "a.sv": stage(), "b.sv": both["b.sv"] }, record(old), { paths: ["b.sv"] });
    expect(entries.map(({ module }) => module)).toEqual(["stage", "other"]);
  });

  test("follows a renamed file", () => {
    expect(record({ "b.sv": faultyStage() }, record(old))).toMatchObject([{ file: "b.sv" }]);
  });

  test.each<[string, Files]>([
    ["mended", { "a.sv": stage(), "b.sv": both["b.sv"] }],
    ["deleted", { "b.sv": both["b.sv"] }],
    ["mended, renamed and partly analysed", { "c.sv": edited(stage(), "endmodule", "probe p (.a(clk));\nendmodule") }],
  ])("pruning drops a module that is %s, and adds nothing", (_, files) => {
    expect(prune(files)).toEqual([]);
  });

  test.each<[string, Files, Partial<RecordingSettings>]>([
    ["has a syntax error", { "a.sv": edited(stage(), "assign", "assign assign") }, {}],
    ["is left out by the defines", { "a.sv": `\`ifdef X\n${faultyStage()}\`endif` }, {}],
    [
      "takes its payload from a black box",
      { "a.sv": edited(stage(), "always_ff @(posedge clk) if (s_tready) m_tdata <= s_tdata;", "box b (.o(m_tdata));") },
      {},
    ],
    ["is outside the paths", { "a.sv": stage(), "b.sv": both["b.sv"] }, { paths: ["b.sv"] }],
    ["is excluded", old, { exclude: ["a.sv"] }],
    ["is a library", old, { libraries: ["a.sv"] }],
    ["has the rule off", old, { rules: { "value-unstable": "off" } }],
  ])("pruning keeps a module that %s", (_, files, settings) => {
    expect(prune(files, settings)).toEqual(record(old));
  });

  test("only a deep run prunes what a deep run recorded", () => {
    const entries = record(old, [], { effort: "deep" });
    expect(prune({ "a.sv": stage() }, {}, entries)).toHaveLength(1);
    expect(prune({ "a.sv": stage() }, { effort: "deep" }, entries)).toEqual([]);
  });
});

test("a fingerprint survives a statement split over lines, and being in the baseline", () => {
  const [{ fingerprint }] = analyse(old).findings;
  const split = edited(faultyStage(), "m_tdata <= s_tdata", "m_tdata // why\n <= s_tdata");
  expect(analyse(split).findings).toMatchObject([{ fingerprint }]);
  expect(run(old, record(old)).suppressed).toMatchObject([{ fingerprint }]);
});
