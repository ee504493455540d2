import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import type { Finding } from "../../src/check/result.js";
import { formatSarif, type RuleDescription } from "../../src/report/sarif.js";
import { finding, port, report } from "../support/reports.js";
import { sarifErrors } from "../support/sarif.js";

const page = "# value-unstable\n\nA value must hold\nwhile it is stalled.\n\n## Why\n";
const rules: RuleDescription[] = [
  {
    id: "valid-dropped",
    summary: "Valid falls before the handshake.",
    defaultLevel: "warning",
    page: "# valid-dropped\n",
  },
  { id: "value-unstable", summary: "A value changes.", defaultLevel: "error", page },
];

function runOf(...findings: Finding[]) {
  const log = JSON.parse(formatSarif(report(findings), rules, "1.2.3"));
  expect(sarifErrors(log)).toEqual([]);
  return log.runs[0];
}

test("the schema check notices a faulty log", () => {
  expect(sarifErrors({ version: "2.1.0", runs: [{ tool: {} }] })).not.toEqual([]);
});

test("describes the rules and the totals, even with no finding", () => {
  const run = runOf();
  expect(run.results).toEqual([]);
  expect(run.properties.checks).toEqual({ proved: 3, violated: 1, bounded: 0, vacuous: 0, notAnalysed: 0 });
  expect(run.tool.driver.rules).toMatchObject([
    { fullDescription: { text: "Valid falls before the handshake." }, defaultConfiguration: { level: "warning" } },
    { fullDescription: { text: "A value must hold while it is stalled." }, help: { text: page, markdown: page } },
  ]);
});

test("gives a result a whole region, an encoded path and a fingerprint under our own key", () => {
  const [result] = runOf(finding({ file: "my rtl/é#1.sv" })).results;
  expect(result).toMatchObject({ ruleId: "value-unstable", ruleIndex: 1, level: "error" });
  expect(result.partialFingerprints).toEqual({ "hdltiming/v1": "5f1c" });
  expect(result.locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "my%20rtl/%C3%A9%231.sv" },
    region: { startLine: 14, startColumn: 7, endLine: 14, endColumn: 13 },
  });
});

test("links each related location from the message, and lets names make no link", () => {
  const related = ["the port `d[3]`", "the loan"].map((message) => ({ ...port, message }));
  const [result] = runOf(finding({ message: "`a[0](1)` is {0}.", related })).results;
  expect(result.relatedLocations).toMatchObject([{ id: 1 }, { id: 2 }]);
  expect(result.message.text.split("\n").slice(0, 2)).toEqual([
    "`a\\[0\\](1)` is {{0}}.",
    "See: [the port `d\\[3\\]`](1); [the loan](2).",
  ]);
});

test("turns the steps of a trace into a code flow", () => {
  const stepless = { cycles: 1, signals: {}, widths: {}, steps: [] };
  const [traced, ...others] = runOf(finding(), finding({ trace: undefined }), finding({ trace: stepless })).results;
  expect(traced.codeFlows[0].threadFlows[0].locations).toMatchObject([
    { location: { message: { text: "Cycle 2: `m_valid` rises" } } },
    { location: { message: { text: "Cycle 3: `m_data` changes" } } },
  ]);
  for (const result of others) expect(result).not.toHaveProperty("codeFlows");
});

test("encodes the paths of files outside the root, and of names that look like a scheme", () => {
  const files = ["../ip core/a.sv", "/mnt/ip core/a.sv", "c:d/100%.sv", "half\ud800.sv"];
  const { results } = runOf(...files.map((file) => finding({ file })));
  expect(results.map((result) => result.locations[0].physicalLocation.artifactLocation)).toEqual([
    { uri: "../ip%20core/a.sv", uriBaseId: "%SRCROOT%" },
    { uri: "file:///mnt/ip%20core/a.sv" },
    { uri: "c%3Ad/100%25.sv", uriBaseId: "%SRCROOT%" },
    { uri: "half%EF%BF%BD.sv", uriBaseId: "%SRCROOT%" },
  ]);
});

const noticeOf = (run) => run.invocations[0].toolExecutionNotifications[0]?.message.text;

test("keeps the 5,000 worst results, and says so", () => {
  const notes = Array.from({ length: 26_000 }, () => finding({ level: "note", trace: undefined }));
  const heard: string[] = [];
  const all = report([...notes, finding({ level: "warning" }), finding()]);
  const [run] = JSON.parse(formatSarif(all, rules, "1.2.3", (notice) => heard.push(notice))).runs;
  expect(run.results).toHaveLength(5000);
  expect(run.results.slice(0, 3).map((result) => result.level)).toEqual(["error", "warning", "note"]);
  expect(noticeOf(run)).toContain("the 21002 least severe of 26002 findings");
  expect(heard).toEqual([noticeOf(run)]);
  expect(run.properties.findings.note).toBe(26_000);
  expect(noticeOf(runOf(finding()))).toBeUndefined();
});

test("keeps 100 locations, the last 1,000 steps and a short text of one result", () => {
  const steps = Array.from({ length: 1200 }, (_, cycle) => ({ ...port, cycle, message: "a step" }));
  const related = steps.slice(0, 150);
  const trace = { cycles: 1200, signals: {}, widths: {}, steps };
  const run = runOf(finding({ message: "long ".repeat(9000), related, trace }));
  const [result] = run.results;
  const flow = result.codeFlows[0].threadFlows[0].locations;
  expect([result.relatedLocations.length, flow.length, flow.at(-1).properties.cycle]).toEqual([99, 1000, 1199]);
  expect(result.message.text.split("\n")[0]).toHaveLength(1024);
  expect(noticeOf(run)).toContain("251 of the related locations and trace steps");
});

test("stays under 10 MB gzipped, giving up detail before results", () => {
  const noise = () => randomBytes(750).toString("base64");
  const findings = Array.from({ length: 2000 }, () => {
    const steps = Array.from({ length: 7 }, (_, cycle) => ({ ...port, cycle, message: noise() }));
    return finding({ trace: { cycles: 7, signals: {}, widths: {}, steps } });
  });
  expect(gzipSync(JSON.stringify(findings)).length).toBeGreaterThan(10_000_000);
  const text = formatSarif(report(findings), rules, "1.2.3");
  expect(gzipSync(text).length).toBeLessThan(10_000_000);
  const [run] = JSON.parse(text).runs;
  expect(run.results).toHaveLength(2000);
  expect(noticeOf(run)).toContain("trace steps");
});

test("gives up results where they alone are too large", () => {
  const findings = Array.from({ length: 110 }, () => finding({ subject: randomBytes(1e5).toString("base64") }));
  const text = formatSarif(report(findings.map((one) => ({ ...one, trace: undefined }))), rules, "1.2.3");
  expect(gzipSync(text).length).toBeLessThan(10_000_000);
  expect(noticeOf(JSON.parse(text).runs[0])).toMatch(/least severe of 110 findings/);
});
