import { describe, expect, test } from "vitest";
import { analyse, expectMarked, expectQuiet } from "../support/analyse.js";

const top = (body: string, others = "") => `${others}
module top (input logic clk, s, t, input logic [1:0] mode, input logic [3:0] a, b, output logic [3:0] x, y);
${body}
endmodule`;
const loopsIn = (text: string) => analyse(text).findings.filter(({ rule }) => rule === "comb-loop");

const PICK = `module pick (input logic bypass, clk, input logic [3:0] d, output logic [3:0] q);
  logic [3:0] r;
  always_ff @(posedge clk) r <= d;
  assign q = bypass ? d : r;
endmodule`;

describe("one loop is found", () => {
  test.each([
    ["in a sum", "assign x = x + a;"],
    ["through two blocks", "always_comb x = y & a; always_comb y = s ? x : b;"],
    ["through a select", "assign x = y[0] ? a : b; assign y = x;"],
    ["round a rotation", "assign x = {x[2:0], x[3]} ^ a;"],
    ["through a carry", "assign x = {3'b0, x[3]} + a;"],
    ["through a memory's address", "logic [3:0] m [16]; always_ff @(posedge clk) m[a] <= b; assign x = m[x];"],
    ["under selects that can hold together", "assign x = s ? y : a; assign y = t ? x : b;"],
    ["beside a path that selects cut", "assign x = s ? y : t ? ~y : a; assign y = s ? b : x;"],
    ["in a default that names the wrong signal", "always @* begin x = x; if (s) x = a; end"],
    ["in a hold inside always_comb", "always_comb if (s) x = a; else x = x;"],
    ["in each turn of a generate loop", "for (genvar i = 0; i < 4; i++) assign x[i] = a[i] & !x[i];"],
    ["through a child's open bypass", "pick u (.clk, .bypass(s), .d(x + a), .q(x));"],
  ])("%s", (_, body) => expect(loopsIn(top(body, PICK))).toHaveLength(1));
});

describe("there is no loop", () => {
  test.each([
    ["in a carry chain", "assign x = {x[2:0] & a[2:0], s};"],
    ["down a sum", "assign x = {x[0], a[2:0]} + b;"],
    ["between fields", "struct packed { logic [3:0] p, q; } v; assign v = s ? {v.q, a} : {b, a}; assign x = v.p;"],
    ["through one large block", "logic [3:0] w; always_comb begin x = a; y = w; end assign w = x + 1;"],
    ["after a blocking write", "always_comb begin x = a; x = x + b; end"],
    ["under opposite selects", "assign x = s ? y : a; assign y = s ? b : x;"],
    ["under different modes", "assign x = mode == 1 ? y : a; assign y = mode == 2 ? x : b;"],
    ["in an and-or choice", "assign x = {4{s}} & y | a; assign y = {4{!s && t}} & x | b;"],
    ["past a constant wire", "wire on = 0; assign x = on ? y : a; assign y = x;"],
    ["past a mask", "assign x = y & 4'b0011; assign y = {x[1:0], x[3:2]};"],
    ["past a tied port", "pick u (.clk, .bypass(1'b0), .d(x + a), .q(x));"],
    ["through latches", "always_latch if (s) x = y + 1; always_latch if (t) y = x;"],
    ["in a latch that is spelt out", "assign x = s ? a : x; always @* if (t) y = b; else y = y;"],
    ["through an asynchronous reset", "always_ff @(posedge clk or posedge x[3]) if (x[3]) x <= 0; else x <= x + 1;"],
  ])("%s", (_, body) => expect(loopsIn(top(body, PICK))).toEqual([]));
});

test("the related locations are the whole path", () => {
  const [{ message, related }] = expectMarked(`module flip (input logic i, output logic o);
      assign o = !i;
    endmodule
    module top (input logic go, output logic y);
      logic back;
      flip u (.i(y), .o(back));
      assign y = go && back; // expect: comb-loop
    endmodule`).findings;
  expect(message).toBe("`y` depends on itself within a cycle, through `u.i`, `u.o` and `back`.");
  expect(related.map((hop) => `${hop.line} ${hop.message}`)).toEqual([
    "6 `u.i` is `y`",
    "2 `u.o` depends on `u.i`",
    "6 `back` is `u.o`",
    "7 `y` depends on `back`",
  ]);
});

test("a child's loop is reported once, in the child", () => {
  const child = `module sum #(W = 1) (input logic [W-1:0] d, output logic [W-1:0] q); assign q = q + d; endmodule`;
  const found = loopsIn(top("sum #(4) u (a, x); sum #(2) v (b[1:0], y[1:0]);", child));
  expect(found.map(({ module }) => module)).toEqual(["sum"]);
});

test("a loop is followed through an interface", () => {
  const design = (answer: string) => `interface link; logic ask, grant; endinterface
    module client (link l, input logic want); assign l.ask = want && !l.grant; endmodule
    module server (link l, input logic clk); ${answer} endmodule
    module top (input logic clk, want, output logic y);
      link l (); client c (.l, .want); server s (.l, .clk); assign y = l.grant;
    endmodule`;
  expect(loopsIn(design("assign l.grant = l.ask;")).map(({ module }) => module)).toEqual(["top"]);
  expectQuiet(design("always_ff @(posedge clk) l.grant <= l.ask;"));
});

test("the rules about wires add nothing to the count of checks", () => {
  const [{ checks }] = expectQuiet(top("assign x = a; assign y = b;")).modules;
  expect(checks).toEqual({ proved: 0, violated: 0, bounded: 0, withheld: 0 });
});

test("sizes that are zero only by a top's defaults are no design", () => {
  const design = (width: number) => `module queue #(DEPTH = 2) (input logic clk, push, output logic full);
      if (DEPTH == 0) assign full = push; else always_ff @(posedge clk) full <= push;
    endmodule
    module stage #(DEPTH = 2) (input logic clk, go, output logic full);
      queue #(DEPTH) u (.clk, .push(go && !full), .full);
    endmodule
    module top #(BITS = ${width}, SLOTS = 0) (input logic clk, input logic [BITS-1:0] d, output logic full);
      stage #(SLOTS) u (.clk, .go(|d), .full);
    endmodule`;
  expect(loopsIn(design(0))).toEqual([]);
  expect(loopsIn(design(8)).map(({ module }) => module)).toEqual(["stage"]);
});

test("a loop that enters by a condition is blamed on the assignment under it", () => {
  expectMarked(`module top (input logic go, output logic push);
    wire full;
    always_comb begin
      push = 0;
      if (!full) push = 1; // expect: comb-loop
    end
    assign full = push && go;
  endmodule`);
});

test("an empty range alone is no placeholder", () => {
  expect(loopsIn(top("parameter COUNT = 1; logic [$clog2(COUNT)-1:0] lane; assign x = x + a;"))).toHaveLength(1);
});

test("a parent's way round a child's loop is the same defect", () => {
  const child = `module sum (input logic [3:0] d, output logic [3:0] q); assign q = q + d; endmodule`;
  expect(loopsIn(top("sum u (x & a, x);", child)).map(({ module }) => module)).toEqual(["sum"]);
});

test("a size of zero beside a type left at its default is a placeholder", () => {
  const design = (data: string) => `module top #(parameter DEPTH = 0${data}) (input logic go, output logic full);
    if (DEPTH == 0) assign full = go && !full;
  endmodule`;
  expect(loopsIn(design(", parameter type data_t = logic"))).toEqual([]);
  expect(loopsIn(design(""))).toHaveLength(1);
});
