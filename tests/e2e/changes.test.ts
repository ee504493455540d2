// `--staged`, `--since` and `--changed` in the situations that git brings, with real commits through a hook.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { contractFor, faultyStage, stage, wrapper } from "../support/designs.js";
import { binary, createProject, createRepository, type Files, type Project } from "../support/project.js";

const DESIGN = { "rtl/stage.sv": stage(), "rtl/top.sv": wrapper("top", "stage"), "rtl/old.sv": faultyStage("old") };
const BLOCKED = { passed: false, found: ["value-unstable stage"], modules: ["stage", "top"] };
const FAULT = { "rtl/stage.sv": faultyStage() };
const EDIT = { "rtl/stage.sv": `// edited\n${stage()}` };

const legacy = (files: Files = {}) => createRepository({ ...DESIGN, ...files }).commit();

function summary(passed: boolean, json: string) {
  const { findings, modules } = JSON.parse(json) as Report;
  return {
    passed,
    found: findings.map(({ rule, module }) => `${rule} ${module}`),
    modules: modules.map(({ name }) => name).sort(),
  };
}

/** Runs a git command with the check as its pre-commit hook. */
function hooked(project: Project, ...args: string[]) {
  const hooks = createProject();
  const command = `"${process.execPath}" "${binary}" check --staged --format json --output "${hooks.path("report")}"`;
  fs.writeFileSync(hooks.path("pre-commit"), `#!/bin/sh\n${command}\n`, { mode: 0o755 });
  let passed = true;
  try {
    project.git("-c", `core.hooksPath=${hooks.root}`, ...args);
  } catch {
    passed = false;
  }
  return summary(passed, fs.readFileSync(hooks.path("report"), "utf8"));
}
const commit = (project: Project, ...args: string[]) => hooked(project, "commit", "-m", "Change", ...args);

function check(project: Project, args: string[], cwd = "") {
  const { status, stdout, stderr } = project.run(["check", "--format", "json", ...args], { cwd });
  expect(stderr).toBe("");
  return summary(status === 0, stdout);
}

describe("a commit", () => {
  test("is judged on the staged part of a file", () => {
    expect(commit(legacy().stage(FAULT).write(EDIT))).toEqual(BLOCKED);
    expect(commit(legacy().stage(EDIT).write(FAULT))).toEqual({ ...BLOCKED, passed: true, found: [] });
  });

  test("with -a is judged on the disk", () => {
    expect(commit(legacy().write(FAULT), "-a")).toEqual(BLOCKED);
  });

  test("of a path leaves out what else is staged", () => {
    const project = legacy()
      .stage(FAULT)
      .write({ "rtl/top.sv": `// edited\n${wrapper("top", "stage")}` });
    expect(commit(project, "rtl/top.sv")).toEqual({ passed: true, found: [], modules: ["top"] });
    expect(commit(project, "rtl/stage.sv")).toEqual(BLOCKED);
  });

  test("that is the first is checked whole", () => {
    expect(commit(createRepository(DESIGN))).toEqual({
      passed: false,
      found: ["value-unstable old"],
      modules: ["old", "stage", "top"],
    });
  });

  test("that renames a file, to a name with spaces and accents", () => {
    const project = legacy();
    project.git("mv", "rtl/stage.sv", "rtl/étage à un.sv");
    expect(commit(project)).toEqual({ ...BLOCKED, passed: true, found: [] });
    expect(commit(project.stage({ "rtl/étage à un.sv": faultyStage() }))).toEqual(BLOCKED);
  });

  test("that deletes a module reports on its users", () => {
    const project = legacy();
    project.git("rm", "rtl/stage.sv");
    expect(commit(project)).toMatchObject({ found: expect.arrayContaining(["not-analysed top"]), modules: ["top"] });
  });

  const configured = (load: string) => ({ "rtl/stage.sv": stage({ load }) });
  test.each([
    [
      "package",
      configured("p::EAGER ? s_tvalid : s_tready"),
      "p.sv",
      (n: number) => `package p; localparam EAGER = ${n}; endpackage`,
    ],
    [
      "include",
      { "rtl/stage.sv": `\`include "p.inc"${stage({ load: "EAGER ? s_tvalid : s_tready" })}` },
      "inc/p.inc",
      (n: number) => `localparam EAGER = ${n};`,
    ],
    [
      "contract",
      { "rtl/stage.sv": stage({ parameters: "EAGER = 0", load: "EAGER ? s_tvalid : s_tready" }) },
      "p.timing.yaml",
      (n: number) => contractFor("stage", `params: { EAGER: ${n} }`),
    ],
    [
      "define in the config",
      configured("`EAGER ? s_tvalid : s_tready"),
      ".hdltimingrc",
      (n: number) => `defines: { EAGER: ${n} }`,
    ],
  ])("of only a %s reports on what uses it", (_, files, path, text) => {
    expect(commit(legacy({ ...files, [path]: text(0) }).stage({ [path]: text(1) }))).toEqual(BLOCKED);
  });

  test("of only the config reports on the files that it makes stricter", () => {
    const lenient = { ".hdltimingrc": "overrides: [{ files: [rtl/old.sv], rules: { value-unstable: off } }]" };
    const old = { passed: false, found: ["value-unstable old"], modules: ["old"] };
    expect(commit(legacy(lenient).stage({ ".hdltimingrc": "{}" }))).toEqual(old);
    expect(commit(legacy({ ".hdltimingrc": "exclude: [rtl/old.sv]" }).stage({ ".hdltimingrc": "{}" }))).toEqual(old);
    expect(commit(legacy().stage(lenient))).toEqual({ passed: true, found: [], modules: [] });
  });

  test("of only a file list reports on the files that join it, and names one that is missing", () => {
    const project = legacy({ ".hdltimingrc": "filelists: [all.f]", "all.f": "rtl/stage.sv\nrtl/top.sv\n" });
    project.stage({ "all.f": "rtl/stage.sv\nrtl/old.sv\nrtl/top.sv\nrtl/made.sv\n" });
    expect(commit(project)).toEqual({ passed: false, found: ["value-unstable old"], modules: ["old"] });
    expect(project.run(["check", "--staged"]).stderr).toMatch(/^warning: all.f:4: .*made.sv/);
  });

  test("that drops a baseline entry is stopped while its hazard lives", () => {
    const project = legacy();
    project.run(["baseline"]);
    project.git("add", ".");
    expect(commit(project)).toEqual({ passed: true, found: [], modules: [] });
    expect(check(project, ["--no-baseline"]).found).toEqual(["value-unstable old"]);
    project.git("rm", ".hdltiming-baseline.json");
    expect(commit(project)).toEqual({ passed: false, found: ["value-unstable old"], modules: ["old"] });
  });

  test("that resolves a merge is checked, and the other parent's latency is no news", () => {
    const delay = (stages: string) => ({
      "delay.sv": `module delay (input clk, input [7:0] x, output logic [7:0] y);\n  logic [7:0] q;\n  always_ff @(posedge clk) begin q <= x; y <= ${stages}; end\nendmodule`,
    });
    const project = legacy(delay("x"));
    project.git("checkout", "-b", "side");
    expect(commit(project.stage({ ...EDIT, ...delay("q") }))).toMatchObject({
      passed: true,
      found: ["latency-changed delay"],
    });
    project.git("checkout", "main");
    project.stage({ "rtl/stage.sv": `// otherwise\n${stage()}` }).commit();
    expect(() => project.git("merge", "side")).toThrow();
    expect(project.run(["check", "--staged"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("merge conflict"),
    });
    expect(commit(project.stage(FAULT))).toEqual({ ...BLOCKED, modules: ["delay", "stage", "top"] });
  });

  test("in a linked worktree", () => {
    const linked = createProject();
    legacy().git("worktree", "add", "--detach", linked.root);
    expect(commit(linked.stage(FAULT))).toEqual(BLOCKED);
  });

  test("that moves a submodule reports on what changed in it, and on its users", () => {
    const ip = createRepository({ "stage.sv": stage(), "old.sv": faultyStage("old") }).commit();
    const project = createRepository({ "top.sv": wrapper("top", "stage") });
    project.git("submodule", "add", ip.root, "ip");
    project.commit().write({ "ip/stage.sv": faultyStage() });
    expect(hooked(project, "-C", "ip", "commit", "-am", "Change")).toEqual({ ...BLOCKED, modules: ["stage"] });
    expect(check(project, ["--since", "HEAD"])).toEqual(BLOCKED);
    project.git("-C", "ip", "commit", "-am", "Change");
    project.git("add", "ip");
    expect(commit(project)).toEqual(BLOCKED);
  });
});

test("a run from a subfolder sees the whole change, and a path narrows the report", () => {
  const project = legacy({ "doc/notes.md": "" }).stage(FAULT);
  expect(check(project, ["--staged"], "doc")).toEqual(BLOCKED);
  expect(check(project, ["--since", "HEAD"], "doc")).toEqual(BLOCKED);
  expect(check(project, ["--staged", "top.sv", "old.sv"], "rtl")).toEqual({ ...BLOCKED, modules: ["top"] });
});

test("the working tree, the index and the stash stay as they are", () => {
  const project = legacy().write(EDIT);
  project.git("stash");
  project.stage(FAULT).write({ ...EDIT, "new.sv": "", "rtl/old.sv": DESIGN["rtl/old.sv"] });
  const state = () =>
    fs
      .readdirSync(project.root, { recursive: true, encoding: "utf8" })
      .filter((name) => fs.statSync(project.path(name)).isFile() && !name.includes("hdltiming-cache"))
      .map((name) => [
        name,
        fs.statSync(project.path(name)).mtimeMs,
        createHash("sha1")
          .update(fs.readFileSync(project.path(name)))
          .digest("hex"),
      ]);
  const before = state();
  for (const args of [["--staged"], ["--since", "HEAD"], ["--changed"]])
    expect(check(project, args).modules).toEqual(["stage", "top"]);
  expect(state()).toEqual(before);
});

describe("--since", () => {
  test("counts commits, edits and untracked files of this branch, but not what has landed on the other", () => {
    const project = legacy();
    project.git("branch", "side");
    project
      .stage({ "rtl/old.sv": stage({ name: "old" }) })
      .commit()
      .git("checkout", "side");
    project
      .stage(FAULT)
      .commit()
      .write({ "new.sv": stage({ name: "fresh" }) });
    expect(check(project, ["--since", "main"])).toEqual({ ...BLOCKED, modules: ["fresh", "stage", "top"] });
    expect(check(project, ["--since", "main", "--staged"])).toEqual(BLOCKED);
    expect(check(project.write(EDIT), ["--since", "main"]).found).toEqual([]);
  });

  test("tells how to deepen a shallow clone", () => {
    const origin = legacy();
    origin.git("branch", "side");
    origin.stage(EDIT).commit().git("checkout", "side");
    origin.stage(FAULT).commit();
    const clone = createProject();
    clone.git("clone", "--depth=1", `file://${origin.root}`, ".");
    const refused = { status: 2, stdout: "", stderr: expect.stringContaining("git fetch --unshallow") };
    for (const ref of ["HEAD~1", "origin/main"]) expect(clone.run(["check", "--since", ref])).toMatchObject(refused);
    clone.git("fetch", "--depth=1", "origin", "main:refs/remotes/origin/main");
    expect(clone.run(["check", "--since", "origin/main"])).toMatchObject(refused);
    clone.git("fetch", "--unshallow");
    expect(check(clone, ["--since", "origin/main"])).toEqual(BLOCKED);
  });

  test.each(["mian", "--output=x", ""])("refuses `%s`", (ref) => {
    expect(legacy().run(["check", `--since=${ref}`])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("git knows no commit"),
    });
  });
});

describe("--changed", () => {
  test("takes files as changed that are not, with their users", () => {
    expect(check(legacy(FAULT), ["--changed", "rtl/stage.sv"])).toEqual(BLOCKED);
    expect(check(legacy().write(FAULT), ["--changed", "rtl/stage.sv"])).toEqual(BLOCKED);
  });

  test("adds what is staged, and leaves out an untracked user", () => {
    expect(
      check(
        legacy()
          .stage(FAULT)
          .write({ "draft.sv": wrapper("draft", "stage") }),
        ["--changed"],
      ),
    ).toEqual(BLOCKED);
  });
});
