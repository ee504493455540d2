// `outside-lifetime` on pipesignals that are read while their when condition is false.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";
import { contractFor } from "../support/designs.js";
import { GUARDED, tlvModule, tlvTotal, UNGUARDED } from "./designs.js";

const MARK = "// expect: outside-lifetime";

/** `$value` is assigned in `@0` under `?$ok`, which is the input `go`. `rest` goes on in the same pipeline. */
const sampler = (outputs: string, rest: string) => ({
  "top.tlv": tlvModule(
    "sampler",
    `input go, input [7:0] x, ${outputs}`,
    `
   |pipe
      @0
         $ok = *go && !*reset;
         ?$ok
            $value[7:0] = *x;${rest}`,
  ),
});
const inStage2 = (outputs: string, ...statements: string[]) =>
  sampler(outputs, `\n      @2${statements.map((statement) => `\n         ${statement}`).join("")}`);

describe("with no contract", () => {
  test("the finding names the pipesignal, its stage and its condition, and points at the reference", () => {
    const [finding] = expectMarked({ "total.tlv": tlvTotal(UNGUARDED) }).findings;
    expect(finding).toMatchObject({
      level: "warning",
      subject: "|calc$square",
      message:
        "`|calc$square` is read from @2 in cycle 2, while its condition `$valid` is false there, and affects `sum` in cycle 2.",
      help: expect.stringContaining("`$valid ? … : $RETAIN`"),
    });
    expect(finding.source.slice(finding.column - 1, finding.endColumn - 1)).toBe("$square");
    expect(finding.related.map(({ line }) => line)).toContain(13);
    expect(finding.trace?.signals).toMatchObject({ "$valid@2": ["0", "0", "0"], "|calc$square@2": [".", ".", "."] });
  });

  test("a guard from another stage fails only when the condition changes", () => {
    const [{ trace }] = expectMarked({ "total.tlv": tlvTotal(`<<1${GUARDED}`) }).findings;
    expect(new Set(trace?.signals.go)).toEqual(new Set(["0", "1"]));
  });

  test("a guarded total is proved", () => {
    expectProved({ "total.tlv": tlvTotal(GUARDED) });
  });

  test.each([
    ["a choice", "*y = $ok ? $value : 8'd0;"],
    ["a conjunction", "*y = {7'd0, $ok && $value > 8'd3};"],
    ["a mask", "*y = {8{$ok}} & $value;"],
    ["a guard with the same alignment", "*y = >>1$ok ? >>1$value : 8'd0;"],
  ])("%s keeps the poison out", (_, statement) => {
    expectProved(inStage2("output [7:0] y", statement));
  });

  test("a state signal and `$RETAIN` hold their values", () => {
    const rest = `
      ?$ok
         @1
            $Last[7:0] <= $value;
      @1
         $most[7:0] = $ok && $value > $RETAIN ? $value : $RETAIN;
      @2
         *y = $Last ^ $most;`;
    expectProved(sampler("output [7:0] y", rest));
  });

  test("a value is computed in its own stage whatever the condition", () => {
    expectQuiet(sampler("output [7:0] y", "\n         *y = $value;"));
  });

  test("where validity alternates, `>>2` is the last transaction and `>>1` is none", () => {
    const design = (alignment: string) => ({
      "top.tlv": tlvModule(
        "alternate",
        "input [7:0] x, output [7:0] y",
        `
   |calc
      @1
         $reset = *reset;
         $valid = $reset ? 1'b0 : !>>1$valid;
         $active = $valid || $reset;
         ?$active
            $doubled[7:0] = $reset ? 8'd0 : *x + *x;
         *y = $valid ? ${alignment}$doubled : 8'd0; ${MARK}`,
      ),
    });
    expectProved(design(">>2"));
    expectMarked(design(">>1"));
  });

  test("a field that only some instructions have may be compared against x bits", () => {
    const design = (pattern: string) => ({
      "top.tlv": tlvModule(
        "decode",
        "input [3:0] instr, output hit",
        `
   |cpu
      @0
         $kind[1:0] = *instr[1:0];
         $has_field = $kind == 2'b01;
         ?$has_field
            $field[1:0] = *instr[3:2];
      @1
         $bits[3:0] = {$field, $kind}; ${MARK}
         *hit = $bits ==? 4'b10_01 || $bits ==? 4'b${pattern};`,
      ),
    });
    expectProved(design("xx_10"));
    expectMarked(design("00_10"));
  });

  test("a result of the when's own statements is blamed where it leaves the when", () => {
    const rest = `
      ?$ok
         @1
            $next[7:0] = $value + 8'd1;
            $twice[7:0] = $next + $next;
      @1
         $shown[7:0] = ~ $twice; ${MARK}
         *y = $shown;`;
    expect(expectMarked(sampler("output [7:0] y", rest)).findings).toMatchObject([{ subject: "|pipe$twice" }]);
  });

  test("an output that is driven under the when is no sink", () => {
    expectQuiet(sampler("output [7:0] y", "\n      ?$ok\n         @2\n            *y = $value;"));
  });

  test("nothing is searched in a Makerchip `top`", () => {
    const text = edited(tlvTotal(UNGUARDED), "*sum = $total;", "*passed = $total > 9;\n         *failed = 1'b0;")
      .replace(/module total.*/, "m5_makerchip_module")
      .replace("*go", "*cyc_cnt[0]")
      .replace("*x", "*cyc_cnt[7:0]");
    const [{ checks }] = expectQuiet({ "top.tlv": text }).modules;
    expect(Object.values(checks)).toEqual([0, 0, 0, 0]);
  });

  test("no finding rests on a condition that a module without source decides", () => {
    const sources = inStage2("output [7:0] y", "*y = $value;");
    const text = edited(sources["top.tlv"], "$ok = *go && !*reset;", "\\SV_plus\n            vendor_ip ip(.q($$ok));");
    const { findings, modules } = analyse({ "top.tlv": text });
    expect(findings.map(({ rule }) => rule)).not.toContain("outside-lifetime");
    expect(modules).toMatchObject([{ status: "partial", checks: { withheld: 1 } }]);
  });
});

describe("a plain output beside a flag", () => {
  test.each([
    ["done", "$ok"],
    ["fresh", "$ok"],
    ["write_n", "!$ok"],
  ])("counts only while `%s` says so", (flag, level) => {
    const { modules } = expectProved(
      inStage2(`output [7:0] y, output ${flag}`, "*y = $value;", `*${flag} = ${level};`),
    );
    expect(modules[0].results).toMatchObject([{ assumptions: [{ kind: "qualified", subject: "y" }] }]);
  });

  test.each(["done", "fresh"])("is spoilt if `%s` comes from another stage", (flag) => {
    expectMarked(inStage2(`output [7:0] y, output ${flag}`, `*y = $value; ${MARK}`, `*${flag} = >>1$ok;`));
  });

  test("is not excused by an unrelated bit", () => {
    expectMarked(inStage2("output [7:0] y, output led", `*y = $value; ${MARK}`, "*led = *x[0];"));
  });

  test("the flag itself always counts", () => {
    expectMarked(inStage2("output done", `*done = $value[0]; ${MARK}`));
  });
});

describe("beside channels and schedules", () => {
  const STREAM = "output out_valid, output [7:0] out_data";

  test("a payload counts while its valid is high", () => {
    expectProved(inStage2(STREAM, "*out_data = $value;", "*out_valid = $ok;"));
    expectMarked(inStage2(STREAM, `*out_data = $value; ${MARK}`, "*out_valid = <<1$ok;"));
  });

  test("a valid always counts", () => {
    expectMarked(inStage2(STREAM, "*out_data = 8'd0;", `*out_valid = >>1$ok && $value != 8'd0; ${MARK}`));
  });

  test("a window counts, and its contract makes one error", () => {
    const contract = {
      "top.timing.yaml": contractFor("sampler", "events: { G: { when: go } }\nports: { x: G, y: G+2 }"),
    };
    expectProved({ ...inStage2("output [7:0] y", "*y = $value;"), ...contract });
    const { findings } = expectMarked({
      ...inStage2("output [7:0] y", `*y = $value + >>1$value; ${MARK}`),
      ...contract,
    });
    expect(findings).toMatchObject([{ level: "error", subject: "|pipe$value" }]);
  });
});

describe("inside a SystemVerilog parent", () => {
  test("the fault is reported once, in the child", () => {
    const parent = `module parent(input clk, reset, go, input [7:0] x, output m_valid, output [15:0] m_data);
      assign m_valid = 1;
      total inner(.clk, .reset, .go, .x, .sum(m_data));
    endmodule`;
    const { findings } = expectMarked({ "total.tlv": tlvTotal(UNGUARDED), "parent.sv": parent });
    expect(findings.map(({ module }) => module)).toEqual(["total"]);
  });

  test("an output that is driven under a when is judged where the parent offers it", () => {
    const child = sampler("output [7:0] y", `\n      ?$ok\n         @1\n            *y = $value; ${MARK}`);
    const parent = (
      valid: string,
    ) => `module parent(input clk, reset, s_valid, output logic m_valid, output [7:0] m_data);
      logic [7:0] count;
      always_ff @(posedge clk) count <= count + 1;
      always_ff @(posedge clk) m_valid <= !reset && ${valid};
      sampler inner(.clk, .reset, .go(s_valid), .x(count), .y(m_data));
    endmodule`;
    expectProved({ ...child, "parent.sv": parent("s_valid") });
    const { findings } = expectMarked({ ...child, "parent.sv": parent("!s_valid") });
    expect(findings).toMatchObject([{ module: "parent", subject: "inner.|pipe$value" }]);
  });
});
