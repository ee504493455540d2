import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse.js";

const CHILDREN = `module gate (input on, input [3:0] d, spare, output [3:0] q); assign q = on ? d : 0; endmodule
module half (input [3:0] d, output [3:0] q, lost); assign q = d; endmodule
module shell (input [3:0] d, output [3:0] q); endmodule`;

const findingsOf = (sources: Parameters<typeof analyse>[0], settings = {}) =>
  analyse(sources, settings).findings.filter(({ rule }) => rule === "undriven");
const messagesOf = (body: string) =>
  findingsOf(`${CHILDREN}
    module top (input clk, s, input [3:0] a, output logic [3:0] y);
    wire [3:0] w;
    half unread (.d(a), .q(), .lost());
    ${body}
    endmodule`).map(({ level, message }) => `${level}: ${message}`);

describe("what lacks a driver is named", () => {
  test.each([
    ["assign y = w;", "`w`"],
    ["always @(posedge clk) if (w[0]) y <= a;", "`w[0]`"],
    ["always @(posedge w[1]) y <= a;", "`w[1]`"],
    ["assign w[1:0] = a[1:0]; assign y = w + 1;", "`w[3:2]`"],
    ["gate u (.on(typo), .d(a), .spare(a), .q(y));", "`typo`"],
    ["logic [3:0] m [16]; always @(posedge clk) m[a] <= w; assign y = m[a];", "`w`"],
    ["struct packed { logic p, q; } v; assign v.p = s; assign y = a + v;", "`v.q`"],
  ])("%s", (body, name) =>
    expect(messagesOf(body)).toEqual([`error: Nothing drives ${name}, on which \`y\` depends.`]),
  );

  test("a child's output that the parent uses", () => {
    expect(messagesOf("half u (.d(a), .q(), .lost(w)); assign y = a & w;")).toEqual([
      "error: Nothing drives `lost` of `half`, on which `y` of `top` depends.",
    ]);
  });

  test("the outputs of a design, in one warning", () => {
    const found = findingsOf("module top (input a, output x, y, z); assign x = a; endmodule");
    expect(found).toMatchObject([{ level: "warning", message: "Nothing drives the outputs `y` and `z` of `top`." }]);
  });
});

describe("nothing is missed", () => {
  test.each([
    ["by unused logic", "logic [3:0] r; always @(posedge clk) r <= r + w; assign y = a;"],
    ["in unused bits", "assign w[1:0] = a[1:0]; assign y = w & 4'b0011;"],
    ["at an input that the child ignores", "gate u (.on(s), .d(a), .spare(w), .q(y));"],
    ["behind a tied port", "gate u (.on(1'b0), .d(w), .spare(a), .q(y));"],
    ["behind a constant wire", "wire on = 0; assign y = on ? w : a;"],
    ["at an output that nobody reads", "half u (.d(a), .q(y), .lost(w));"],
    ["with an initial value", "reg [3:0] r = 3; assign y = a + r;"],
    ["on a pulled net", "tri1 [3:0] up; assign y = a & up;"],
    ["in a memory that is loaded from outside", "reg [3:0] rom [16]; assign y = rom[a];"],
    ["from a module without source", "vendor u (.o(w)); assign y = a + w;"],
    ["from a shell", "shell u (a, w); assign y = a + w;"],
    ["from an unknown macro", "`DRIVE_ALL\n assign y = a + w;"],
    ["from a function without a body", "int got, rc; always @(posedge clk) rc = fetch(got); assign y = a + got;"],
  ])("%s", (_, body) => expect(messagesOf(body)).toEqual([]));
});

describe("a driver that parameters leave out", () => {
  const core = (arms: string) => `module core #(parameter KIND = 0) (input a, output y);
    wire w; ${arms} assign y = a & w;
  endmodule\n`;
  const optional = core("if (KIND == 1) assign w = a; else if (KIND == 2) assign w = !a;");
  const user = (value: string) =>
    `module top #(parameter K = 0) (input a, output y); core #(${value}) u (a, y); endmodule`;

  test("is not missed under defaults that pick no arm", () => {
    expect(findingsOf(optional)).toEqual([]);
    expect(findingsOf(optional + user("K"))).toEqual([]);
  });

  test("is not missed under a top's default of zero, whatever the child's own default", () => {
    const child = optional.replace("KIND = 0", "KIND = 1");
    const handing = "module top #(parameter KIND = 0) (input a, output y); core #(KIND) u (a, y); endmodule\n";
    expect(findingsOf(child + handing)).toEqual([]);
    expect(findingsOf(child + handing + user("0").replace("top", "other"))).toMatchObject([{ subject: "w" }]);
  });

  test("is missed under values that somebody chose", () => {
    expect(findingsOf(optional + user("3"))).toMatchObject([{ module: "core", subject: "w" }]);
    expect(findingsOf(optional, { top: "core", parameters: { KIND: "3" } })).toHaveLength(1);
  });

  test("is missed where another arm is taken", () => {
    expect(findingsOf(core("if (KIND) assign w = a; else begin wire v = a; end"))).toHaveLength(1);
  });
});

test("an output that two parents use is one finding, and a library's is blamed on its user", () => {
  const user = (name: string) =>
    `module ${name} (input [3:0] a, output y);\n wire [3:0] w;\n half u (a, , w);\n assign y = |w;\n endmodule`;
  const sources = { "lib.sv": CHILDREN, "one.sv": user("one"), "two.sv": user("two") };
  const places = (settings = {}) => findingsOf(sources, settings).map(({ file, line }) => `${file}:${line}`);
  expect(places()).toEqual(["lib.sv:2"]);
  expect(places({ libraries: ["lib.sv"] })).toEqual(["one.sv:3", "two.sv:3"]);
});

test("a member of an interface is missed by the module that holds the instance", () => {
  const design = (body: string) => `interface link; logic go, spare; endinterface
    module sink (link l, input a, output y); assign y = a && l.go; endmodule
    module top (input a, output y); link l (); sink u (l, a, y); ${body} endmodule`;
  expect(findingsOf(design(""))).toMatchObject([{ module: "top", subject: "l.go", line: 3 }]);
  expect(findingsOf(design("assign l.go = a;"))).toEqual([]);
});
