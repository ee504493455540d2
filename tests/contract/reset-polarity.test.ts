import { describe, expect, test } from "vitest";
import { contractOfPorts } from "../support/bound-contract.js";

const CHILDREN = `
  module ticker (input clk, rst, output logic [7:0] a, b, c);
    always @(posedge clk) if (rst) begin a <= 0; b <= 0; c <= 0; end else begin a <= a + 1; b <= a; c <= b; end
  endmodule
  module async_ticker (input clk, rst, output logic [7:0] a, b);
    always @(posedge clk or posedge rst) if (rst) begin a <= 0; b <= 0; end else begin a <= a + 1; b <= a; end
  endmodule
  module sender (input clk, rst, d, output logic v); always @(posedge clk) if (rst) v <= 0; else v <= d; endmodule
  module sync (input clk, d, output logic q); logic p; always @(posedge clk) {q, p} <= {p, d}; endmodule`;

const GATED = "always @(posedge clk) v <= OFF && d;";
const behind = (condition: string) => `always @(posedge clk) if (${condition}) v <= 0; else v <= d;`;

/** `ON` is true in reset and `OFF` out of it. `EDGE` begins the reset. */
const STYLES = {
  "if and else": behind("ON"),
  "the reset in the else": "always @(posedge clk) if (OFF) v <= d; else v <= 0;",
  "the reset last": "always @(posedge clk) begin v <= d; if (ON) v <= 0; end",
  "a ternary": "always @(posedge clk) v <= OFF ? d : 1'b0;",
  "a case": "always @(posedge clk) case (ON) 1: v <= 0; default: v <= d; endcase",
  "an and": GATED,
  "an or": "logic empty; always @(posedge clk) empty <= ON || d; assign v = !empty;",
  "a next-state signal": "logic n; always_comb begin n = d; if (ON) n = 0; end always @(posedge clk) v <= n;",
  asynchronous: "always @(posedge clk or EDGE) if (ON) v <= 0; else v <= d;",
  "a start-up flag": `logic up = 0; always @(posedge clk) if (OFF) up <= 1; ${GATED}`,
  "start-up flags with no initial value": `logic up, up2, up3; logic [2:0] ups; ${GATED}
    always @(posedge clk) begin if (OFF) up <= 1; if (OFF) ups <= {ups, 1'b1}; up2 <= up; up3 <= up2; end`,
  "a start-up flag as the only reset": `logic up = 0; always @(posedge clk) if (OFF) up <= 1; ${behind("!up")}`,
  "a start-up counter as the only reset": `logic [2:0] n = 0; always @(posedge clk) if (OFF && n != 7) n <= n + 1;
    ${behind("n != 7")}`,
  "counters that run in reset": `logic [3:0] m, n; ${GATED}
    always @(posedge clk) if (OFF) begin m <= 0; n <= 0; end else begin m <= m + 1; n <= n + 2; end`,
  "a synchroniser": `logic [1:0] s; always @(posedge clk) s <= {s[0], OFF}; ${behind("!s[1]")}`,
  "a synchroniser with an initial value": `logic [1:0] s = 3; always @(posedge clk) s <= {s[0], ON}; ${behind("s[1]")}`,
  "a synchroniser in a child": `wire q; sync u (clk, OFF, q); ${behind("!q")}`,
  "an asynchronous synchroniser": `logic [1:0] s; always @(posedge clk or EDGE) if (ON) s <= 0; else s <= {s[0], 1'b1};
    ${behind("!s[1]")}`,
  "a stretcher": `logic [7:0] n; always @(posedge clk) if (ON) n <= 200; else if (n) n <= n - 1; ${behind("n != 0")}`,
  "a stretcher that starts at zero": `logic [2:0] n = 0; always @(posedge clk) if (ON) n <= 7; else if (n) n <= n - 1;
    ${behind("n != 0")}`,
  "a child with the wrong polarity": `ticker u (.clk, .rst(OFF), .a(), .b(), .c()); ${GATED}`,
  "an asynchronous child with the wrong polarity": `async_ticker u (.clk, .rst(OFF), .a(), .b()); ${behind("ON")}`,
  "children that disagree": "ticker u (.clk, .rst(OFF), .a(), .b(), .c()); sender s (.clk, .rst(ON), .d, .v);",
  "no flop": "assign v = OFF && d;",
};

function resetsOf(name: string, activeLow: boolean, style: string, output = "m_valid") {
  const [on, off] = activeLow ? [`!${name}`, name] : [name, `!${name}`];
  const body = style
    .replaceAll("ON", `(${on})`)
    .replaceAll("OFF", `(${off})`)
    .replaceAll("EDGE", `${activeLow ? "negedge" : "posedge"} ${name}`);
  const ports = `input clk, ${name}, d, m_ready, output ${output}`;
  return contractOfPorts(ports, { body: `logic v; assign ${output} = v; ${body}`, before: CHILDREN }).resets;
}

describe.each([
  ["rst_n", true],
  ["rst_n", false],
  ["reset", true],
  ["reset", false],
])("%s, active low: %s", (name, activeLow) => {
  test.each(Object.entries(STYLES))("%s", (_, style) => {
    expect(resetsOf(name, activeLow, style)).toMatchObject([{ port: { name }, activeLow }]);
  });
});

test.each([
  ["flops", true, STYLES.asynchronous],
  ["flops", false, STYLES["a start-up flag"]],
  ["flops", false, STYLES["start-up flags with no initial value"]],
  ["flops", false, STYLES["a synchroniser"]],
  ["flops", false, STYLES["a child with the wrong polarity"]],
  ["children", false, "sender s (.clk, .rst(ON), .d, .v);"],
])("with no handshake, %s decide against the name", (evidence, isAsynchronous, style) => {
  expect(resetsOf("reset", true, style, "y")).toMatchObject([{ activeLow: true, evidence, isAsynchronous }]);
});

test("the name decides where a flag is all that reads the reset", () => {
  const resets = resetsOf("rst_n", true, "always @(posedge clk) if (OFF) v <= 1;", "y");
  expect(resets).toMatchObject([{ activeLow: true, evidence: "name" }]);
});

test("flops and name together outweigh a child with the wrong polarity that drives the handshake", () => {
  const style = "logic q; always @(posedge clk) q <= OFF && d; sender s (.clk, .rst(OFF), .d, .v);";
  expect(resetsOf("rst_n", true, style)).toMatchObject([{ activeLow: true, evidence: "flops" }]);
});

test("an input that only sets a flag is no reset", () => {
  expect(resetsOf("go", false, "always @(posedge clk) if (ON) v <= 1;", "y")).toEqual([]);
});

test("a second reset that passes a register of the first keeps its polarity", () => {
  const body = `logic p, q; always @(posedge clk) begin p <= rst ? 0 : cfg_reset; q <= p; y <= rst || q ? 0 : d; end`;
  const { resets } = contractOfPorts("input clk, rst, cfg_reset, d, output logic y", { body });
  expect(resets.map(({ activeLow }) => activeLow)).toEqual([false, false]);
});

test("a reset that an input can mask keeps its polarity", () => {
  const style = `logic rst_q; always @(posedge clk) rst_q <= ON && !m_ready; ${behind("rst_q")}`;
  expect(resetsOf("rst", false, style)).toMatchObject([{ activeLow: false }]);
});

test("a module that stands still until its first reset is not taken to be in reset then", () => {
  const style = `logic token; always @(posedge clk) if (ON) token <= 1; else if (d) token <= 0;
    always @(posedge clk) v <= token && d;`;
  expect(resetsOf("rst_n", true, style)).toMatchObject([{ activeLow: true }]);
});
