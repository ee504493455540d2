import { Linter } from "eslint";
import { expect, test } from "vitest";
import rule from "../scripts/one-way-imports.js";
import { packagePath } from "../src/source/package-root.js";

test.each([
  ["src/verilog/syntax/a.js", 'import "../../netlist/b.js"; import "../c.js"; import "yaml";', []],
  ["rules/a/rule.js", 'import "../../src/events/b.js";', []],
  ["src/netlist/a.js", 'export * from "../verilog/b.js";', ["backwards"]],
  ["src/prove/a.js", 'import "../events/b.js";', ["backwards"]],
  ["rules/a/rule.js", 'import("../../src/check/b.js");', ["backwards"]],
  ["src/api/a.js", 'import "../run/b.js"; import "../cli/c.js";', ["backwards"]],
  ["src/new/a.js", "", ["unplaced"]],
])("in %s, %j gives %j", (file, code, expected) => {
  const config = { plugins: { own: { rules: { rule } } }, rules: { "own/rule": "error" as const } };
  const problems = new Linter({ cwd: packagePath() }).verify(code, config, packagePath(file));
  expect(problems.map((problem) => problem.messageId)).toEqual(expected);
});
