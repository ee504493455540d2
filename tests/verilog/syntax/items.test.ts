import { expect, test } from "vitest";
import { itemsOf, parse, show } from "./helpers.js";

test.each([
  ["wire (weak0, weak1) signed [1:0] #2 a = 1, b [3];", "(variables wire (implicit signed [(1 0)]) [(a 1), (b [3])])"],
  ["output reg a;", "(variables output reg [a])"],
  ["parameter A = 1, B = 2;", "(parameter implicit (A 1)), (parameter implicit (B 2))"],
  ["typedef t; typedef enum bit {A[2], B = 1} t;", "(typedef (enum bit [(A 2), (B 1)]) t)"],
  ["union packed { t a, b; } [1:0] u;", "(variables (struct union [((named t) [a, b])] [(1 0)]) [u])"],
  ["typedef bus.data_t t;", "(typedef (named (member bus data_t)) t)"],
  ["int q[$];", "(variables int [(q [(unsupported a queue)])])"],
  ["import p::*; export p::a;", "(import p *), (import p a exported)"],
  [
    "assign #1 a = 1, b = 2; defparam u.P = 3;",
    "(assign a 1 blocking), (assign b 2 blocking), (defparam (member u P) 3)",
  ],
  ["n #(.P(1)) u [1:0] (.a, .b(), .do(c), .*);", "(instance n u [(1 0)] [(P 1)] [(a a), b, (do c)] wildcard)"],
  ["n #8 u (a, , b), v ();", "(instance n u [8] [a, (), b]), (instance n v [8])"],
  ["nand #(1, 2) (y, a);", "(instance nand gate  [y, a])"],
  ["genvar i; generate begin : g end endgenerate", "(generate g)"],
  ["for (genvar i = 0; i < 2; i++) g: begin end", "(generateFor i 0 (< i 2) (+ i 1) (generate g))"],
  ["if (A) $error; else begin end", "(generateIf A (generate bare [(call $error)]) generate)"],
  ["case (A) 1: ; default: begin end endcase", "(generateCase A [([1] (generate bare)), generate])"],
  [
    "function automatic t f(int a, b, output c); return a; endfunction : f",
    "(subroutine f (named t) [(variables input int [a]), (variables input int [b]), (variables output implicit [c])] [(return a)])",
  ],
  [
    "task t; input a, b; integer b, c; endtask",
    "(subroutine t [(variables input implicit [a]), (variables input integer [b])] [(variables integer [c])])",
  ],
  ["modport s (input a, .b(c), import task t(int x), output d);", "(modport s [(a input), (b input c), (d output)])"],
  ["let f(a) = b;", "(unsupported the `let` declaration [f, a, b])"],
  ["module inner; endmodule", "(unsupported a nested module [inner])"],
  ["´FF(q, d) t v;", "(unsupported the undefined macro `FF` [q, d]), (variables (named t) [v])"],
  ["´T [1:0] v;", "(variables (unsupported the undefined macro `T`) [v])"],
  ["reg ´RANGE v;", "(variables (unsupported the undefined macro `RANGE`) [v])"],
  ["assign a = ´W'd0;", "(assign a (unsupported the undefined macro `W`) blocking)"],
  ["´CELL u (.a(b));", "(unsupported the undefined macro `CELL` [u, a, b])"],
  ["n u (.a(b) ´MORE);", "(unsupported the undefined macro `MORE` [n, u, a, b])"],
  ["n u (´PORTS, .a(b));", "(unsupported the undefined macro `PORTS` [n, u, a, b])"],
  ["´define M(a) a\n´M(x, y)", "(unsupported the macro `M` with the wrong arguments [x, y])"],
])("%s", (text, tree) => expect(show(itemsOf(text))).toBe(`[${tree}]`));

test.each([
  "virtual class c; typedef class d; class e; endclass endclass : c",
  "property p; a |-> b; endproperty l: assert property (p) else begin $error; end cover sequence (a ##1 b);",
  "covergroup g @(posedge c); coverpoint a { bins b = {1}; } endgroup",
  "default clocking @(posedge c); endclocking default disable iff (r); global clocking @c; endclocking",
  "specify (a *> b) = 1; endspecify specparam t = 1; timeunit 1ns;",
  'import "DPI-C" function int f(int a); export "DPI-C" task t; bind a b c (.*);',
  "final begin $display; end checker c; endchecker",
])("passes over %s", (text) => expect(show(itemsOf(`${text} wire w;`))).toBe("[(variables wire implicit [w])]"));

test("a header's parameters inherit, and make those of the body local", () => {
  expect(itemsOf("parameter E = 0;", "#(int A, B = 1, type T = t, localparam D = 2)").map(show)).toEqual([
    "(parameter int A)",
    "(parameter int (B 1))",
    "(parameter type (T t))",
    "(parameter local implicit (D 2))",
    "(parameter local implicit (E 0))",
  ]);
});

test("ANSI ports inherit", () => {
  expect(
    itemsOf("", "(input wire [1:0] a, b, logic c, bus.s d, e, interface f, bus g [2], output h)").map(show),
  ).toEqual([
    "(variables input wire (implicit [(1 0)]) [a])",
    "(variables input wire (implicit [(1 0)]) [b])",
    "(variables input logic [c])",
    "(interfacePort bus s d)",
    "(interfacePort bus s e)",
    "(interfacePort f)",
    "(variables input (named bus) [(g [2])])",
    "(variables output implicit [h])",
  ]);
});

test("a file holds definitions and the declarations around them", () => {
  const { definitions, unit, problems } = parse(`
    import p::*;
    primitive u (output o, input i); table 0 : 1; (01) : ?; endtable endprimitive
    config c; design a; endconfig
    package p; endpackage : p
    program t; endprogram
    interface automatic i (input c); endinterface
    macromodule m import p::*; (a, .b(b)); input a, b; endmodule
    typedef int t;`);
  expect(problems).toEqual([]);
  expect(definitions.map(({ kind, name, ports }) => [kind, name, ...ports].join(" "))).toEqual([
    "package p",
    "interface i c",
    "module m a b",
  ]);
  expect(unit.map(({ kind }) => kind)).toEqual(["import", "typedef"]);
  expect(definitions[0].unit).toBe(unit);
});
