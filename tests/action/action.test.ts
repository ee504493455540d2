import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { action, runStep } from "../support/action.js";
import { faultyStage, stage } from "../support/designs.js";
import { createRepository } from "../support/project.js";
import { sarifErrors } from "../support/sarif.js";

const SOURCES = { "my rtl/bad.sv": faultyStage("bad"), "my rtl/good.sv": stage({ name: "good" }) };

test("a hazard fails the step, is annotated, and is left for the upload outside the checkout", () => {
  const project = createRepository(SOURCES).commit();
  const inputs = { "upload-sarif": "true", "working-directory": "my rtl" };
  const { status, stdout, outputs } = runStep("Check", project, inputs);
  expect({ code: status, ...outputs }).toMatchObject({ code: 1, status: "1", upload: "true", root: project.root });
  expect(stdout).toMatch(/^::error file=my rtl\/bad.sv,/m);
  expect(stdout).toContain("Found 1 error.");
  const log = JSON.parse(fs.readFileSync(outputs["sarif-file"], "utf8"));
  expect([sarifErrors(log), log.runs[0].results.length]).toEqual([[], 1]);
  expect(project.git("status", "--porcelain")).toBe("");
});

test("takes paths one a line, and can neither fail nor annotate", () => {
  const inputs = { paths: "my rtl/bad.sv\n  my rtl/good.sv\n", "fail-on": "never", annotate: "false" };
  const { status, stdout, outputs } = runStep("Check", createRepository(SOURCES), inputs);
  expect([status, outputs.upload]).toEqual([0, "false"]);
  expect(stdout).toMatch(/^error\[value-unstable\][^]*Modules: 2 analysed/);
});

test("a run of the changes alone is not uploaded", () => {
  const project = createRepository(SOURCES).commit();
  project.stage({ "new.sv": stage() }).commit();
  const { status, stdout, outputs } = runStep("Check", project, { since: "HEAD~1", "upload-sarif": "true" });
  expect([status, outputs.upload]).toEqual([0, "false"]);
  expect(stdout).toMatch(/Modules: 1 analysed[^]*Nothing is uploaded/);
});

test.each([
  [{ "fail-on": "sometimes" }, "the input `fail-on` cannot be `sometimes`"],
  [{ paths: "$(echo rtl)" }, "`$(echo rtl)` does not exist"],
])("%j gives 2, and no upload", (inputs, cause) => {
  const { status, stderr, outputs } = runStep("Check", createRepository(SOURCES), {
    ...inputs,
    "upload-sarif": "true",
  });
  expect([status, outputs]).toEqual([2, { status: "2" }]);
  expect(stderr).toContain(cause);
});

test("HDLTIMING_DEBUG=1 shows the stack, as the message of a failure promises", () => {
  vi.stubEnv("HDLTIMING_DEBUG", "1");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(runStep("Check", createRepository(SOURCES), { "fail-on": "sometimes" }).stderr).toMatch(/^\s+at /m);
});

test("no script holds an expression, and every input is passed on", () => {
  for (const step of action.runs.steps) expect(step.run ?? "").not.toContain("${{");
  for (const name of Object.keys(action.inputs)) expect(JSON.stringify(action.runs)).toContain(`inputs.${name} `);
});
