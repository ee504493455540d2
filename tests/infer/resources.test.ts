import { expect, test } from "vitest";
import { inferred, STAGE } from "./support.js";

const ram = (body: string) => `
module ram (input logic clk, rst, we, input logic [3:0] a, b, input logic [7:0] d, output logic [7:0] q);
  logic [7:0] mem [16];
  logic was;
  always_ff @(posedge clk) begin was <= we; ${body} end
endmodule`;

test.each([
  ["exclusive accesses", "if (we) mem[a] <= d; else q <= mem[b];", 1],
  ["accesses that only the prover tells apart", "if (a > b) mem[a] <= d; if (a == b) q <= mem[b];", 1],
  ["a read beside a write", "if (we) mem[a] <= d; q <= mem[b];", 2],
  ["accesses that meet when an input changes", "if (we) mem[a] <= d; if (we != was) q <= mem[b];", 2],
])("the ports for %s", (_, body, ports) => {
  expect(inferred(ram(body)).modules.ram.memories).toEqual({ mem: { ports } });
});

test("a memory whose writes may meet is left out", () => {
  const { text } = inferred(ram("mem[a] <= d; if (we) mem[b] <= 0; q <= mem[a];"));
  expect(text).not.toContain("memories");
});

const join = (ready: string) => `
module pair (input logic clk, a_valid, b_valid, m_ready, output logic a_ready, b_ready, m_valid);
  assign m_valid = a_valid && b_valid;
  assign a_ready = m_valid && m_ready;
  assign b_ready = ${ready};
endmodule`;

test("channels that always transfer together", () => {
  expect(inferred(join("a_ready")).modules.pair.together.map((list) => list.toSorted())).toEqual([["a", "b", "m"]]);
  expect(inferred(STAGE).modules.stage.together).toBeUndefined();
});

test("channels that part too seldom for random traffic to show", () => {
  const rare = join("a_ready || key == 24'h123456").replace(
    "input logic clk,",
    "input logic [23:0] key, input logic clk,",
  );
  expect(inferred(rare).text).not.toMatch(/together:.*\bb\b/);
});

const machine = (last: string) => `
module job (input logic clk, rst, go, fault, output logic busy);
  enum logic [1:0] { IDLE, RUN, ${last} } state;
  assign busy = state == RUN;
  always_ff @(posedge clk)
    if (rst) state <= IDLE;
    else case (state)
      IDLE: if (go) state <= RUN;
      RUN: if (fault) state <= ${last}; else state <= IDLE;
    endcase
endmodule`;

test("a final state is listed, and a dead end is not", () => {
  expect(inferred(machine("ERROR")).modules.job.machines).toEqual({ state: { final: ["ERROR"] } });
  expect(inferred(machine("FETCH")).text).not.toContain("final");
});
