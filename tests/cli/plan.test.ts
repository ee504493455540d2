import { existsSync, readFileSync, symlinkSync } from "node:fs";
import picomatch from "picomatch";
import { describe, expect, test } from "vitest";
import type { CheckOptions } from "../../src/cli/options.js";
import { planCheck } from "../../src/run/plan.js";
import { packagePath } from "../../src/source/package-root.js";
import { inputErrorOf } from "../support/input-error.js";
import { createProject, createRepository } from "../support/project.js";

function plan(cwd: string, paths: string[] = [], options: Partial<CheckOptions> = {}) {
  const { job, failOn } = planCheck(cwd, paths, { format: "text", effort: "quick", ...options });
  return { root: job.root, failOn, ...job.settings };
}

describe("the command line", () => {
  test("needs nothing", () => {
    const { root } = createProject();
    const empty = {
      baseline: ".hdltiming-baseline.json",
      exclude: [],
      libraries: [],
      includeDirs: [],
      rules: {},
      overrides: [],
      parameters: {},
    };
    expect(plan(root)).toEqual({ ...empty, root, failOn: "error", effort: "quick", defines: { SYNTHESIS: "1" } });
  });

  test("takes paths from the working directory, and through links", () => {
    const project = createRepository({ "rtl/a.v": "", "ip/b.v": "" });
    const link = createProject().path("link");
    symlinkSync(project.root, link);
    const planned = plan(project.path("rtl"), ["a.v", "../ip/", `${link}/ip/b.v`], { I: ["inc", ".."] });
    expect(planned).toMatchObject({ paths: ["rtl/a.v", "ip", "ip/b.v"], includeDirs: ["rtl/inc", "."] });
    expect(plan(project.root, ["."]).paths).toBeUndefined();
  });

  test("goes to another repository if all paths are there", () => {
    const here = createProject({ "a.v": "" });
    const there = createRepository({ "rtl/b.v": "", ".hdltimingrc": "failOn: never" });
    expect(plan(here.root, [there.path("rtl")])).toMatchObject({ root: there.root, paths: ["rtl"], failOn: "never" });
    expect(inputErrorOf(() => plan(here.root, ["a.v", there.root]))).toContain("lies outside");
  });

  test("wins over the config", () => {
    const { root } = createProject({ ".hdltimingrc": "failOn: never\ndefines: { A: 1 }\nincludeDirs: [late]" });
    const options = { failOn: "warning" as const, D: ["A=x=2", "B", "C="], I: ["early"], top: "t", G: ["W=N==1"] };
    expect(plan(root, [], options)).toMatchObject({
      failOn: "warning",
      defines: { A: "x=2", B: "1", C: "" },
      includeDirs: ["early", "late"],
      parameters: { W: "N==1" },
    });
  });

  test.each([
    [["fifo.sv"], {}, "`fifo.sv` does not exist. did you mean `fifo.v`?"],
    [[], { G: ["W=1"] }, "add `--top MODULE`."],
    [[], { G: ["W"], top: "t" }, "write `-G NAME=VALUE`."],
    [[], { D: ["=1"] }, "does not name a macro."],
    [[], { staged: true }, "`--staged` needs a git repository"],
    [[], { config: "none.yaml" }, "`none.yaml` does not exist."],
    [[], { config: "." }, "`.` is not a file."],
    [[], { config: "c.js" }, "`c.js` is a script"],
  ])("refuses %j with %j", (paths, options, expected) => {
    const { root } = createProject({ "fifo.v": "" });
    expect(inputErrorOf(() => plan(root, paths, options))).toContain(expected);
  });
});

describe("--staged", () => {
  test("reads the config from the index", () => {
    const project = createRepository({ ".hdltimingrc": "failOn: warning", "package.json": "{}" });
    project.write({ ".hdltimingrc": "failOn: never", "rtl/.hdltimingrc": "failOn: never" });
    expect(plan(project.path("rtl"), [], { staged: true }).failOn).toBe("warning");
    expect(plan(project.root, [], { staged: true, config: ".hdltimingrc" }).failOn).toBe("warning");
    expect(plan(project.root, [], { staged: true, config: "rtl/.hdltimingrc" }).failOn).toBe("never");
  });
});

describe("the config", () => {
  test.each([
    [".hdltimingrc", Buffer.from("\uFEFFfailOn: never\r\n", "utf16le")],
    [".hdltimingrc.json", '{\n\t"failOn": "never"\n}'],
    [".hdltimingrc.yml", "failOn: never"],
    [".config/hdltimingrc.yaml", "failOn: never"],
    ["package.json", '{ "name": "x", "hdltiming": { "failOn": "never" } }'],
  ])("is found in %s, above an unrelated package", (name, content) => {
    const project = createRepository({ [name]: content, "a/package.json": "{ broken", "a/b/package.json": "" });
    for (const staged of [false, true]) expect(plan(project.path("a/b"), [], { staged }).failOn).toBe("never");
  });

  test("is not looked for above the root", () => {
    const project = createProject({ ".hdltimingrc": "failOn: never" });
    project.git("init", "repository");
    expect(plan(project.path("repository")).failOn).toBe("error");
  });

  test("has its globs taken from its own folder", () => {
    const config =
      "exclude: ['*.v', sim, ./tb/, ../shared/*.v]\noverrides: [{ files: ['!a/*'], rules: { deadlock: off } }]";
    const project = createRepository({ "ip [1]/.hdltimingrc": `${config}\nincludeDirs: [../inc]` });
    const { exclude, includeDirs, overrides } = plan(project.path("ip [1]"));
    const inside = ["ip [1]/a.v", "ip [1]/sim/x/b.v", "ip [1]/tb/c.v", "shared/d.v"];
    const matches = picomatch(exclude);
    expect([...inside, "a.v", "ip 1/a.v", "ip [1]/rtl/a.v"].filter((path) => matches(path))).toEqual(inside);
    expect(includeDirs).toEqual(["inc"]);
    expect(overrides).toEqual([{ files: ["!ip \\[1\\]/a/*"], rules: { deadlock: "off" } }]);
  });

  test("turns defines into macro bodies", () => {
    const { root } = createProject({ ".hdltimingrc": "defines: { SYNTHESIS: false, A: true, B: 0, C: 8'hff, D: }" });
    expect(plan(root).defines).toEqual({ A: "1", B: "0", C: "8'hff", D: "" });
  });

  test("names the line of a mistake in package.json", () => {
    const { root } = createProject({ "package.json": '{\n  "hdltiming": {\n    "failon": "never"\n  }\n}' });
    expect(inputErrorOf(() => plan(root))).toBe("package.json:3: unknown key `failon`. did you mean `failOn`?");
  });

  test("may be a copy of the shipped example", () => {
    const { root } = createProject({ ".hdltimingrc": readFileSync(packagePath(".hdltimingrc.example")) });
    expect(plan(root).rules).toEqual({ "valid-dropped": "error" });
  });

  test("runs none of the repository's code", () => {
    const script = 'require("node:fs").writeFileSync("ran", "");';
    const project = createRepository({
      ".config/config.js": script,
      ".hdltimingrc.cjs": script,
      "hdltiming.config.js": script,
    });
    expect(project.run(["check"]).status).toBe(0);
    project.write({ ".hdltimingrc": "$import: hdltiming.config.js" });
    expect(project.run(["check"]).stderr).toContain("unknown key `$import`");
    expect(existsSync(project.path("ran"))).toBe(false);
  });
});
