// `infer`, waivers, the baseline and `--staged` on TL-Verilog files.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { inferred } from "../infer/support.js";
import { analyse, analyseChange, edited } from "../support/analyse.js";
import { createRepository, type Project } from "../support/project.js";
import { GUARDED, tlvAdder, tlvModule, tlvStage, tlvTotal, UNGUARDED } from "./designs.js";

const rulesIn = ({ findings }: Report) => findings.map(({ rule, module }) => `${rule} ${module}`);

function check(project: Project, ...args: string[]) {
  const { stdout, stderr } = project.run(["check", "--format", "json", ...args]);
  expect(stderr).toBe("");
  return JSON.parse(stdout) as Report;
}

const SV_PARENT = `module parent(input clk, reset, input [7:0] a, b, output [7:0] y);
  adder inner(.*);
endmodule`;

describe("infer", () => {
  test("reads a latency off the stages, and puts the contract beside the file", () => {
    const { modules, paths } = inferred({ "rtl/adder.tlv": tlvAdder(3) });
    expect(modules.adder.ports).toEqual({ a: "G", b: "G", y: "G+3" });
    expect(paths).toEqual(["rtl/adder.timing.yaml"]);
  });

  test("finds the channels of a stage", () => {
    expect(Object.keys(inferred({ "stage.tlv": tlvStage() }).modules.stage.channels)).toHaveLength(2);
  });

  test("follows a pipeline whose flops a when gates", () => {
    const text = tlvModule(
      "gated",
      "input go, input [7:0] x, output done, output [7:0] y",
      `
   |pipe
      @0
         $valid = *go && !*reset;
      ?$valid
         @0
            $value[7:0] = *x + 8'd1;
      @2
         *done = $valid;
         *y = $value;`,
    );
    const { events, ports } = inferred({ "gated.tlv": text }).modules.gated;
    expect(events.G.when).toBe("go");
    expect(ports).toMatchObject({ x: "G", y: "G+2" });
  });
});

describe("a waiver", () => {
  const WAIVER = "// hdltiming: allow outside-lifetime -- the last square is meant";

  test.each([
    ["on the line", "// expect: outside-lifetime", WAIVER],
    ["above the line", "         $total[15:0]", `         ${WAIVER}\n         $total[15:0]`],
  ])("%s hides the finding", (_, from, to) => {
    const report = analyse({ "total.tlv": edited(tlvTotal(UNGUARDED), from, to) });
    expect(rulesIn(report)).toEqual([]);
    expect(report.suppressed).toMatchObject([{ rule: "outside-lifetime", by: "waiver" }]);
  });

  test("that hides nothing is noted", () => {
    const { findings } = analyse({ "total.tlv": edited(tlvTotal(GUARDED), "// expect: outside-lifetime", WAIVER) });
    expect(findings).toMatchObject([{ rule: "unused-waiver", line: 15 }]);
  });
});

test("the baseline keeps a finding known when its lines move, and lets a new one through", () => {
  const project = createRepository({ "total.tlv": tlvTotal(UNGUARDED), "stage.tlv": tlvStage() }).commit();
  expect(project.run(["baseline"]).status).toBe(0);
  expect(fs.readFileSync(project.path(".hdltiming-baseline.json"), "utf8")).toContain("outside-lifetime");
  project.write({
    "total.tlv": edited(tlvTotal(UNGUARDED), "   |calc", "   // Sums the squares.\n\n   |calc"),
    "stage.tlv": tlvStage("*s_tvalid"),
  });
  expect(rulesIn(check(project))).toEqual(["value-unstable stage"]);
});

describe("a change", () => {
  test("that moves an output to another stage names the SystemVerilog user", () => {
    const files = (last: number) => ({ "adder.tlv": tlvAdder(last), "parent.sv": SV_PARENT });
    const [finding] = analyseChange(files(2), files(3)).findings;
    expect(finding).toMatchObject({ rule: "latency-changed", file: "adder.tlv" });
    expect(finding.message).toMatch(/moves `y` from 2 to 3 cycles.*`parent\.inner`/);
  });

  test("that only moves logic between stages keeps the latency", () => {
    const retimed = edited(tlvAdder(2), "@1", "@2");
    expect(rulesIn(analyseChange({ "adder.tlv": tlvAdder(2) }, { "adder.tlv": retimed }))).toEqual([]);
  });

  test("is judged on what is staged, and leaves other files alone", () => {
    const project = createRepository({ "stage.tlv": tlvStage(), "total.tlv": tlvTotal(UNGUARDED) }).commit();
    project.stage({ "stage.tlv": tlvStage("*s_tvalid") }).write({ "stage.tlv": tlvStage() });
    expect(rulesIn(check(project, "--staged"))).toEqual(["value-unstable stage"]);
  });

  test("of a child has its parent in the other language checked", () => {
    const outer = tlvModule(
      "outer",
      "input [7:0] a, output [7:0] y",
      "\n   \\SV_plus\n      parent inner(.clk(clk), .reset(*reset), .a(*a), .b(*a), .y(*y));",
    );
    const project = createRepository({ "adder.tlv": tlvAdder(2), "parent.sv": SV_PARENT, "outer.tlv": outer }).commit();
    const checked = (files: Record<string, string>) => {
      const { modules } = check(project.stage(files), "--staged");
      project.commit();
      return modules.map(({ name }) => name);
    };
    expect(checked({ "adder.tlv": tlvAdder(3) })).toContain("parent");
    expect(checked({ "parent.sv": edited(SV_PARENT, ".*", ".clk, .reset, .a(b), .b(a), .y") })).toContain("outer");
  });
});
