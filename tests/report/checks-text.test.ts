import { stripVTControlCharacters } from "node:util";
import { Chalk } from "chalk";
import { describe, expect, test } from "vitest";
import type { CheckResult, ModuleResult } from "../../src/check/result.js";
import { formatChecks } from "../../src/report/checks-text.js";
import { formatSummary } from "../../src/report/summary.js";
import { formatText } from "../../src/report/text.js";
import { checkResult, finding, FULL_MODULE, moduleWith, report, stable } from "../support/reports.js";

const plain = new Chalk({ level: 0 });
const listed = (...modules: ModuleResult[]) => formatChecks(report([], modules), plain).join("\n\n");
const checkLines = (results: CheckResult[], changes?: Partial<ModuleResult>) =>
  listed(moduleWith(results, changes))
    .split("\n")
    .filter((line) => line.includes("value-unstable"))
    .map((line) => line.trim().replace(/ +/g, " "));

describe("the list of checks", () => {
  test("shows all that is known of a module, and names those with no check", () => {
    const glue = moduleWith([], { name: "glue", file: "rtl/glue.sv" });
    const bench = moduleWith([], { name: "tb", status: "skipped", reason: "it is a test bench" });
    expect(listed(FULL_MODULE, glue, bench)).toMatchInlineSnapshot(`
      "module stage (rtl/stage.sv:1)
        parameter sets:
          P1  the defaults
          P2  W=64, DEPTH=2
        clocks: clk
        resets: rst_n (active low)
        channels:
          s  incoming, guessed from names: valid s_valid; no ready; no payload
          m  outgoing, from the contract: valid m_valid; ready m_ready; payload m_data, m_last
        checks:
          vacuous       ready-late      s       with P1; \`s_valid\` never waits
          not analysed  value-unstable  q       in \`u_skid\`; with P1; \`rom\` has no source
          bounded       deadlock        s, m    with P2; to 12 cycles
          proved        value-unstable  m_data  assumes A1, A2 (1 guessed)
          proved        deadlock        s, m    with P1; at a reduced size: 4 requests wait at most
          proved        valid-dropped   m
        assumptions:
          A1  guessed  \`gain\` never changes (rtl/stage.sv:3)
          A2  written  \`mode != 3\` holds (stage.timing.yaml:3)
        exemptions:
          guessed  no value-unstable check of \`m_last\`: it passes straight through (rtl/stage.sv:3)
        branches not reached:
          rtl/stage.sv:20  \`ifdef FAST
        rules off: starvation

      Modules with no check:
        glue  rtl/glue.sv:1

      Modules that were skipped:
        tb  it is a test bench"
    `);
  });

  test("starts with what every proof takes for granted, once", () => {
    const blocks = formatChecks({ ...report([], [FULL_MODULE, FULL_MODULE]), model: ["Reset comes once."] }, plain);
    expect(blocks.filter((block) => block.includes("Reset comes once."))).toEqual([blocks[0]]);
  });

  test("folds only results that are alike", () => {
    const sets = ["1", "2", "3", "4", "5"].map((W) => ({ W, N: "2" }));
    const results = sets.map((parameters, at) =>
      checkResult({ parameters, assumptions: at === 3 ? [stable("gain")] : [] }),
    );
    expect(checkLines(results, { parameterSets: sets })).toEqual([
      "proved value-unstable m_data with P4; assumes A1 (guessed)",
      "proved value-unstable m_data with P1-P3, P5",
    ]);
    expect(listed(moduleWith(results, { parameterSets: sets }))).toMatch(/P1-P5 +N=2\n +P1 +W=1\n/);
  });

  test("folds instances only under the same parameter sets, and counts repeats", () => {
    const parameterSets = [{}, { W: "1" }];
    const results = [
      ...["a", "b"].flatMap((instance) => parameterSets.map((parameters) => checkResult({ instance, parameters }))),
      checkResult({ instance: "c" }),
      ...[...parameterSets, ...parameterSets].map((parameters) => checkResult({ parameters })),
    ];
    expect(checkLines(results, { parameterSets })).toEqual([
      "proved value-unstable m_data in `a`, `b`",
      "proved value-unstable m_data in `c`; with P1",
      "proved value-unstable m_data 4 checks",
    ]);
  });

  test("words an assumption once, however many checks need it", () => {
    const assumptions = () => Array.from({ length: 30 }, (_, at) => stable(`cfg${at}`, { isGuessed: at > 0 }));
    const results = ["x", "y"].map((subject) => checkResult({ subject, assumptions: assumptions() }));
    expect(checkLines(results)[1]).toBe("proved value-unstable y assumes A1-A30 (29 guessed)");
    expect(listed(moduleWith(results)).match(/`cfg7` never changes/g)).toHaveLength(1);
  });

  test("wraps a long line, and loses no word", () => {
    const payload = Array.from({ length: 60 }, (_, at) => `m_field${at}`);
    const text = listed({ ...FULL_MODULE, channelSignals: [{ ...FULL_MODULE.channelSignals[1], payload }] });
    expect(text.split("\n").filter((line) => line.length > 120)).toEqual([]);
    expect(text.match(/m_field\d+/g)).toEqual(payload);
  });

  test("comes before the findings, in any colour", () => {
    const shown = report([finding()], [FULL_MODULE]);
    const [text, coloured] = [plain, new Chalk({ level: 1 })].map((paint) => formatText(shown, paint, true));
    expect(text).toMatch(/^module stage[^]*\nerror\[value-unstable\][^]*\nChecks: /);
    expect(coloured).toContain("\u001b[32mproved");
    expect(stripVTControlCharacters(coloured)).toBe(text);
    expect(text).not.toContain("--show-checks");
  });

  test("lets no name reach a terminal or a CI runner as a command", () => {
    const odd = `${"x".repeat(115)} ::notice::odd \u001b[2J\n##[group]`;
    const result = checkResult({ subject: odd, reason: odd, instance: odd, assumptions: [stable(odd, { file: odd })] });
    const unreached = [{ kind: "generate" as const, condition: "\u001b[2J", file: odd, line: 1 }];
    const text = formatText(report([], [moduleWith([result], { name: odd, file: odd, unreached })]), plain, true);
    expect(text).not.toMatch(/^\s*::notice|##\[group/m);
    expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });
});

describe("the summary", () => {
  const added = (...modules: ModuleResult[]) => formatSummary(report([], modules), plain).split("\n").slice(3);

  test("adds nothing if every proof stands alone or on written assumptions", () => {
    const written = checkResult({ assumptions: [stable("mode", { isGuessed: false })] });
    const violated = checkResult({ verdict: "violated", assumptions: [stable("gain")] });
    expect(added(moduleWith([written, violated]), moduleWith([], { status: "skipped" }))).toEqual([]);
  });

  test("counts what weakens silence", () => {
    expect(added(FULL_MODULE, moduleWith([], { rulesOff: ["starvation"] }))).toEqual([
      "2 proofs rest on a guess; 1 proof is at a reduced size; 1 check is vacuous; 1 module had no check at all.",
      "No checked configuration reaches 1 branch: `ifdef FAST at rtl/stage.sv:20.",
      "Rules that are off: starvation. See `--show-checks`.",
    ]);
  });

  test("names a few branches, each once, and tells where rules are off", () => {
    const unreached = [1, 2, 3].map((line) => ({
      kind: "generate" as const,
      condition: "if (N)",
      file: "a.svh",
      line,
    }));
    const modules = [["undriven", "deadlock", "comb-loop"], ["undriven"]].map((rulesOff) =>
      moduleWith([checkResult()], { unreached, rulesOff }),
    );
    expect(added(...modules)).toEqual([
      "No checked configuration reaches 3 branches: if (N) at a.svh:1, if (N) at a.svh:2 and 1 more.",
      "Rules that are off: undriven; comb-loop, deadlock (in 1 module). See `--show-checks`.",
    ]);
  });
});
