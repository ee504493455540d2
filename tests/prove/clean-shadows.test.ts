import { expect, test } from "vitest";
import { HIGH, Logic, LOW } from "../../src/netlist/logic.js";
import { leaf, register } from "../../src/netlist/node.js";
import { Taint } from "../../src/netlist/taint.js";
import { isRuledOutByCleanShadows } from "../../src/prove/clean-shadows.js";
import { MemoryModel } from "../../src/prove/memory-model.js";
import { settler } from "../../src/prove/settle.js";

const logic = new Logic();
const settled = settler(logic, new MemoryModel(logic), 2);
const resetting = leaf("resetting", 1, undefined);
const [enable, data] = [leaf("input", 1, "enable"), leaf("input", 1, "data")];

const stage = (from, isReset) =>
  register(1, undefined, (self) => logic.mux(isReset ? resetting : LOW, LOW, logic.mux(enable, from, self)));
const isClean = (node, sources) => isRuledOutByCleanShadows(new Taint(logic, sources).of(node), settled);
const powerUp = (node) => (node.op === "register" ? HIGH : undefined);

test("what registers held at power-up is gone only if reset clears every stage", () => {
  expect(isClean(stage(stage(data, true), true), powerUp)).toBe(true);
  expect(isClean(stage(stage(data, false), true), powerUp)).toBe(false);
  expect(isClean(stage(stage(data, true), false), powerUp)).toBe(false);
});

test("shadows that start low are not clean if poison comes in later", () => {
  expect(isClean(stage(stage(data, true), true), (node) => (node === data ? HIGH : undefined))).toBe(false);
});
