import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { faultyStage } from "../support/designs.js";
import { binary, createProject, type Project } from "../support/project.js";

const FILES = {
  "rtl/pipe.sv": faultyStage(),
  "rtl/pipe.timing.yaml": "version: 1\nmodules: {}\n",
  "all.f": "rtl/pipe.sv\n",
  ".hdltimingrc": "failOn: error\n",
};

function atTerminal(project: Project, args: string) {
  const command = `"${process.execPath}" "${binary}" ${args}`;
  const env = { ...process.env, NO_COLOR: "1" };
  return spawnSync("script", ["-qec", command, "/dev/null"], { cwd: project.root, encoding: "utf8", env });
}

test.each([
  ["check --output rtl/pipe.sv", "would overwrite `rtl/pipe.sv`"],
  ["export stage --output rtl/pipe.sv", "would overwrite `rtl/pipe.sv`"],
  ["graph stage --output rtl/pipe.timing.yaml", "would overwrite `rtl/pipe.timing.yaml`"],
  ["check --output all.f", "would overwrite `all.f`"],
  ["merge 1.json --output .hdltimingrc", "would overwrite `.hdltimingrc`"],
  ["check --format html --output rtl", "as in `--output rtl/report.html`"],
  ["graph stage --output new/", "as in `--output new/graph.svg`"],
  ["check --traces rtl/pipe.sv", "the traces need a folder"],
  ["graph stage --output stage.png", "`dot -Tpng`"],
  ["graph rtl/pipe.sv", "name a module, not its file: `stage`."],
  ["check --top gone.v", "name a module, not its file."],
  ["infer stage", "For a module, write `--top stage`."],
])("`%s` is refused with a remedy, and changes nothing", (args, message) => {
  const project = createProject(FILES);
  expect(project.run(args.split(" "))).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  for (const [name, text] of Object.entries(FILES)) expect(fs.readFileSync(project.path(name), "utf8")).toBe(text);
});

test("an exported checker, or an empty file, may be overwritten", () => {
  const project = createProject({ ...FILES, "checker.sv": "" });
  for (const name of ["first", "second"]) {
    expect(project.run(["export", "stage", "--name", name, "--output", "checker.sv"]).status).toBe(0);
    expect(fs.readFileSync(project.path("checker.sv"), "utf8")).toContain(`module ${name}`);
  }
});

test("a text report under another format's extension gets a warning", () => {
  const project = createProject(FILES);
  expect(project.run(["check", "--output", "a.html"]).stderr).toContain("add `--format html`");
  expect(project.run(["check", "--output", "a.json", "--format", "gitlab"]).stderr).not.toContain("warning:");
});

test.each([
  ["check --format html", "add `--output report.html`"],
  ["graph stage", "add `--output graph.svg`"],
])("`%s` does not fill a terminal with markup", (args, message) => {
  expect(atTerminal(createProject(FILES), args)).toMatchObject({ status: 2, stdout: expect.stringContaining(message) });
});

test("only a terminal is told of `explain` and `--traces`", () => {
  const project = createProject(FILES);
  expect(atTerminal(project, "check").stdout).toMatch(/`hdltiming explain [a-z-]+`[^]*--traces DIR/);
  expect(project.run(["check"])).toMatchObject({ stderr: "", stdout: expect.not.stringContaining("--traces") });
});

test("`graph` accepts `--effort`, but does not offer it", () => {
  const project = createProject(FILES);
  expect(project.run(["graph", "--help"]).stdout).not.toContain("--effort");
  expect(project.run(["graph", "stage", "--effort", "deep"]).status).toBe(0);
});
