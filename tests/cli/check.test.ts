// Real findings, through the built binary.
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { edited } from "../support/analyse.js";
import { contractFor, faultyStage, stage, wrapper } from "../support/designs.js";
import { createProject, createRepository, type Project } from "../support/project.js";
import { sarifErrors } from "../support/sarif.js";

function check(project: Project, ...args: string[]) {
  const { status, stdout, stderr } = project.run(["check", "--format", "json", ...args]);
  expect(stderr).toBe("");
  const { findings, modules } = JSON.parse(stdout) as Report;
  return {
    status,
    found: findings.map(({ rule, module }) => `${rule} ${module}`),
    modules: modules.map(({ name }) => name),
  };
}

const FAULTY = { status: 1, found: ["value-unstable stage"] };
const CLEAN = { status: 0, found: [] };

describe("--staged", () => {
  test("finds a staged fault that the working tree has mended", () => {
    const project = createRepository({ "stage.sv": faultyStage() }).write({ "stage.sv": stage() });
    expect(check(project, "--staged")).toMatchObject(FAULTY);
    expect(check(project)).toMatchObject(CLEAN);
  });

  test("takes includes and contracts from the index too, and reports on staged files only", () => {
    const project = createRepository({ "load.vh": "`define LOAD s_tready\n", "old.sv": faultyStage("old") })
      .commit()
      .stage({ "stage.sv": `\`include "load.vh"\n${stage({ load: "`LOAD" })}` })
      .write({ "load.vh": "`define LOAD s_tvalid\n", "stage.timing.yaml": "not: [a contract" });
    expect(check(project, "--staged")).toEqual({ ...CLEAN, modules: ["stage"] });
  });
});

test("--top picks one hierarchy, and -G its parameters", () => {
  const project = createProject({
    "stage.sv": stage({ parameters: "EAGER = 0", load: "EAGER ? s_tvalid : s_tready" }),
    "top.sv": edited(wrapper("top", "stage #(MODE)"), "module top", "module top #(MODE = 0)"),
    "other.sv": faultyStage("other"),
  });
  expect(check(project, "--top", "top")).toEqual({ ...CLEAN, modules: ["stage", "top"] });
  expect(check(project, "--top", "top", "-G", "MODE=1")).toMatchObject(FAULTY);
  expect(project.run(["check", "--top", "top", "-GMOED=1"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("did you mean `MODE`?"),
  });
  expect(project.run(["check", "--top", "stag"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("did you mean `stage`?"),
  });
});

test("-D wins over the config's defines", () => {
  const project = createProject({
    "stage.sv": stage({ load: "`LOAD" }),
    ".hdltimingrc": "defines: { LOAD: s_tready }",
  });
  expect(check(project)).toMatchObject(CLEAN);
  expect(check(project, "-D", "LOAD=s_tvalid")).toMatchObject(FAULTY);
});

test("-I chooses between includes of one name", () => {
  const project = createProject({
    "rtl/stage.sv": `\`include "load.vh"\n${stage({ load: "`LOAD" })}`,
    "safe/load.vh": "`define LOAD s_tready\n",
    "eager/load.vh": "`define LOAD s_tvalid\n",
  });
  expect(check(project, "-I", "safe")).toMatchObject(CLEAN);
  expect(check(project, "-I", "eager")).toMatchObject(FAULTY);
});

describe("exit status", () => {
  test("a warning fails only on request, and --fail-on wins over the config", () => {
    const project = createProject({ "stage.sv": edited(faultyStage(), "_t", "_") });
    expect(check(project)).toMatchObject({ ...FAULTY, status: 0 });
    project.write({ ".hdltimingrc": "failOn: warning" });
    expect(check(project)).toMatchObject(FAULTY);
    expect(check(project, "--fail-on", "never")).toMatchObject({ ...FAULTY, status: 0 });
  });

  test("a contract that does not load gives 2, with its line and a suggestion", () => {
    const project = createProject({ "stage.sv": stage(), "stage.timing.yaml": contractFor("stage", "asume: [rst]") });
    const { status, stdout, stderr } = project.run(["check"]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/stage\.timing\.yaml:4:5[^]*did you mean `assume`\?/);
  });
});

const MIXED = {
  "rtl/stage.sv": faultyStage(),
  "rtl/broken.sv": "module broken (output y);\n  assign y = ;\nendmodule\n",
};

test("SARIF is valid, and carries the rule's page, related locations and the trace", () => {
  const { status, stdout } = createProject(MIXED).run(["check", "--format", "sarif"]);
  const log = JSON.parse(stdout);
  expect({ status, errors: sarifErrors(log) }).toEqual({ status: 1, errors: [] });
  const [{ tool, results }] = log.runs;
  expect(results).toMatchObject([
    { ruleId: "value-unstable", level: "error" },
    { ruleId: "not-analysed", level: "note" },
  ]);
  const { ruleIndex, locations, relatedLocations, codeFlows } = results[0];
  expect(tool.driver.rules[ruleIndex].help.markdown).toMatch(/^# value-unstable\n[^]*How to fix it/);
  expect(locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "rtl/stage.sv" },
    region: { startLine: 7 },
  });
  expect(relatedLocations).not.toEqual([]);
  expect(codeFlows[0].threadFlows[0].locations[0].location.message.text).toMatch(/^Cycle \d/);
});

test("the text report, whole", () => {
  expect(createProject(MIXED).run(["check"]).stdout).toMatchInlineSnapshot(`
    "note[not-analysed]: rtl/broken.sv:2:14: \`broken\` is not analysed: expected an expression, found \`;\`.

    error[value-unstable]: \`m_tdata\` changes in cycle 2 while \`m_tvalid\` is high and \`m_tready\` is low. The stall began in cycle 1.
     --> rtl/stage.sv:7:42
    7 |   always_ff @(posedge clk) if (s_tvalid) m_tdata <= s_tdata; // expect: value-unstable
      |                                          ^^^^^^^^^^^^^^^^^^^ written here, while channel \`m\` is stalled
        cycle      0  1  2
        s_tvalid   ‾  ‾  ‾
        s_tready   ‾  _  _
        m_tvalid   _  ‾  ‾
        m_tready   _  _  _
        m_tdata    .  02 01
    note: rtl/stage.sv:4:16: these ports are AXI-Stream, so the data must stay stable until the handshake
    help: write \`m_tdata\` only when \`!m_tvalid || m_tready\`, or hold the stalled data in another register.

    Found 1 error, 1 note.
    Modules: 1 analysed, 0 partly analysed, 1 skipped.
    Checks: 5 proved, 1 violated, 0 bounded, 0 not analysed.
    "
  `);
});
