import { describe, expect, test } from "vitest";
import { SourceFile } from "../../../src/source/source-file.js";
import { elaborate, opaqueOutputs, outputsOf } from "./support.js";

describe("objections", () => {
  const causes = (text: string, parameters = {}) => elaborate(text, { parameters }).objections.map((gap) => gap.cause);

  test.each([
    'if (W < 2) $error("too narrow");',
    'initial if (W < 2) begin $display("too narrow"); $finish; end',
    "initial assert (W >= 2);",
    "checked #(W) child ();",
  ])("a failed check objects: %s", (check) => {
    const text = `module top #(W = 1); ${check} endmodule module checked #(W = 8); if (W < 2) $fatal(1); endmodule`;
    expect(causes(text)).toEqual(["the module's own check of its parameters fails"]);
    expect(causes(text, { W: "2" })).toEqual([]);
  });

  test.each([
    "#(W = 0) (input [W-1:0] d)",
    "#(W = -1) (input [W-1:0] d)",
    "#(int unsigned W = 0, localparam Bytes = W / 8) (input [Bytes-1:0] d)",
    "#(W = 0, type word_t = logic [W-1:0]) (input word_t d)",
    "#(W = 0) (input d [W])",
  ])("a width that must be set objects: %s", (header) => {
    const text = `module top ${header}; endmodule`;
    expect(causes(text)).toEqual(["the default of `W` leaves port `d` without a width"]);
    expect(causes(text, { W: "8" })).toEqual([]);
    expect(causes(text, { W: "0" })).toEqual([]);
  });

  test.each([
    "module top #(N = 1) (input [$clog2(N)-1:0] d); endmodule",
    "module top #(N = 1, Bits = $clog2(N)) (input [Bits-1:0] d); endmodule",
    "module top #(Extra = 0) (input [Extra+7:0] d); endmodule",
    "module top; child c (); endmodule module child #(User = 0) (input [User-1:0] d); endmodule",
    "module top #(W = 4) (input [3:0] a, output [7:0] y); assign y = W > 8 ? {{W-8{1'b0}}, a} : a; endmodule",
  ])("a correct idiom does not: %s", (text) => expect(causes(text)).toEqual([]));
});

describe("other files", () => {
  const user = "module top (output word_t y); assign y = twice(Step) + Second; endmodule";
  const header = (
    step: number,
  ) => `typedef logic [3:0] word_t; localparam Step = ${step}; typedef enum {First, Second} order_e;
    function automatic int twice(int n); return 2 * n; endfunction`;

  test("declarations at the top of a file that is never included are found", () => {
    expect(outputsOf(elaborate(user, { others: { "types.sv": header(10) } }))).toEqual({ y: 21 % 16 });
  });

  test("of two such files that differ, neither is guessed", () => {
    const module = elaborate("module top (output [3:0] y); assign y = Step; endmodule", {
      others: { "a.sv": header(1), "b.sv": header(2) },
    });
    expect(opaqueOutputs(module)).toEqual({ y: "`Step` is not declared" });
  });

  test("a parameter inside another module is not borrowed", () => {
    const others = { "other.sv": "module other; localparam Step = 1; endmodule" };
    expect(opaqueOutputs(elaborate("module top (output y); assign y = Step; endmodule", { others }))).toEqual({
      y: "`Step` is not declared",
    });
  });
});

test("an array of interfaces has bounds, and the parameters of its elements", () => {
  const module = elaborate(`interface bus #(W = 1); logic [W-1:0] data; endinterface
    module top (output [7:0] count, inner, left, width);
      bus #(.W(12)) links[6:4] (), grid[2][5] ();
      assign count = $size(links), inner = $size(grid, 2), left = $left(links), width = links.W;
    endmodule`);
  expect(outputsOf(module, {})).toEqual({ count: 3, inner: 5, left: 6, width: 12 });
});

test("an interface at a port of the top keeps its own logic", () => {
  const module = elaborate(`interface bus; logic valid, ready, fire; assign fire = valid & ready; endinterface
    module top (bus b, output y); assign b.ready = 1, y = b.fire; endmodule`);
  expect(module.ports.filter((port) => port.direction === "input").map((port) => port.name)).toEqual(["b.valid"]);
  expect([0, 1].map((valid) => outputsOf(module, { "b.valid": valid }).y)).toEqual([0, 1]);
});

test("instances with equal parameters share one module", () => {
  const { instances } = elaborate(
    "module top; c #(2) x (); c y (); c #(3) z (); endmodule module c #(W = 2); endmodule",
  );
  expect(instances.map(({ module }) => module === instances[0].module)).toEqual([true, true, false]);
});

test("a defparam inside a generate block reaches an instance outside it", () => {
  const module =
    elaborate(`module top (output [3:0] y); c x (y); if (1) begin localparam L = 6; defparam x.V = L; end endmodule
    module c #(V = 1) (output [3:0] y); assign y = V; endmodule`);
  expect(outputsOf(module)).toEqual({ y: 6 });
});

test("asynchronous resets are listed by priority, whatever the order of the triggers", () => {
  const { flops } = elaborate(`module top (input clk, set, clear, d, output logic q);
    always @(posedge clk, posedge set, posedge clear) if (clear) q <= 0; else if (set) q <= 1; else q <= d;
  endmodule`);
  expect(flops[0].resets.map(({ active }) => active.op === "wire" && active.ref.name)).toEqual(["clear", "set"]);
});

test("a static local of a clocked block keeps its value, and an automatic one does not", () => {
  const module = elaborate(`module top (input clk, output logic [3:0] kept, fresh);
    always @(posedge clk) begin static int s = 1; automatic int t = 1; s++; t++; kept <= s; fresh <= t; end
  endmodule`);
  expect(outputsOf(module, {}, 3)).toEqual({ kept: 4, fresh: 2 });
});

test("a pattern's default reaches into a nested struct", () => {
  const module = elaborate(`module top (output [7:0] y);
    struct packed {struct packed {logic [1:0] p, q;} inner; logic [3:0] r;} s;
    assign s = '{default: 1};
    assign y = s;
  endmodule`);
  expect(outputsOf(module)).toEqual({ y: 0b01_01_0001 });
});

test("an expression is evaluated among a module's names", () => {
  const module = elaborate("module top #(W = 3) (input [W-1:0] a); endmodule");
  const evaluate = (text: string) => module.evaluate(new SourceFile("expression", text));
  expect(evaluate("{a, a}")).toMatchObject({ type: { width: 6 } });
  expect(evaluate("W + 1")).toMatchObject({ node: { value: 4n } });
  expect(evaluate("b")).toMatchObject({ cause: "`b` is not declared" });
});

test("a module whose name a macro pastes together is found in its own file", () => {
  const module = elaborate(
    "`define CELL(n) module cell_``n (output [3:0] y); assign y = n; endmodule\n" +
      "`CELL(5)\nmodule top (output [3:0] y); cell_5 c (y); endmodule",
  );
  expect(outputsOf(module)).toEqual({ y: 5 });
});

test("a long constant loop is not replayed under other parameters", () => {
  const module =
    elaborate(`module top (output [7:0] a, b, c, d); sum #(1) w (a); sum #(2) x (b); sum #(3) y (c); sum #(4) z (d); endmodule
    module sum #(Step = 0) (output [7:0] y);
      function automatic int total(bit once);
        total = once ? Step : 0;
        if (!once) for (int i = 0; i < 30; i++) total += total(1);
        for (int i = 0; i < 30; i++) total += once ? 0 : Step;
      endfunction
      assign y = total(0);
    endmodule`);
  expect(outputsOf(module)).toEqual({ a: 60, b: 120, c: 180, d: 240 });
});
