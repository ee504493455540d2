import { describe, expect, test } from "vitest";
import { Repository } from "../../src/check/repository.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { Linker } from "../../src/netlist/linker.js";
import { Logic } from "../../src/netlist/logic.js";
import type { Module } from "../../src/netlist/module.js";
import { leaf } from "../../src/netlist/node.js";
import { Simulation } from "../../src/netlist/simulator.js";
import { Site } from "../../src/netlist/site.js";
import { memoryTree } from "../support/analyse.js";

function moduleOf(body: string, others: Record<string, string> = {}, path = "top.sv"): Module {
  const text = `module top #(parameter N = 2) (input clk, rst, a, b, input [1:0] v);\n${body}\nendmodule`;
  const { library, design } = new Repository(memoryTree({ "top.sv": text, ...others }), DEFAULT_SETTINGS);
  const [definition] = library.parse(path).definitions;
  expect(definition.problem).toBeUndefined();
  return design.top(definition);
}

const textsOf = (module: Module) => module.assertions().map(({ text }) => text);

/** The cycles in which each assertion fails. A wave has a digit for each cycle. */
function failures(body: string, waves: Record<string, string>): number[][] {
  const module = moduleOf(body);
  const inputs = new Map(module.ports.map((port) => [port, leaf("input", port.type.width, port.name)]));
  const linker = new Linker(new Logic(true), (port) => inputs.get(port)!);
  const site = new Site(module);
  const simulation = new Simulation(0, (node, cycle) => BigInt(waves[node.ref as string]?.[cycle] ?? 0));
  const cycles = Array.from(Object.values(waves)[0], (_, cycle) => cycle);
  return module.assertions().map(({ node }) => {
    const linked = linker.link(site, node);
    return cycles.filter((cycle) => simulation.value(linked, cycle) === 0n);
  });
}

const clocked = (property: string) => `assert property (@(posedge clk) ${property});`;

describe("a property fails in the cycles in which a simulator says so", () => {
  const waves = { a: "1101000", b: "0110010", rst: "0000100" };
  test.each([
    ["a |-> b", [0, 3]],
    ["a |=> b", [4]],
    ["a |-> ##2 b", [3]],
    ["a |=> ##1 b", [3]],
    ["a |-> ##N !b", [2, 5]],
    ["a |-> (b |=> !b)", [2]],
    ["not (a && b)", [1]],
    ["((a) |-> (not b))", [1]],
    ["disable iff (rst) a |=> b", []],
    ["disable iff (rst) a |-> ##2 !b", [2]],
    ["$stable(a)", [2, 3, 4]],
    ["$changed(a) |-> b", [3, 4]],
    ["$rose(a) |-> b", [0, 3]],
    ["$fell(a) |-> b", [4]],
    ["$past(a, 2)", [4, 6]],
    ["a |=> $past(b)", [1, 4]],
  ])("%s", (property, cycles) => {
    expect(failures(clocked(property), waves)).toEqual([cycles]);
  });

  test.each([
    ["a default disable", `${clocked("a |=> b")} default disable iff rst;`, []],
    ["its own disable, over the default", `default disable iff rst; ${clocked("disable iff (0) a |=> b")}`, [4]],
    ["a name", "property p; @(posedge clk) a |=> b; endproperty : p\n l: assume property (p) else $error();", [4]],
    ["the guard of a block", "always @(posedge clk) if (a) assert property (##1 b);", [4]],
    [
      "a helper register",
      "`ifndef SYNTHESIS\nlogic q; always @(posedge clk) q <= a;" + clocked("q |-> b") + "\n`endif",
      [4],
    ],
  ])("with %s", (_, body, cycles) => {
    expect(failures(body, waves)).toEqual([cycles]);
  });
});

test.each([
  ["always @(posedge clk) if (a) assert (b); else assume (!b);", [[1], [2]]],
  ["always @(posedge clk or posedge rst) if (rst) ; else assert (a);", [[2]]],
  ["always_comb case (v) 0, 1: ; 2: assert final (a); default: assert #0 (a); endcase", [[2], []]],
  [
    "always @(negedge clk) for (int i = 0; i < N; i++) assert (!v[i]);",
    [
      [1, 3],
      [2, 3],
    ],
  ],
  ["always @(posedge clk) begin automatic logic t = a & b; assert (!t); end", [[3]]],
  ["always @(posedge clk) begin if (a & ~b) begin if (1) $error(); if (1) $fatal; end end", [[1]]],
  ["assert final (!b);", [[2, 3]]],
  [
    "// synthesis translate_off\nwire [1:0] w; assign w[0] = a, w[1] = b; always @* assert (w != 3);\n// synthesis translate_on",
    [[3]],
  ],
  ["for (genvar i = 0; i < N; i++) if (i == 1) begin wire w = v[i]; assert final (!w); end", [[2, 3]]],
])("an immediate assertion holds under its guards: %s", (body, cycles) => {
  expect(failures(body, { a: "0101", b: "0011", v: "0123", rst: "1000" })).toEqual(cycles);
});

test.each([
  clocked("a |-> ##[1:3] b"),
  clocked("a ##1 b |-> a"),
  clocked("a |-> s_eventually b"),
  clocked("a[*2] |=> b"),
  clocked("not (a |=> b)"),
  clocked("a |-> ##1000 b"),
  clocked("nowhere"),
  "cover property (@(posedge clk) a);",
  `property p(x); x; endproperty ${clocked("p(a)")}`,
  "property p; a |=> p; endproperty assert property (p);",
  "initial assert (a);",
  "always @(posedge clk) if ($time > 5) assert (a);",
  "logic x; always_comb begin x = 0; assert (!x); x = a; end",
  `if (N > 2) ${clocked("a")}`,
  "`ifndef SYNTHESIS\n int n; always @(posedge clk) n <= n + 1;" + clocked("n < 4") + "\n`endif",
  "`ifndef SYNTHESIS\n if (N ?) begin assert final (a); end else begin ? end wire ? ;\n`endif",
])("what is not modelled, or not taken, is passed over alone: %s", (body) => {
  const module = moduleOf(`${body}\n${clocked("b")}`);
  expect(textsOf(module)).toEqual(["b"]);
  expect(module.gaps).toEqual([]);
});

test("macros are followed into a header that only a simulator reads", () => {
  const header = "`define CHECK(l, p, e) l: assert property (@(posedge clk) disable iff ((rst) !== '0) (e) |-> (p));";
  const body = '`ifndef SYNTHESIS\n`include "check.inc"\n`CHECK(one, ~ v [0] && $onehot0( {a,b} ), a)\n`endif';
  const [assertion] = moduleOf(body, { "check.inc": header }).assertions();
  expect(assertion).toMatchObject({ keyword: "assert", text: "a |-> ~v[0] && $onehot0({a, b})" });
  expect(assertion.span.file.position(assertion.span.start).line).toBe(4);
});

test("the text of an immediate assertion has its guards", () => {
  const body = "always @(posedge clk) if (rst) ; else if (a || b) begin assert (v != 2'd3); if (v == 0) $fatal; end";
  expect(textsOf(moduleOf(body))).toEqual(["!rst && (a || b) |-> v != 2'd3", "!(!rst && (a || b) && v == 0)"]);
});

test("a hidden block does not confuse the blocks after it", () => {
  const body =
    "`ifndef SYNTHESIS\nif (1) begin wire w = a; end\n`endif\nif (1) begin wire w = b; assert final (w); end";
  expect(failures(body, { a: "01", b: "10" })).toEqual([[1]]);
});

test("reading assertions leaves the netlist as it was", () => {
  const module = moduleOf(`logic x, m [4]; always @(posedge clk) m[v] <= a;
    \`ifndef SYNTHESIS\n always @(posedge clk) begin x <= m[v]; assert (x || m[0]); end \`endif`);
  const state = () => [
    module.signals.map(({ name, isRead, drivers }) => [name, isRead, drivers.length]),
    module.arrays.map(({ references }) => references.length),
    module.memories.map(({ ports }) => ports.length),
  ];
  const before = state();
  expect(textsOf(module)).toEqual(["x || m[0]"]);
  expect(state()).toEqual(before);
});

test("a TL-Verilog file has the assertions of its Verilog", () => {
  const text = `\\TLV_version 1d: tl-x.org\n\\SV\nmodule t (input clk, a, output y);\n${clocked("a |=> !a")}\n\\TLV\n   *y = *a;\n\\SV\nendmodule\n`;
  const [{ text: written, span }] = moduleOf("", { "t.tlv": text }, "t.tlv").assertions();
  expect([written, span.file.position(span.start).line]).toEqual(["a |=> !a", 4]);
});
