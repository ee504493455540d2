import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse.js";

const CHILDREN = `module pass (input [3:0] d, output [3:0] q); assign q = d; endmodule
module pad (input on, input [3:0] d, output [3:0] q); assign q = on ? d : 'z; endmodule
module shell (input [3:0] d, output [3:0] q); endmodule`;

const messagesOf = (body: string) =>
  analyse(`${CHILDREN}
    module top (input wire clk, other, s, input wire [3:0] a, b, output wire [3:0] w, output logic [3:0] x, y);
    ${body}
    endmodule`)
    .findings.filter(({ rule }) => rule === "multiple-drivers")
    .map(({ message }) => message);

describe("a conflict is named", () => {
  test.each([
    ["assign w = a; assign w = b;", "`w` has 2 drivers."],
    ["assign w[2:0] = a[2:0]; assign w[3:1] = b[2:0];", "`w[2:1]` has 2 drivers."],
    ["pass u (a, w); assign w = b;", "`w` has 2 drivers."],
    ["always @(posedge clk) x <= a; always @(posedge other) if (s) x <= 0;", "`x` has 2 drivers."],
    [
      "always @(posedge clk) x <= a; always @* if (s) x = 0;",
      "`x` is driven both by a clocked block and by combinational logic.",
    ],
    ["for (genvar i = 0; i < 4; i++) assign w[0] = a[i];", "`w[0]` has 4 drivers, all copies of one statement."],
    ["assign a = b;", "`a` is an input, and is driven inside the module too."],
    ["struct packed { logic p, q; } v; assign v = a[1:0]; assign v.q = s;", "`v.q` has 2 drivers."],
  ])("%s", (body, message) => expect(messagesOf(body)).toEqual([message]));
});

describe("there is no conflict", () => {
  test.each([
    ["between different bits", "assign w[1:0] = a[1:0]; assign w[3:2] = b[1:0];"],
    ["on a tri-state bus", "assign w = s ? a : 'z; assign w = s ? 4'bz : b;"],
    ["between children that let go", "pad u (s, a, w); pad v (!s, b, w);"],
    [
      "between registers that let go",
      "always @(posedge clk) begin x <= s ? a : 'z; y <= s ? 'z : b; end assign w = x; assign w = y;",
    ],
    ["with a shell's output", "shell u (a, w); assign w = b;"],
    ["on a wired or", "wor [3:0] any; assign any = a; assign any = b; assign w = any;"],
    ["with a weak driver", "assign (weak0, weak1) w = a; assign w = b;"],
    ["between equal assignments", "for (genvar i = 0; i < 2; i++) assign w = a & b;"],
    [
      "in a dual-port memory",
      "logic [3:0] m [16]; always @(posedge clk) m[a] <= b; always @(posedge other) m[b] <= a; assign w = m[a];",
    ],
    [
      "in an array with a block that clears it",
      "logic [3:0] m [2]; always @(posedge clk) m[s] <= b; always @(posedge other) begin m[0] <= 0; m[1] <= 0; end assign w = m[s];",
    ],
    [
      "on a shared counter",
      "integer i; always @* for (i = 0; i < 4; i++) x[i] = a[3-i]; always @(posedge clk) for (i = 0; i < 4; i++) y[i] <= b[i];",
    ],
    [
      "on a shared temporary",
      "reg [3:0] t; always @* begin t = a + 1; x = t; end always @* begin t = b + 1; y = t; end",
    ],
    ["in a double-data-rate register", "always @(posedge clk) x <= a; always @(negedge clk) x <= b;"],
    ["with what is not modelled", "assign w[1:0] = a[1:0]; assign w[$unknown(a) +: 2] = b[1:0];"],
  ])("%s", (_, body) => expect(messagesOf(body)).toEqual([]));
});
