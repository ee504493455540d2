import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ruleCatalogue } from "../../src/check/catalogue.js";
import { packageVersion } from "../../src/cli/version.js";
import { binary, createProject, createRepository, Project } from "../support/project.js";
import { sarifErrors } from "../support/sarif.js";

test("prints its version and its help", () => {
  const project = createProject();
  expect(project.run(["--version"])).toMatchObject({ status: 0, stdout: `${packageVersion()}\n` });
  expect(project.run(["check", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--staged") });
});

test.each([
  [[], "Usage: hdltiming"],
  [["chek"], "Did you mean check?"],
  [["check", "--stagd"], "Did you mean --staged?"],
  [["check", "--format", "xml"], "text, json, sarif"],
  [["check", "gone.v"], "`gone.v` does not exist."],
  [["check", "-GW=8"], "add `--top MODULE`."],
  [["check", "-D1X", "-DY=1", "-Iinc"], "`-D 1X` does not name a macro."],
  [["check", "--output", "."], "`.` cannot be written"],
  [["explain", "valid-droped"], "did you mean `valid-dropped`?"],
])("exits with 2 on %j", (args, message) => {
  const { status, stdout, stderr } = createProject().run(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("shows where a config is wrong, and the stack only on request", () => {
  const project = createProject({ ".hdltimingrc": "rules:\n  valid-droped: off\n" });
  expect(project.run(["check"]).stderr.split("\n")).toEqual([
    "error: unknown key `valid-droped` in `rules`.",
    " --> .hdltimingrc:2:3",
    "2 |   valid-droped: off",
    "  |   ^^^^^^^^^^^^",
    "help: did you mean `valid-dropped`?",
    "",
  ]);
  expect(project.run(["check"], { env: { HDLTIMING_DEBUG: "1" } }).stderr).toMatch(/^\s+at /m);
});

test("gives an empty report in each format when no source is staged", () => {
  const project = createRepository({ "notes.md": "" }).write({ "unstaged.v": "module m; endmodule" });
  const check = (format: string) => project.run(["check", "--staged", "--no-cache", "--format", format]);
  expect(check("text")).toEqual({ status: 0, stdout: "No modules to check.\n", stderr: "" });
  expect(JSON.parse(check("json").stdout)).toEqual({ version: 1, findings: [], modules: [] });
  expect(sarifErrors(JSON.parse(check("sarif").stdout))).toEqual([]);
});

test("writes --output without colour, into a new folder", () => {
  const project = createProject({ "rtl/m.v": "module m; endmodule" });
  const run = project.run(["check", "--output", "out/report.txt"], { cwd: "rtl", env: { FORCE_COLOR: "1" } });
  expect(run).toMatchObject({ status: 0, stdout: "", stderr: expect.stringContaining("\u001b[") });
  expect(readFileSync(project.path("rtl/out/report.txt"), "utf8")).toMatch(/^No findings\.\n/);
});

test("explains every rule, and its config takes each one's name", () => {
  const rules = ruleCatalogue();
  const project = createProject({ ".hdltimingrc": `rules: { ${rules.map(({ id }) => `${id}: off`).join(", ")} }` });
  const list = project.run(["explain"]).stdout;
  for (const { id, summary } of rules)
    expect(list.split("\n").find((row) => row.startsWith(`${id} `))).toContain(summary);
  expect(project.run(["explain", rules[0].id]).stdout.trim()).toBe(rules[0].page.trim());
  expect(project.run(["check"])).toMatchObject({ status: 0, stderr: "" });
});

const MANY_MODULES = 1500;

function checkManyModules(project: Project) {
  project.write({ "many.v": Array.from({ length: MANY_MODULES }, (_, n) => `module m${n}; endmodule\n`).join("") });
  return spawn(process.execPath, [binary, "check", "--format", "json"], { cwd: project.root });
}

test("sends a report that is larger than a pipe whole", async () => {
  const output = Buffer.concat(await checkManyModules(createProject()).stdout.toArray());
  expect(JSON.parse(output.toString()).modules).toHaveLength(MANY_MODULES);
});

test("is quiet when its reader has left", async () => {
  const child = checkManyModules(createProject());
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect({ status, errors }).toEqual({ status: 0, errors: [] });
});

test("says so when it has not been built", async () => {
  const project = createProject({ "bin/hdltiming.cjs": readFileSync(binary) });
  const child = spawn(process.execPath, [project.path("bin/hdltiming.cjs")]);
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect(status).toBe(2);
  expect(errors.join("")).toContain("has not been built");
});
