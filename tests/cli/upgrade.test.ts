// An upgrade must stop no commit. The first release wrote the config, the baseline and `delay`'s contract in
// `first-release/`.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import { baselineText, readBaseline } from "../../src/check/baseline-file.js";
import type { Report } from "../../src/check/result.js";
import { DiskTree } from "../../src/source/disk-tree.js";
import { packagePath } from "../../src/source/package-root.js";
import { runStep } from "../support/action.js";
import { faultyStage, stage } from "../support/designs.js";
import { createRepository, type Project } from "../support/project.js";

const FILE = ".hdltiming-baseline.json";
const ALL = RULES.map(({ id }) => id).sort();
const textOf = (project: Project) => fs.readFileSync(project.path(FILE), "utf8");
const baselineOf = (project: Project) => readBaseline(new DiskTree(project.root), FILE)!;

function check(project: Project, ...args: string[]) {
  const { status, stdout } = project.run(["check", "--fail-on", "warning", "--format", "json", ...args]);
  return { status, ...(JSON.parse(stdout) as Report) };
}

describe("what the first release wrote", () => {
  const folder = packagePath("tests", "cli", "first-release");
  const files = Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(`${folder}/${name}`)]));

  test("still passes, and each entry still finds its finding", () => {
    const { status, findings, suppressed, fixed, modules } = check(createRepository(files));
    expect({ status, findings, fixed }).toEqual({ status: 0, findings: [], fixed: undefined });
    expect(suppressed).toMatchObject([{ module: "stage" }, { module: "sweep" }]);
    expect(modules.find(({ name }) => name === "delay")?.checks.proved).toBeGreaterThan(0);
  });

  test("still stops a new finding of an old rule", () => {
    const { status, findings } = check(createRepository({ ...files, "new.sv": faultyStage("fresh") }));
    expect([status, findings]).toMatchObject([1, [{ module: "fresh", level: "error" }]]);
  });

  test("covers 29 rules, which all still exist, and stays of version 1 when it is pruned", () => {
    const project = createRepository({ ...files, "stage.sv": stage() });
    expect(project.run(["baseline", "--prune"]).stdout).toContain("Dropped 1 entry");
    expect(textOf(project)).toBe(files[FILE].toString().replace(/.*"stage".*\n/, ""));
    expect(baselineOf(project).rules).toHaveLength(29);
    expect(ALL).toEqual(expect.arrayContaining([...baselineOf(project).rules]));
  });
});

describe("a rule that the baseline does not cover", () => {
  const older = ALL.filter((id) => id !== "value-unstable");
  const upgraded = (rules = older) =>
    createRepository({
      "a.sv": faultyStage("a"),
      "b.sv": faultyStage("b"),
      [FILE]: baselineText({ rules, entries: [] }),
    });

  test("is shown with the command that records it, and fails nothing", () => {
    const project = upgraded();
    const note = { level: "note", fullLevel: "error", help: expect.stringContaining("`hdltiming baseline`") };
    expect(check(project)).toMatchObject({ status: 0, findings: [note, note] });
    project.git("add", ".");
    expect(check(project, "--staged")).toMatchObject({ status: 0, findings: [note, note] });
    expect(runStep("Check", project, { "fail-on": "warning" })).toMatchObject({
      stdout: expect.stringContaining("::notice file=a.sv"),
      outputs: { status: "0" },
    });
  });

  test("fails nothing even at the level that the config gives it", () => {
    const project = upgraded().write({ ".hdltimingrc": "rules: { value-unstable: warning }" });
    expect(check(project)).toMatchObject({ status: 0, findings: [{ fullLevel: "warning" }, {}] });
  });

  test("counts where there is no baseline", () => {
    const project = upgraded();
    expect(check(project, "--no-baseline").status).toBe(1);
    fs.rmSync(project.path(FILE));
    expect(check(project).status).toBe(1);
  });

  test("counts once `baseline` has recorded it", () => {
    const project = upgraded();
    expect(project.run(["baseline"]).stdout).toContain("It now covers value-unstable.");
    expect(check(project)).toMatchObject({ status: 0, findings: [] });
    expect(check(project.write({ "c.sv": faultyStage("c") })).status).toBe(1);
  });

  test("is covered by `baseline` even if it has no finding, and a newer version's rules and entries are kept", () => {
    const entries = [{ module: "a", file: "a.sv", rule: "yet-to-come", subject: "m_tdata", statement: "0" }];
    const text = baselineText({ rules: [...older, "yet-to-come"], entries });
    const project = createRepository({ "a.sv": stage({ name: "a" }), [FILE]: text });
    project.run(["baseline"]);
    expect(baselineOf(project)).toEqual({ rules: [...ALL, "yet-to-come"], entries });
  });

  test.each([
    [["--prune"], ["a", "b"]],
    [["a.sv"], ["b"]],
    [["--top", "a"], ["b"]],
  ])("is not covered by `baseline %s`", (args, shown) => {
    const project = upgraded();
    expect(project.run(["baseline", ...args]).stdout).toContain("It does not cover value-unstable");
    expect(baselineOf(project).rules).toEqual(older);
    expect(check(project)).toMatchObject({ status: 0, findings: shown.map((module) => ({ module })) });
  });

  test("merges with a branch that adds the first entry and covers another rule", () => {
    const project = createRepository();
    const entry = { module: "a", file: "a.sv", rule: "undriven", subject: "x", statement: "0" };
    const commit = (rules: string[], entries: (typeof entry)[]) =>
      project.stage({ [FILE]: baselineText({ rules, entries }) }).commit();
    commit(["m"], []).git("checkout", "-b", "theirs");
    commit(["m", "z"], []).git("checkout", "main");
    commit(["a", "m"], [entry]).git("merge", "--no-edit", "theirs");
    expect(baselineOf(project)).toEqual({ rules: ["a", "m", "z"], entries: [entry] });
  });
});
