import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { check, CheckError } from "../../src/api/api.js";
import { packagePath } from "../../src/source/package-root.js";
import { faultyStage, stage } from "../support/designs.js";
import { createProject, createRepository } from "../support/project.js";

const BUILT = JSON.stringify(pathToFileURL(packagePath("dist", "api.js")));
const modulesOf = async (options) => (await check(options)).findings.map((finding) => finding.module);

test("gives what `--format json` prints", async () => {
  const project = createProject({ "rtl/stage.sv": faultyStage() });
  const report = await check({ cwd: project.root });
  expect(report.findings).toHaveLength(1);
  expect(report).toStrictEqual(JSON.parse(project.run(["check", "--format", "json"]).stdout));
});

test("narrows to paths, or to a change, in calls that overlap", async () => {
  const project = createRepository({ "rtl/old.sv": faultyStage("old") }).commit();
  const cwd = project.root;
  expect(await modulesOf({ cwd, staged: true })).toEqual([]);
  project.stage({ "fresh.sv": faultyStage("fresh") });
  const calls = [
    { cwd: project.path("rtl"), paths: ["old.sv"] },
    { cwd, staged: true },
    { cwd, since: "HEAD" },
  ];
  expect(await Promise.all(calls.map(modulesOf))).toEqual([["old"], ["fresh"], ["fresh"]]);
});

test("passes on macros, include folders and parameters", async () => {
  const load = "P == `Q + `R ? s_tvalid : s_tready";
  const source = `\`include "r.svh"\n${stage({ parameters: "parameter P = 0", load })}`;
  const cwd = createProject({ "stage.sv": source, "a/r.svh": "`define R 1", "b/r.svh": "`define R 2" }).root;
  const options = { cwd, top: "stage", parameters: { P: 5 }, defines: { Q: 3 } };
  expect(await modulesOf({ ...options, includeDirs: ["a"] })).toEqual([]);
  expect(await modulesOf({ ...options, includeDirs: ["b"] })).toEqual(["stage"]);
});

test("takes file lists and libraries", async () => {
  const cwd = createProject({
    "rtl/a.sv": faultyStage("a"),
    "rtl/b.sv": faultyStage("b"),
    "rtl/c.sv": faultyStage("c"),
    "rtl/a.f": "rtl/a.sv",
    "rtl/b.f": "b.sv",
  }).root;
  expect(await modulesOf({ cwd, filelists: ["rtl/a.f"], relativeFilelists: ["rtl/b.f"] })).toEqual(["a", "b"]);
  expect(await modulesOf({ cwd, libraryFiles: ["rtl/a.sv"] })).toEqual(["b", "c"]);
});

test("hands warnings to the caller", async () => {
  const cwd = createRepository({ ".hdltimingrc": "filelists: [a.f]", "a.f": "a.sv\ngone.sv\n", "a.sv": stage() }).root;
  const warnings: string[] = [];
  await check({ cwd, staged: true, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringMatching(/^a\.f:2: .*gone\.sv/)]);
});

test.each([
  [".hdltimingrc", "failOn: error\nexclud: []\n"],
  ["a.timing.yaml", "version: 1\nmodulez: {}\nmodules: {}\n"],
])("rejects a bad %s with its place and a remedy", async (file, text) => {
  const cwd = createProject({ [file]: text, "a.sv": stage() }).root;
  const error = await check({ cwd }).catch((error) => error);
  expect(error).toBeInstanceOf(CheckError);
  expect(error).toMatchObject({
    name: "CheckError",
    file,
    line: 2,
    column: 1,
    remedy: expect.stringContaining("mean"),
  });
});

test.each([
  [{ path: ["rtl"] }, "`paths`"],
  [{ paths: "rtl" }, "an array of strings"],
  [{ effort: "hard" }, "`quick` or `deep`"],
  [{ defines: ["A"] }, "an object"],
  [{ cwd: "no such folder" }, "a folder"],
  [{ changed: true, staged: true }, "leave one"],
  ["rtl", "check({"],
])("rejects the options %j", async (options, remedy) => {
  await expect(check(options)).rejects.toMatchObject({ name: "CheckError", remedy: expect.stringContaining(remedy) });
});

test("works in a worker thread, prints nothing, sets no exit status and runs no config", () => {
  const project = createProject({
    "stage.sv": faultyStage(),
    ".hdltimingrc": "rules: { value-unstable: warning }",
    ".config/config.cjs": 'require("node:fs").writeFileSync("ran", "")',
    "main.mjs": `
      import { isMainThread, Worker } from "node:worker_threads";
      import { check } from ${BUILT};
      if (isMainThread) new Worker(new URL(import.meta.url));
      console.log((await check()).findings[0].level);`,
  });
  const run = spawnSync(process.execPath, ["main.mjs"], { cwd: project.root, encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stdout: "warning\nwarning\n", stderr: "" });
  expect(fs.existsSync(project.path("ran"))).toBe(false);
});
