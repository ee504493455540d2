import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { designsIn } from "../scripts/mutation/designs.js";
import { drawMutations, mutated, mutationsOf } from "../scripts/mutation/mutations.js";
import { Subject } from "../scripts/mutation/subjects.js";

const scratch = mkdtempSync(path.join(os.tmpdir(), "hdltiming-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const FILES = {
  "stage.sv": `module stage (input clk, rst, s_valid, m_ready, input [1:0] s_data,
      output s_ready, output logic m_valid, output logic [1:0] m_data);
    assign s_ready = !m_valid || m_ready;
    always_ff @(posedge clk) begin
      if (rst) m_valid <= 0;
      else if (s_ready) m_valid <= s_valid;
      if (s_valid && s_ready) m_data <= s_data; // a && b
    end
  endmodule`,
  "twice.sv": `module twice (input clk, input [1:0] x, output logic [1:0] y);
    logic [1:0] half;
    always_ff @(posedge clk) half <= x;
    always_ff @(posedge clk) y <= half + 1;
  endmodule`,
  "twice.timing.yaml": "{ version: 1, modules: { twice: { events: { G: {} }, ports: { x: G, y: G+2 } } } }",
};
const folder = path.join(scratch, "rtl");
mkdirSync(folder);
for (const [name, text] of Object.entries(FILES)) writeFileSync(path.join(folder, name), text);
const designs = designsIn(folder);

test.each([
  ["stage", 7, "drop `s_valid`", undefined],
  ["stage", 7, "drop `s_ready`", "stable"],
  ["stage", 6, "drop `s_ready`", "hold"],
  ["stage", 3, "drop `!m_valid`", "first-offer"],
  ["stage", 5, "drop the reset of `m_valid`", "power-up"],
  ["twice", 3, "make `half` a wire", "schedule"],
])("the judge on %s, line %i, %s: %s", (name, line, what, broken) => {
  const design = designs.find((each) => each.name === name);
  const mutation = mutationsOf(design).find((each) => each.line === line && each.what === what);
  expect(new Subject(design, {}, scratch).verdict(mutated(design, mutation))).toEqual({ broken, undecided: [] });
});

test("the judge proves the modules as they are", () => {
  for (const design of designs) expect(new Subject(design, {}, scratch).verdict()).toEqual({ undecided: [] });
});

test("the seed decides the order of the mutants, and nothing else", () => {
  const draw = (seed: number) =>
    drawMutations(designsIn(folder), seed).map(({ design, mutation }) =>
      mutated(design, mutation).sources.get(design.file),
    );
  expect(draw(1)).toEqual(draw(1));
  expect(draw(2)).not.toEqual(draw(1));
  expect(draw(2).sort()).toEqual(draw(1).sort());
  expect(new Set(draw(1)).size).toBe(10);
});
