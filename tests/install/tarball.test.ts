import { expect, test } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { runStep } from "../support/action.js";
import { faultyStage } from "../support/designs.js";
import { createProject } from "../support/project.js";
import { expectToFindHazard, snapshot, succeed } from "./support.js";

const CONSUMER = `
import { check, CheckError, type CheckOptions, type Finding, type Level, type Report } from "hdltiming";

const options: CheckOptions = { paths: ["stage.sv"], effort: "quick", defines: { FPGA: 1 } };
const report: Report = await check(options);
const finding: Finding = report.findings[0];
const level: Level = finding.level;
// @ts-expect-error: a line is a number, and not \`any\`
finding.related[0].line satisfies string;
// @ts-expect-error: there is no such effort
const error: unknown = await check({ effort: "hard" }).catch((error: unknown) => error);
console.log(level, finding.rule, error instanceof CheckError && error.remedy);
`;

test("the tarball installs in under 40 MB, with its binary, its typed API and its contracts", () => {
  const source = snapshot();
  const tarball = source.path(succeed(source.root, "npm", "pack").trim());
  const user = createProject({ "package.json": '{ "type": "module" }', "stage.sv": faultyStage(), "use.ts": CONSUMER });
  succeed(user.root, "npm", "install", tarball);
  expect(parseInt(succeed(user.root, "du", "-sk", "node_modules")) * 1024).toBeLessThan(40e6);
  expectToFindHazard(user.path("node_modules/.bin/hdltiming"));

  const tsc = packagePath("node_modules/typescript/bin/tsc");
  succeed(user.root, "node", tsc, "--strict", "--module", "nodenext", "--skipDefaultLibCheck", "use.ts");
  expect(succeed(user.root, "node", "use.js")).toBe("error value-unstable give it `quick` or `deep`.\n");
  for (const file of ["package.json", "bin/hdltiming.js", "contracts/schemas/config.schema.json"]) {
    expect(succeed(user.root, "node", "-p", `require.resolve("hdltiming/${file}")`)).toContain(user.root);
  }
});

test("the action builds itself, whatever npm files the checked repository has", () => {
  const folder = snapshot().root;
  const project = createProject({
    "stage.sv": faultyStage(),
    "package.json": '{ "scripts": { "preinstall": "exit 1", "prepare": "exit 1" } }',
    ".npmrc": "dry-run=true",
  });
  expect(runStep("Build hdltiming", project, {}, folder)).toMatchObject({ status: 0 });
  expect(runStep("Check", project, {}, folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error /),
  });
});
