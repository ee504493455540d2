import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { expect, test } from "vitest";
import { CONFIG_NAME, isScript, SEARCH_PLACES } from "../../src/run/config-search.js";
import { packagePath } from "../../src/source/package-root.js";
import { faultyStage } from "../support/designs.js";
import { createProject } from "../support/project.js";

test.each(["main", "analysis-worker"])("V8 takes the bytecode of %s", (program) => {
  const { load } = createRequire(import.meta.url)(packagePath("dist", "launch.cjs"));
  expect(load(program).script.cachedDataRejected).toBe(false);
});

test("the command needs no installed library, and gives the same report with refused or missing bytecode", () => {
  const copy = createProject({});
  for (const part of ["bin", "dist", "contracts", "package.json"])
    cpSync(packagePath(part), copy.path(part), { recursive: true });
  const user = createProject({ "stage.sv": faultyStage(), ".hdltimingrc": "exclude: [sim]\n" });
  const check = () =>
    spawnSync(process.execPath, [copy.path("bin/hdltiming.js"), "check", "--no-cache"], {
      cwd: user.root,
      encoding: "utf8",
    });
  const { status, stdout, stderr } = check();
  const usual = { status, stdout, stderr };
  expect(usual).toMatchObject({ status: 1, stderr: "", stdout: expect.stringContaining("value-unstable") });

  const bytecode = readdirSync(copy.path("dist")).filter((name) => name.endsWith(".bytecode"));
  expect(bytecode).toHaveLength(2);
  for (const name of bytecode) writeFileSync(copy.path(`dist/${name}`), "of another version of V8 ".repeat(9));
  expect(check()).toMatchObject(usual);
  for (const name of bytecode) rmSync(copy.path(`dist/${name}`));
  expect(check()).toMatchObject(usual);
});

test("the licence of each bundled library ships", () => {
  const { dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const licences = readFileSync(packagePath("dist", "LICENSES.txt"), "utf8");
  // The others are loaded from node_modules, where they have their own.
  const bundled = Object.keys(dependencies).filter((name) => !/^(@dagrejs\/|vscode-)/.test(name));
  for (const name of bundled) expect(licences).toContain(`== ${name} `);
});

test("a config is looked for in cosmiconfig's own places", () => {
  expect(SEARCH_PLACES).toEqual(getDefaultSearchPlaces(CONFIG_NAME).filter((place) => !isScript(place)));
});

test("the report's script carries the licence of its library", () => {
  expect(readFileSync(packagePath("dist", "page.js"), "utf8")).toContain("== wavedrom ");
});
