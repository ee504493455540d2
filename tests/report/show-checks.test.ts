// `--show-checks` and the summary, through the binary.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { faultyStage } from "../support/designs.js";
import { createProject } from "../support/project.js";
import { SCALER } from "../support/reports.js";

const GLUE = "module glue (input a, output y);\n  assign y = a;\nendmodule\n";

test("the summary counts the modules with no check, and the flag names them", () => {
  const project = createProject({ "glue.sv": GLUE, "stage.sv": faultyStage("stage") });
  expect(project.run(["check"]).stdout).toMatch(/1 module had no check at all\. See `--show-checks`\.\n$/);
  const { stdout, status } = project.run(["check", "--show-checks"]);
  expect(stdout).toContain("Modules with no check:\n  glue  glue.sv:1\n");
  expect(status).toBe(1);
});

test("the page on the command line shows what the flag prints", () => {
  const page = readFileSync(packagePath("docs", "cli.md"), "utf8");
  const example = /```text\n(module scaler [^]*?)```/.exec(page)![1];
  expect(createProject({ "scaler.sv": SCALER }).run(["check", "--show-checks"]).stdout).toContain(example);
});

test("merged shards give the results, the list and the summary of a whole run", () => {
  const rules = "rules:\n  starvation: off\n";
  const project = createProject({ ".hdltimingrc": rules, "glue.sv": GLUE, "scaler.sv": SCALER });
  for (const at of [1, 2]) project.run(["check", "--shard", `${at}/2`, "--format", "json", "--output", `${at}.json`]);
  for (const flags of [["--format", "json"], ["--show-checks"]])
    expect(project.run(["merge", "1.json", "2.json", ...flags])).toEqual(
      project.run(["check", "--no-cache", ...flags]),
    );
  expect(project.run(["merge", "1.json", "2.json"]).stdout.split("\n").slice(3)).toEqual([
    "1 proof rests on a guess; 1 module had no check at all.",
    "No checked configuration reaches 1 branch: `ifdef BYPASS at scaler.sv:9.",
    "Rules that are off: starvation. See `--show-checks`.",
    "",
  ]);
});

test.each(["json", "html", "sarif", "github", "gitlab"])("the flag leaves the %s format as it is", (format) => {
  const project = createProject({ "glue.sv": GLUE });
  const { stdout, stderr } = project.run(["check", "--format", format, "--show-checks"]);
  expect(stdout).toBe(project.run(["check", "--format", format]).stdout);
  expect(stderr.includes("has no place for `--show-checks`")).toBe(!["json", "html"].includes(format));
});

test("`merge` takes nothing from a shard's own report, so one that lacks keys does no harm", () => {
  const project = createProject({ "glue.sv": GLUE, "stage.sv": faultyStage("stage") });
  project.run(["check", "--shard", "1/1", "--format", "json", "--output", "1.json"]);
  const { shard } = JSON.parse(readFileSync(project.path("1.json"), "utf8"));
  project.write({ "1.json": JSON.stringify({ version: 1, findings: [], modules: [{ name: "stage" }], shard }) });
  expect(project.run(["merge", "1.json", "--show-checks"])).toEqual(project.run(["check", "--show-checks"]));
});
