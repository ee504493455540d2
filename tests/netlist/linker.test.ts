import { describe, expect, test } from "vitest";
import { sequentialCone } from "../../src/netlist/cone.js";
import { elaborate, linkOutputs, opaqueOutputs, outputsOf } from "../verilog/elaborate/support.js";

const top = (body: string, rest = "") =>
  elaborate(`module top (input clk, input [3:0] a, output logic [3:0] y); ${body} endmodule ${rest}`);
const coneOf = (body: string) => [...sequentialCone([...linkOutputs(top(body)).values()])];

describe("an apparent loop dissolves", () => {
  test.each([
    ["a vector", "assign y = {y[2:0], 1'b1} & a;", 0b0011],
    ["a mask", "for (genvar i = 0; i < 4; i++) assign y[i] = a[i] && !(y & (4'hf >> (4 - i)));", 0b0001],
    [
      "a struct",
      "struct packed {logic [3:0] p, q;} s, t; assign s = '{a, t.p + 4'd1}; assign t = s; assign y = t.q;",
      12,
    ],
    ["one large always_comb", "logic [3:0] p, q; always_comb begin y = q; p = a; end assign q = ~p;", 0b0100],
    ["a child", "wire [3:0] back; pass p ({back, a}, {y, back});", 0b1011],
    ["a dead arm", "wire off = 0; assign y = off ? y + 1 : a;", 0b1011],
  ])("through %s", (_, body, y) => {
    const module = top(body, "module pass (input [7:0] i, output [7:0] o); assign o = i; endmodule");
    expect(opaqueOutputs(module)).toEqual({});
    expect(outputsOf(module, { a: 0b1011 })).toEqual({ y });
  });
});

describe("what has no one value is opaque", () => {
  test.each([
    ["assign y = y + a;", "`y` depends on itself within a cycle"],
    ["assign y = a; assign y[1] = 0;", "`y` has several drivers"],
    ["wand [3:0] w; assign w = a; assign w = 3; assign y = w;", "`w` has several drivers"],
    ["assign y[2:0] = a;", "nothing drives `y`"],
    ["assign y = a[0] ? a : 'z;", "a high-impedance value is not modelled"],
    ["localparam [3:0] Off = 4'bz; assign y = a[0] ? a : Off;", "a high-impedance value is not modelled"],
    ["wire w; pullup (w); assign y = w;", "the gate `pullup` is not modelled"],
    ["logic half; always @(posedge clk) half <= !half; always @(posedge half) y <= a;", "a clock is made by logic"],
    [
      "logic half; always @(posedge clk) half <= !half; wire c = a[0] ? clk : half; always @(posedge c) y <= a;",
      "a clock is made by logic",
    ],
  ])("%s", (body, cause) => expect(opaqueOutputs(top(body))).toEqual({ y: cause }));
});

test("the same assignment twice is one driver", () => {
  const module = top("assign y = a + 4'd1; assign y = a + 4'd1;");
  expect(opaqueOutputs(module)).toEqual({});
  expect(outputsOf(module, { a: 6 })).toEqual({ y: 7 });
});

test("a case that covers its selector leaves no latch", () => {
  const latches = (labels: string) =>
    coneOf(`always @* case (a[1:0]) 0: y = 5; ${labels}: y = a; endcase`).filter(({ op }) => op === "register");
  expect(latches("1, 2, 3")).toHaveLength(0);
  expect(latches("1, 2")).toHaveLength(1);
});

test("a large memory is not expanded, nor is the loop that clears it", () => {
  const cone = coneOf(`logic [3:0] mem [1 << 24];
    initial for (int i = 0; i < 1 << 24; i++) mem[i] = 0;
    always @(posedge clk) mem[a] <= a;
    assign y = mem[a];`);
  expect(cone.filter(({ op }) => op === "read" || op === "register" || op === "opaque")).toMatchObject([
    { op: "read" },
  ]);
});

test("nor is a clearing loop inside a task", () => {
  const module = top(`logic [3:0] mem [1 << 24];
    task wipe; for (int i = 0; i < 1 << 24; i++) mem[i] = 0; endtask
    initial wipe();
    always @(posedge clk) mem[a] <= a;
    assign y = mem[a];`);
  expect(module.gaps).toEqual([]);
});

test("a select by lane reads only the bits of that lane's field", () => {
  const body =
    "wire [19:0] lanes; for (genvar i = 0; i < 4; i++) assign lanes[5*i +: 4] = i; assign y = lanes[a[1:0]*5 +: 4];";
  expect(opaqueOutputs(top(body))).toEqual({});
  expect(outputsOf(top(body), { a: 2 })).toEqual({ y: 2 });
});

describe("a select whose index is as wide as an integer", () => {
  const word = 0x9e3779b97f4a7c15n;
  const selecting = (index: string) =>
    `wire [63:0] w = 64'h${word.toString(16)} ^ {64{clk}}; wire signed [31:0] j = ~(~a * 32'd1); assign y = w[${index} +: 4];`;

  test.each([
    ["8 * (j - 2) + 3", (j: number) => 8 * (j - 2) + 3],
    ["61 - 4 * j", (j: number) => 61 - 4 * j],
    ["6 * j - 2", (j: number) => 6 * j - 2],
    ["128 * j + 5", (j: number) => 128 * j + 5],
    ["3 * j", (j: number) => 3 * j],
  ])("reads the right bits at %s", (index, positionOf) => {
    const module = top(selecting(index));
    for (let a = 0; a < 16; a++)
      expect(outputsOf(module, { a }), `a = ${a}`).toEqual({ y: Number((word >> BigInt(positionOf(a))) & 15n) });
  });

  test("has one choice for each stride", () => {
    const muxes = (index: string) => coneOf(selecting(index)).filter(({ op }) => op === "mux").length;
    expect(muxes("8 * j + 3")).toBeLessThan(muxes("j + 3") / 4);
  });
});
