import { expect, test } from "vitest";
import { unreachedIn } from "../../src/check/unreached.js";
import { SourceFile } from "../../src/source/source-file.js";
import { Repository } from "../../src/check/repository.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { memoryTree } from "../support/analyse.js";

/** The body starts on line 2, and is elaborated with each value of `N`. */
function unreached(body: string, values = [1]): string[] {
  const text = `module top #(parameter N = 1) (input clk, a, output logic y);\n${body}\nendmodule
    \`ifdef NEVER\n module other (output y); assign y = 0; endmodule \n\`endif`;
  const { library, design } = new Repository(memoryTree(text), DEFAULT_SETTINGS);
  const [definition] = library.parse("top.sv").definitions;
  const modules = values.map((value) => design.top(definition, new Map([["N", new SourceFile("N", `${value}`)]])));
  return unreachedIn(modules).map(({ line, kind, condition }) => `${line} ${kind}: ${condition}`);
}

const CHAIN = "if (N > 2) assign y = a;\nelse if (N == 2) assign y = !a;\nelse assign y = 0;";

test.each([
  [[1], ["2 generate: if (N > 2)", "3 generate: if (N == 2)"]],
  [[3], ["3 generate: if (N == 2)", "4 generate: else of if (N == 2)"]],
  [[1, 3], ["3 generate: if (N == 2)"]],
  [[1, 2, 3], []],
  [[], []],
])("an arm is reached if one of %j takes it", (values, expected) => {
  expect(unreached(CHAIN, values)).toEqual(expected);
});

test.each([
  [
    "case (N)\n1: assign y = a;\n2, 3: assign y = 0;\ndefault: child c (y);\nendcase",
    ["4 generate: 2, 3 of case (N)", "5 generate: default of case (N)"],
  ],
  ["for (genvar i = 1; i < N; i++) begin\nif (i) assign y = a;\nend", ["2 generate: for (genvar i = 1; i < N; i++)"]],
  ["for (genvar i = 0; i < 2; i++)\nif (i == 0) assign y = a; else child c (a);", []],
  ["if (N > 1) begin\n`ifdef X\nassign y = a;\n`endif\nchild c (a); end", ["2 generate: if (N > 1)"]],
  [
    "`ifdef FAST\n`ifdef X\nassign y = a;\n`endif\n`elsif SYNTHESIS\nassign y = 0;\n`else // slow\nassign y = 1;\n`endif",
    ["2 ifdef: `ifdef FAST", "8 ifdef: `else of `ifdef FAST"],
  ],
  ["always @(posedge clk) begin\n`ifndef SYNTHESIS\ny <= a;\n`endif\nend", ["3 ifdef: `ifndef SYNTHESIS"]],
  ["assign y = a\n`ifdef X\n&& clk\n`endif\n;", ["3 ifdef: `ifdef X"]],
  ["`ifdef X\nlocalparam K = 1;\n`else\nlocalparam K = 0;\n`endif\nassign y = K;", ["2 ifdef: `ifdef X"]],
  ["`define FF(q, d) always @(posedge clk) q <= d;\n`ifdef X\n`FF(y, a)\n`endif", ["3 ifdef: `ifdef X"]],
])("the outermost branches with hardware are named: %s", (body, expected) => {
  expect(unreached(body)).toEqual(expected);
});

test.each([
  "// nothing",
  "assert property (@(posedge clk) a |-> ##[1:2] y);",
  "`CHECK(a)",
  'initial if (N < 1) $fatal(1, "too small");',
  'always @(posedge clk) if (a) $display("%d", y);',
  "logic seen; always @(posedge clk) seen <= a; assert final (!seen);",
  '$error("not supported");',
])("a branch without hardware is not named: %s", (content) => {
  const macro = "`define CHECK(c) assert final (c);\n";
  expect(unreached(`${macro}\`ifdef X\n${content}\n\`endif`)).toEqual([]);
  expect(unreached(`${macro}if (N > 1) begin\n${content}\nend`)).toEqual([]);
});
