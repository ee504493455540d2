import { expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved } from "../support/analyse.js";
import { contractFor, stage, wrapper } from "../support/designs.js";

/** Faulty unless `EAGER` is 0. */
const tunable = (eager: number) => stage({ parameters: `EAGER = ${eager}`, load: "EAGER ? s_tvalid : s_tready" });

test("a module that nothing uses is checked with its defaults", () => {
  expectProved(tunable(0));
  const [{ level, parameters }] = expectMarked(tunable(1)).findings;
  expect({ level, parameters }).toEqual({ level: "error", parameters: undefined });
});

test("each set that is instantiated is checked, and the faulty one is named", () => {
  const { findings } = expectMarked(tunable(0) + wrapper("a", "stage #(0)") + wrapper("b", "stage #(.EAGER(1))"));
  expect(findings).toMatchObject([{ module: "stage", parameters: { EAGER: "1" } }]);
});

test("defaults that no instance uses are not checked", () => {
  expectProved(tunable(1) + wrapper("top", "stage #(0)"));
});

test("two faulty sets give one finding", () => {
  const { findings } = expectMarked(tunable(0) + wrapper("a", "stage #(1)") + wrapper("b", "stage #(2)"));
  expect(findings).toHaveLength(1);
});

test("a contract's sets replace the defaults", () => {
  const under = (params: string, eager: number) => ({
    "stage.sv": tunable(eager),
    "stage.timing.yaml": contractFor("stage", `params: ${params}`),
  });
  expectProved(under("{ EAGER: 0 }", 1));
  const { findings } = expectMarked(under("[{ EAGER: 0 }, { EAGER: 3 }]", 0));
  expect(findings).toMatchObject([{ level: "error", parameters: { EAGER: "3" } }]);
});

const unsized = (parameters: string) => edited(stage({ parameters, load: "s_tvalid" }), "[8-1:0]", "[WIDTH-1:0]");

test("a parameter with no default is guessed, and a finding is then a warning at most", () => {
  const { findings, modules } = expectMarked(unsized("parameter WIDTH"), { rules: { "value-unstable": "error" } });
  expect(findings).toMatchObject([{ level: "warning" }]);
  expect(modules[0].guessedParameters).toEqual({ WIDTH: "2" });
});

test("a guess satisfies the module's own parameter check", () => {
  const source = edited(unsized("WIDTH = 0"), "endmodule", 'if (WIDTH < 8) $error("too narrow");\nendmodule');
  expect(analyse(source).modules[0].guessedParameters).toEqual({ WIDTH: "8" });
});

test("a module whose wires go unchecked for want of parameters says so", () => {
  const lacks = (text: string) => analyse(text).modules.map(({ lacksParameters }) => lacksParameters);
  const part = "module part #(parameter WIDTH) (input [WIDTH-1:0] a, output [WIDTH-1:0] y); assign y = a; endmodule\n";
  expect(lacks(part)).toEqual([true]);
  expect(lacks(`${part}module user (input [3:0] a, output [3:0] y); part #(4) u (.*); endmodule`)).toEqual([
    undefined,
    undefined,
  ]);
});

test("a width that is divided into parts of whole bytes gets a guess", () => {
  const { modules } =
    analyse(`module lanes #(parameter WIDTH, parameter NUM_LANES, localparam BYTES = WIDTH / NUM_LANES / 8)
    (input [BYTES-1:0] mask, output [BYTES-1:0] y);
    if (BYTES < 1) $error("too narrow");
    assign y = mask;
  endmodule`);
  expect(modules).toMatchObject([{ status: "analysed", guessedParameters: { WIDTH: "32", NUM_LANES: "2" } }]);
});
