import { stripVTControlCharacters } from "node:util";
import { Chalk } from "chalk";
import { expect, test } from "vitest";
import type { Finding } from "../../src/check/result.js";
import { formatFailure } from "../../src/report/failure.js";
import { formatJson } from "../../src/report/json.js";
import { formatSummary } from "../../src/report/summary.js";
import { formatText } from "../../src/report/text.js";
import { finding, moduleResult, port, report } from "../support/reports.js";

const plain = new Chalk({ level: 0 });
const linesOf = (changes: Partial<Finding>) => formatText(report([finding(changes)]), plain).split("\n");

test("shows a finding with its source, waveform and help, then the summary", () => {
  expect(linesOf({})).toEqual([
    "error[value-unstable]: `m_data` changes in cycle 3, while `m_valid` is high and `m_ready` is low.",
    "  --> rtl/stage.sv:14:7",
    "14 |       data_q <= s_data;",
    "   |       ^^^^^^ written here, while channel `m` is stalled",
    "    cycle     0  1  2  3",
    "    m_valid   _  _  ‾  ‾",
    "    m_ready   _  _  _  _",
    "    m_data    .  .  00 01",
    "help: write `data_q` only when `!m_valid || m_ready`.",
    "",
    "Found 1 error.",
    "Modules: 1 analysed, 0 partly analysed, 0 skipped.",
    "Checks: 3 proved, 1 violated, 0 bounded, 0 not analysed.",
    "",
  ]);
});

test("colour changes nothing else", () => {
  const coloured = formatText(report([finding()]), new Chalk({ level: 1 }));
  expect(coloured).toContain("\u001b[31m");
  expect(stripVTControlCharacters(coloured).split("\n")).toEqual(linesOf({}));
});

test("adds related places and parameters as notes", () => {
  const related = [{ ...port, message: "the port" }];
  expect(linesOf({ related, parameters: { W: "8", N: "2" }, trace: undefined }).slice(4, 6)).toEqual([
    "note: rtl/stage.sv:6:22: the port",
    "note: found with W=8, N=2",
  ]);
});

test("keeps the carets under the region after tabs and wide characters", () => {
  expect(linesOf({ source: "\t/*字*/\tq\t<= d;", column: 8, endColumn: 12, label: undefined }).slice(2, 4)).toEqual([
    "14 |     /*字*/  q   <= d;",
    "   |             ^^^^^^",
  ]);
});

test("cuts a very long line down to the part around the region", () => {
  const source = `${"a".repeat(5000)}HERE${"b".repeat(5000)}`;
  const [, , line, carets] = linesOf({ source, column: 5001, endColumn: 5005 });
  expect(line).toMatch(/^14 \| …a{100}HEREb{96}…$/);
  expect(carets.indexOf("^^^^ ")).toBe(line.indexOf("HERE"));
});

test("lets no control character of a source reach the terminal", () => {
  const odd = "a\u001b[2J\u009b\u202e\r\nb";
  const trace = { cycles: 1, signals: { [odd]: ["1"] }, widths: { [odd]: 1 }, steps: [] };
  const texts = { file: odd, source: odd, message: odd, label: odd, help: odd, parameters: { [odd]: odd } };
  const lines = linesOf({ ...texts, trace, related: [{ ...port, message: odd }] });
  expect(lines.join("")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(lines).not.toContain("b");
});

test("gives a not-analysed note one line, but shows it in full where it is an error", () => {
  const gap = { rule: "not-analysed", message: "`ram` has no source.", trace: undefined };
  expect(linesOf({ ...gap, level: "note" }).slice(0, 3)).toEqual([
    "note[not-analysed]: rtl/stage.sv:14:7: `ram` has no source.",
    "",
    "Found 1 note.",
  ]);
  expect(linesOf({ ...gap, level: "error" })[1]).toBe("  --> rtl/stage.sv:14:7");
});

test("sums up the checks, with the least depth of the bounded ones", () => {
  const bounds = [30, 12].map((cycles) => ({ rule: "valid-dropped", subject: "m", cycles }));
  const partial = moduleResult({
    status: "partial",
    bounds,
    checks: { proved: 1, violated: 0, bounded: 2, withheld: 5 },
  });
  expect(formatSummary(report([], [moduleResult(), partial]), plain).split("\n")).toEqual([
    "No findings.",
    "Modules: 1 analysed, 1 partly analysed, 0 skipped.",
    "Checks: 4 proved, 1 violated, 2 bounded (to 12 cycles or more), 5 not analysed.",
  ]);
  expect(formatSummary(report([], []), plain)).toBe("No modules to check.");
});

test("an unexpected error takes one line", () => {
  expect(formatFailure(new TypeError("oops\n  at here"), plain)).toMatch(/^error: .* unexpectedly: oops .*\n$/);
});

test("JSON holds the whole report", () => {
  expect(JSON.parse(formatJson(report([finding()])))).toEqual(report([finding()]));
});
