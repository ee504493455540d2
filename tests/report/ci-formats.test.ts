import { Chalk } from "chalk";
import { expect, test } from "vitest";
import { formatReport, FORMATS } from "../../src/cli/formats.js";
import { formatGithub } from "../../src/report/github.js";
import { formatGitlab } from "../../src/report/gitlab.js";
import { formatJson } from "../../src/report/json.js";
import { printable } from "../../src/report/printable.js";
import { faultyStage } from "../support/designs.js";
import { createProject } from "../support/project.js";
import { finding, port, report } from "../support/reports.js";

test("an annotation has its region, with its properties and message escaped", () => {
  const one = finding({ file: "a,b:c%.sv", message: "50%0A done.", label: "here", help: "mend it." });
  expect(formatGithub(report([one]))).toBe(
    "::error file=a%2Cb%3Ac%25.sv,line=14,endLine=14,col=7,endColumn=13,title=value-unstable" +
      "::50%250A done.%0Aa,b:c%25.sv:14:7: here%0Ahelp: mend it.\n",
  );
  expect(formatGithub(report([]))).toBe("");
});

test("annotations come worst first, and those that GitHub would drop are counted and listed", () => {
  const warnings = Array.from({ length: 12 }, (_, at) => finding({ level: "warning", line: at + 1 }));
  const lines = formatGithub(report([finding({ level: "note" }), ...warnings, finding()])).split("\n");
  const commands = lines.slice(0, 12).map((line) => line.split(" ")[0]);
  expect(commands).toEqual(["::error", ...Array(10).fill("::warning"), "::notice"]);
  expect(lines.slice(12)).toEqual([
    expect.stringContaining("leaves 2 findings"),
    expect.stringMatching(/^warning\[value-unstable\]: rtl\/stage.sv:11:7: /),
    expect.stringMatching(/^warning\[value-unstable\]: rtl\/stage.sv:12:7: /),
    "",
  ]);
});

test("GitLab's entries have its keys, and no two share a fingerprint", () => {
  const entries = JSON.parse(formatGitlab(report([finding({ level: "note" }), finding()])));
  expect(entries).toEqual([
    {
      description: finding().message,
      check_name: "value-unstable",
      fingerprint: "5f1c",
      severity: "critical",
      location: { path: "rtl/stage.sv", lines: { begin: 14 } },
    },
    expect.objectContaining({ fingerprint: "5f1c-1", severity: "info" }),
  ]);
});

test("the binary writes both formats, and still fails on a finding", () => {
  const project = createProject({ "rtl/stage.sv": faultyStage() });
  expect(project.run(["check", "--format", "github"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=rtl\/stage.sv,line=\d+,.*\n$/),
    stderr: expect.stringContaining("Found 1 error."),
  });
  const { status, stdout } = project.run(["check", "--format", "gitlab"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ location: { path: "rtl/stage.sv" } }]]);
});

test.each(["sarif", "github", "gitlab"])("the %s format leaves out what the baseline holds", (format) => {
  const project = createProject({ "old.sv": faultyStage("old") });
  project.run(["baseline"]);
  const { stdout } = project.write({ "fresh.sv": faultyStage("fresh") }).run(["check", "--format", format]);
  expect(stdout).toContain("fresh.sv");
  expect(stdout).not.toContain("old.sv");
});

const ODD = " ::notice::odd\r\n::notice::odd ##[group]odd ##vso[odd] \u001b[2J\u009b\u202e\u2066\u2028";
const place = { ...port, file: ODD, source: ODD, message: ODD };
const odd = finding({
  ...place,
  module: ODD,
  subject: ODD,
  label: ODD,
  help: ODD,
  related: [place],
  parameters: { [ODD]: ODD },
  trace: { cycles: 1, signals: { [ODD]: ["1"] }, widths: { [ODD]: 1 }, steps: [{ ...place, cycle: 0 }] },
});

test.each(FORMATS)("text from a source stays text in the %s format", async (format) => {
  const text = await formatReport(report(Array(11).fill(odd)), format, new Chalk({ level: 0 }), {
    tell() {},
    showChecks: true,
  });
  expect(text).toContain("odd");
  expect(text).not.toMatch(/^\s*::notice|##\[group|##vso\[/m);
  expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2066\u2028]/u);
});

test("JSON loses nothing by it", () => {
  expect(JSON.parse(formatJson(report([odd])))).toEqual(report([odd]));
});

test.each(["a |-> ##[1:3] b", "##[MIN:MAX] ##[*] ##[N-1:$]", "pkg::name"])("%s is shown as written", (source) => {
  expect(printable(source)).toBe(source);
});
