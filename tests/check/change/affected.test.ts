// Which modules a change brings into the report.
import { expect, test } from "vitest";
import { analyse, analyseChange, edited } from "../../support/analyse.js";
import { contractFor, faultyStage, stage, wrapper } from "../../support/designs.js";

const HIERARCHY = {
  "stage.sv": stage(),
  "mid.sv": wrapper("mid", "stage"),
  "top.sv": wrapper("top", "mid"),
  "other.sv": faultyStage("other"),
};
const USERS = ["mid", "stage", "top"];

/** `changes` has null for a deleted file. */
function afterChange(extra: Record<string, string>, changes: Record<string, string | null>) {
  const before = { ...HIERARCHY, ...extra };
  const after = Object.entries({ ...before, ...changes }).filter(([, text]) => text !== null);
  const { modules, findings } = analyseChange(before, Object.fromEntries(after) as Record<string, string>);
  return {
    modules: modules.map(({ name }) => name).sort(),
    found: findings.map(({ rule, module }) => `${rule} ${module}`),
  };
}
const BROKEN = { modules: USERS, found: ["value-unstable stage"] };

test("a module and its users at any depth, but neither its children nor its neighbours", () => {
  expect(afterChange({}, { "stage.sv": faultyStage() })).toEqual(BROKEN);
  expect(afterChange({}, { "mid.sv": `// edited\n${wrapper("mid", "stage")}` }).modules).toEqual(["mid", "top"]);
  expect(afterChange({}, { "notes.txt": "stage #" }).modules).toEqual([]);
});

const usingLoad = (prefix: string, eager: string) => ({
  "stage.sv": prefix + stage({ load: `${eager} ? s_tvalid : s_tready` }),
});

test.each([
  ["a package", usingLoad("", "cfg::EAGER"), "cfg.sv", "package cfg; localparam EAGER = 0; endpackage"],
  [
    "a package that a package imports",
    { ...usingLoad("import outer::*;", "E"), "outer.sv": "package outer; localparam E = cfg::EAGER; endpackage" },
    "cfg.sv",
    "package cfg; localparam EAGER = 0; endpackage",
  ],
  ["an include", usingLoad('`include "cfg.vh"', "`EAGER"), "inc/cfg.vh", "`define EAGER 0"],
  [
    "a nested include of another extension",
    { ...usingLoad('`include "all.inc"', "`EAGER"), "all.inc": '`include "cfg.def"' },
    "cfg.def",
    "`define EAGER 0",
  ],
  [
    "an include that a macro names",
    usingLoad('`define H "cfg.vh"\n`include `H', "EAGER"),
    "cfg.vh",
    "localparam EAGER = 0;",
  ],
  ["a macro file that nobody includes", usingLoad("", "`EAGER"), "defines.v", "`define EAGER 0"],
  ["a declaration outside any module", usingLoad("", "EAGER"), "unit.sv", "localparam EAGER = 0;"],
])("the users of %s", (_, sources, path, text) => {
  expect(afterChange({ ...sources, [path]: text }, { [path]: edited(text, "0", "1") })).toEqual(BROKEN);
});

test("not the users of a namesake header in another folder", () => {
  const project = (folder: string) => ({
    [`${folder}/cfg.vh`]: "`define LOAD s_tready",
    [`${folder}/${folder}.sv`]: `\`include "cfg.vh"${stage({ name: folder, load: "`LOAD" })}`,
  });
  expect(afterChange({ ...project("a"), ...project("b") }, { "a/cfg.vh": "`define LOAD s_tvalid" }).modules).toEqual([
    "a",
  ]);
});

test("the modules whose entry in a contract file changes, and their users", () => {
  const contract = (wait: string) =>
    `${contractFor("stage", `channels: { s: { valid: s_tvalid, ready: s_tready, data: [s_tdata]${wait} } }`)}  other: {}\n`;
  const { modules, found } = afterChange(
    { "all.timing.yaml": contract("") },
    { "all.timing.yaml": contract(", maxWait: 1") },
  );
  expect(modules).toEqual(USERS);
  expect(found).toContain("ready-late stage");
  expect(afterChange({ "all.timing.yaml": contract("") }, { "all.timing.yaml": null }).modules).toContain("stage");
});

test("everything, where the change mends a contract that did not load", () => {
  expect(afterChange({ "a.timing.yaml": "not: [yaml" }, { "a.timing.yaml": null }).modules).toContain("other");
});

test("the users and the contract of a deleted module", () => {
  const { modules, found } = afterChange(
    { "a.timing.yaml": contractFor("stage", "stateful: true") },
    { "stage.sv": null },
  );
  expect(modules).toEqual(["mid", "top"]);
  expect(found).toEqual(expect.arrayContaining(["contract-invalid stage", "not-analysed mid"]));
});

test("a child that its parent gives new parameters", () => {
  const child = { "stage.sv": stage({ parameters: "EAGER = 0", load: "EAGER ? s_tvalid : s_tready" }) };
  expect(afterChange(child, { "mid.sv": wrapper("mid", "stage #(1)") })).toEqual(BROKEN);
  const known = { ...child, "twin.sv": wrapper("twin", "stage #(0)"), "mid.sv": wrapper("mid", "stage #(0)") };
  expect(afterChange(known, { "new.sv": wrapper("fresh", "stage #(0)") }).modules).toEqual(["fresh"]);
});

test("a child's old hazard is not laid at the door of a parent that is edited, and stays its own when the parent is checked alone", () => {
  const old = { "stage.sv": faultyStage() };
  expect(afterChange(old, { "mid.sv": `// edited\n${wrapper("mid", "stage")}` }).found).toEqual([]);
  expect(analyse({ ...HIERARCHY, ...old }, { paths: ["top.sv"] }).findings).toEqual(analyse(old).findings);
});
