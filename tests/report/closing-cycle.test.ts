import { Chalk } from "chalk";
import { expect, test } from "vitest";
import { waveform } from "../../src/report/waveform.js";

test("the cycle that only closes a loop is not drawn", () => {
  const trace = { cycles: 3, signals: { ready: ["0", "0", "1"] }, widths: { ready: 1 }, steps: [] };
  const lastRow = (window?: { from: number; to: number }) => waveform({ ...trace, window }, new Chalk({ level: 0 }))[1];
  expect(lastRow()).toMatch(/_ +_ +‾$/);
  expect(lastRow({ from: 1, to: 1 })).toMatch(/ready +_ +_$/);
});
