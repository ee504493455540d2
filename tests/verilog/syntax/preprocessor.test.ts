import { describe, expect, test } from "vitest";
import { placeOf, textOf } from "../../../src/source/source-file.js";
import { expand, parse } from "./helpers.js";

describe("macros", () => {
  test.each([
    ["defaults", "´define M(a, b = 2, c =) a b c\n´M(1) ´M(1,,3) ´M (, 4)", "1 2 1 2 3 4"],
    ["commas in brackets and strings", '´define M(a, b) b a\n´M({1, 2}, f("x,)", y))', 'f ( "x,)" , y ) { 1 , 2 }'],
    ["comments in arguments", "´define M(a, b) a b\n´M(1 /* , */, // )\n 2)", "1 2"],
    ["continued lines", "´define M a // one \\\n b \\ \n c // two\nd ´M", "d a b c"],
    ["a blank before the parenthesis", "´define M (a) b\n´M", "( a ) b"],
    ["empty formals", "´define M() x\n´M()", "x"],
    ["pasting", "´define M(a) reg ´´a´´_q, x_´´a;\n´M(v)", "reg v_q , x_v ;"],
    ["pasting onto a call", "´define N n\n´define M(a) a´´_q p_´´a\n´M(´N)", "n_q p_n"],
    ["a pasted macro name", "´define P_1 one\n´define M(a) ´P_´´a\n´M(1)", "one"],
    ["a pasted comment", "´define M(a) /´´* a *´´/ x\n´M(1)", "x"],
    ["quoting", '´define N 3\n´define M(a) ´"a: ´\\´"a´\\´" ´N //´" "a"\n´M(v)', '"v: \\"v\\" 3 //" "a"'],
    ["nested calls", "´define M(a) (a)\n´M(´M(1))", "( ( 1 ) )"],
    ["arguments after an alias", "´define M(a) a a\n´define A ´M\n´A(1)", "1 1"],
    ["directives in a body", "´define M(n) ´ifdef n y ´else ´define n 5 \\\n ´endif\n´M(X) ´M(X) ´X", "y 5"],
    ["formals that look like digits", "´define M(b0, d) 1'b0 b0 8'h´´d\n´M(x, f)", "1 'b0 x 8 'hf"],
    ["parts of numbers", "´define W 8\n´define V 1e\n´W'd0 8'h´V 8 'h ff 'h´V´V", "8 'd0 8 'h1e 8 'hff 'h1e1e"],
    ["a keyword next to a call", "´define E else\n1'b1´E a´E", "1 'b1 else a else"],
    ["escaped identifiers", "´define M(a) a+1\n´M(\\x,y )", "x,y + 1"],
    ["the place", "´define L ´__LINE__\n\n´__FILE__ ´L", '"top.sv" 3'],
    ["undefining", "´define A\n´define B\n´undef A\n´ifdef A a ´endif ´ifdef B b ´endif", "b"],
  ])("%s", (_, text, tokens) => expect(expand(text)).toBe(tokens));

  test.each([
    ["(A && !B)", "y"],
    ["( A /* ) */ && B )", "n"],
    ["(A || B && C)", "y"],
    ["((A || B) && C)", "n"],
    ["(A -> B)", "n"],
    ["(B -> A -> C)", "y"],
    ["(B <-> C)", "y"],
  ])("the condition %s", (condition, taken) => {
    const branches = `${condition} y ´else n ´endif`;
    expect(expand(`´define A\n´ifdef ${branches} ´ifdef Z ´elsif${branches}`)).toBe(`${taken} ${taken}`);
    expect(expand(`´define A\n´ifndef ${branches}`)).toBe(taken === "y" ? "n" : "y");
  });

  test.each(["(A &&)", "(A B)", "()", "(A + B)", "(A"])("the condition %s is named as malformed", (condition) => {
    expect(expand(`´ifdef ${condition}\n´endif`)).toContain("malformed");
  });

  test("undefineall keeps the command line's macros", () => {
    expect(expand("´define A\n´undefineall ´ifdef A a ´endif ´D", { defines: { D: "4" } })).toBe("4");
  });

  test("tokens take the span of the outermost call", () => {
    const text = "´define I(x) assign x = 1;\n´define O(x) ´I(x)\nmodule m; ´O( a ) endmodule";
    expect(textOf(parse(text).definitions[0].items[0].span)).toBe("`O( a )");
  });
});

describe("text that is passed over", () => {
  test.each([
    ["´define B\n´ifdef A a ´elsif B ´ifndef B x ´else b ´endif ´elsif B y ´else z ´endif", "b"],
    ['´ifdef A "´endif" // ´endif\n ´define X ´endif\n ´ifndef B x ´else y ´endif ´endif z', "z"],
    ["´timescale 1 ns / 10ps a ´default_nettype none b ´celldefine c ´resetall", "a b c"],
    ['´line 3 "f" 0\n´pragma foo a=1\n´begin_keywords "1800-2017" a ´end_keywords', "a"],
    ["a // synopsys translate_off\n ´define X 1\n ´U $ ' /* pragma translate_on */ ´X", "a 1"],
    ["´ifdef A\n// synthesis translate_off\n´endif a", "a"],
    ["// the pragma translate_off hides code\na", "a"],
    ['(* keep = "*)" *) a @(*) @( * ) @(* ) (* x *)', "a @ ( * ) @ ( * ) @ ( * )"],
    ['a ´pragma protect begin_protected\n/*"\n´pragma protect end_protected\nb', "a an encrypted region b"],
    ["a ´protected\n´x\n´endprotected b", "a an encrypted region b"],
  ])("%j", (text, tokens) => expect(expand(text)).toBe(tokens));
});

describe("other files", () => {
  const files = { "inc/a.vh": "wire a;" };

  test.each([
    '´include "inc/a.vh"',
    "´include <inc/a.vh>",
    '´define F "inc/a.vh"\n´include ´F',
    '´define D inc\n´define F(n) ´"´D/n.vh´"\n´include ´F(a)',
    '´define I(n) ´include ´"inc/n.vh´"\n´I(a)',
  ])("%j", (text) => expect(expand(text, { files })).toBe("wire a ;"));

  test("a span stays in one file", () => {
    const text = 'module m;\n´include "inc/a.vh"\nassign b =\n´include "rest.vh"\nendmodule';
    const { items } = parse(text, { files: { ...files, "rest.vh": "1;" } }).definitions[0];
    expect(items.map(({ span }) => `${placeOf(span)} ${textOf(span)}`)).toEqual([
      "inc/a.vh:1 wire a;",
      "top.sv:3 assign",
    ]);
  });

  test("a missing include is listed, unless it is not for synthesis", () => {
    const { missingIncludes } = parse('´include "a.vh"\n// synopsys translate_off\n´include "b.vh"');
    expect(missingIncludes.map(({ name }) => name)).toEqual(["a.vh"]);
  });

  test("a file that is compiled first lends its macros on use, and overrides none", () => {
    const files = { "defs.v": "`define A 1\n`define B 2\nmodule other; `C endmodule" };
    expect(expand("´define B 3\n´ifdef A x ´endif ´A ´B", { files })).toBe("1 3");
  });

  test("files that are compiled first may need each other", () => {
    const files = { "a.v": "`include `B\n`define A 1", "b.v": '`include `A\n`define B "none"' };
    expect(expand("´A", { files })).toBe("1");
  });
});

describe("a limit costs one definition", () => {
  const levels = Array.from({ length: 40 }, (_, level) => level);
  const doubling = levels.map((level) => `´define M${level + 1} ´M${level} ´M${level}\n`).join("");
  const files = {
    "self.vh": '`include "self.vh"\n`include "self.vh"',
    ...Object.fromEntries(levels.map((level) => [`${level + 1}.vh`, `\`include "${level}.vh"\n`.repeat(2)])),
  };

  test.each([
    ["´define A ´ifndef X ´A ´endif\n´A", "the macro `A` expands more than 128 levels deep"],
    ['´define A ´"´A´"\n´A', "the macro `A` expands more than 128 levels deep"],
    [`´define M0\n${doubling}´M40`, "the macro `M40` expands to more than 2000000 characters"],
    ["´define A(x) ´A(x x)\n´A(1)", "the macro `A` expands to more than 2000000 characters"],
    ['´include "self.vh"', 'includes nest more than 64 deep at "self.vh"'],
    ['´include "40.vh"', "makes more than 5000 includes"],
  ])("case %#", (body, cause) => {
    const { definitions } = parse(`´define W wire\nmodule a;\n${body}\nendmodule module b; ´W w; endmodule`, { files });
    expect(definitions[0].problem?.cause).toContain(cause);
    expect(definitions[0].problem?.span.file.path).toBe("top.sv");
    expect(definitions[1]).toMatchObject({ name: "b", items: [{ net: "wire" }] });
  });
});
