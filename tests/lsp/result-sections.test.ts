import { expect, test } from "vitest";
import type { ModuleResult } from "../../src/check/result.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { connectionSections, moduleSections, portSections } from "../../src/lsp/result-sections.js";
import { Results } from "../../src/lsp/results.js";
import { SourceFile } from "../../src/source/source-file.js";
import { memoryTree } from "../support/analyse.js";
import { checkResult, FULL_MODULE, moduleWith, stable } from "../support/reports.js";

const named = (path: string) => ({ name: "stage", span: { file: new SourceFile(path, ""), start: 0, end: 0 } });
const STAGE = named("stage.sv");

function resultsOf(modules: ModuleResult[], isRunning = false) {
  const open = new Map([["stage.sv", "stage.sv"]]);
  const project = { tree: memoryTree({}), open, uriOf: (path: string) => path, settings: () => DEFAULT_SETTINGS };
  return new Results(project, { modules: new Map([["stage.sv", modules]]), isRunning });
}

const onPort = (module: ModuleResult, name: string) => portSections(resultsOf([module]), STAGE, name).join("\n\n");

test("a module's name has its checks, their assumptions, and what was left out", () => {
  expect(moduleSections(resultsOf([FULL_MODULE]), STAGE).join("\n\n")).toMatchInlineSnapshot(`
    "\`stage\`: module

    - 5 proved (2 on a guess), 1 bounded, 1 vacuous, 1 not analysed.
    - Rules that are off: \`starvation\`.

    Checks:

    - **vacuous** ready-late of \`s\`; with P1; \`s_valid\` never waits
    - **not analysed** value-unstable of \`q\`; in \`u_skid\`; with P1; \`rom\` has no source
    - **bounded** deadlock of \`s, m\`; with P2; to 12 cycles
    - **proved** value-unstable of \`m_data\`; assumes A1, A2 (1 guessed)
    - **proved** deadlock of \`s, m\`; with P1; at a reduced size: 4 requests wait at most
    - **proved** valid-dropped of \`m\`

    Assumptions:

    - A1: \`gain\` never changes (guessed, \`rtl/stage.sv:3\`)
    - A2: \`mode != 3\` holds (written, \`stage.timing.yaml:3\`)

    Parameter sets:

    - P1: the defaults
    - P2: W=64, DEPTH=2

    Exemptions:

    - No value-unstable check of \`m_last\`: it passes straight through (guessed, \`rtl/stage.sv:3\`)

    Branches not reached:

    - \`\` \`ifdef FAST \`\` at \`rtl/stage.sv:20\`"
  `);
});

test("a port has the checks of itself and of its channel, but not a child's of the same name", () => {
  const checksOf = (name: string) => onPort(FULL_MODULE, name).match(/(?<=\*\* )\S+/g);
  expect(checksOf("m_data")).toEqual(["deadlock", "value-unstable", "deadlock", "valid-dropped"]);
  expect(checksOf("m_ready")).toEqual(["deadlock", "deadlock", "valid-dropped"]);
  expect(checksOf("s_valid")).toEqual(["ready-late", "deadlock", "deadlock"]);
  expect(checksOf("q")).toBeNull();
  expect(onPort(FULL_MODULE, "m_last")).toContain("No value-unstable check of `m_last`: it passes straight through");
});

test("a port has the proofs that assume something of it", () => {
  const module = moduleWith([
    checkResult({ subject: "a", assumptions: [stable("cfg.mode"), stable("cfg_other")] }),
    checkResult({ subject: "b", assumptions: [stable("cfg.mode")] }),
    checkResult({ subject: "c", assumptions: [stable("cfg.mode")], verdict: "violated" }),
  ]);
  expect(onPort(module, "cfg")).toBe(
    "Assumed of it:\n\n- `cfg.mode` never changes (guessed, `rtl/stage.sv:3`). " +
      "Needed to prove value-unstable of `a`, value-unstable of `b`.",
  );
  expect(onPort(module, "cfg.size")).toBe("");
});

test("a connection has the parent's checks of that port of that instance", () => {
  const subjects = ["u.d", "g[1].u[0].d[3:0], u.last", "u.data", "v.d", "menu.d", "d"];
  const module = moduleWith([
    ...subjects.map((subject) => checkResult({ subject })),
    checkResult({ subject: "d", instance: "u" }),
  ]);
  expect(
    connectionSections(resultsOf([module]), STAGE, "u", "d")[0]
      .split("\n")
      .slice(2),
  ).toEqual([
    "- **proved** value-unstable of `u.d`",
    "- **proved** value-unstable of `g[1].u[0].d[3:0], u.last`",
    "- **proved** value-unstable of `d`; in `u`",
  ]);
});

test("a word of a subject is no port", () => {
  expect(onPort(moduleWith([checkResult({ subject: "state in IDLE" })]), "in")).toBe("");
});

test("a long list is cut after the checks that most need a look", () => {
  const proofs = Array.from({ length: 40 }, (_, at) => checkResult({ subject: `p${at}` }));
  const module = moduleWith([...proofs, checkResult({ verdict: "violated" })]);
  const lines = moduleSections(resultsOf([module]), STAGE)[1].split("\n");
  expect([lines[2], lines.at(-1)]).toEqual([
    "- **violated** value-unstable of `m_data`",
    "- And 26 more: see `hdltiming check --show-checks`.",
  ]);
});

test("with no result, it says why", () => {
  expect(portSections(resultsOf([], true), STAGE, "a")).toEqual(["Its checks are still running."]);
  expect(portSections(resultsOf([]), STAGE, "a")[0]).toMatch(/^It is not checked/);
  expect(portSections(resultsOf([]), named("other.sv"), "a")).toEqual(["Its checks are shown while its file is open."]);
});
