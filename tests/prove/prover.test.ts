import { expect, test } from "vitest";
import { WriteGuards } from "../../src/events/write-guards.js";
import { Timeline } from "../../src/events/timeline.js";
import { HIGH, Logic, LOW } from "../../src/netlist/logic.js";
import { leaf } from "../../src/netlist/node.js";
import { Prover } from "../../src/prove/prover.js";

const logic = new Logic();
const time = new Timeline(logic);
const loans = new WriteGuards(logic, time);
const decide = (fault, rest = {}) =>
  new Prover(logic, "quick", (node) => loans.disturbed(node)).decide({
    bad: () => fault,
    assumptions: [],
    resetCycles: 2,
    share: 1 / 100,
    ...rest,
  }).kind;

const isHeld = time.previous(leaf("input", 1, "stall"));
const address = time.keptWhile(isHeld, leaf("input", 64, "address"));
const isBelow = logic.less(address, leaf("frozen", 64, "limit"));
const changes = logic.differ(isBelow, time.previous(isBelow));

test("a decoder keeps its outcome while its address is held, and only then", () => {
  expect(decide(logic.and(isHeld, changes))).toBe("proved");
  expect(decide(logic.and(time.previous(HIGH), changes), { share: 1 })).toBe("violated");
});

test("outcomes that real decoders never give together are no fault", () => {
  expect(decide(logic.and(logic.is(address, 5), logic.is(address, 6)))).toBe("proved");
});

test.each([
  ["nowhere", LOW, LOW, "proved"],
  [
    "in the last of the first cycles",
    logic.and(time.delayed(HIGH, 3), logic.not(time.delayed(HIGH, 4))),
    LOW,
    "violated",
  ],
  ["only later", LOW, time.delayed(HIGH, 6), "violated"],
])("a large cone is decided in two parts, with a fault %s", (_, early, late, kind) => {
  const [a, b] = [leaf("input", 1, "a"), leaf("input", 1, "b")];
  const bulk = logic.any(Array.from({ length: 1000 }, () => time.deferred(() => logic.and(a, b))));
  const fault = logic.any([early, late, logic.and(bulk, logic.not(time.previous(a)))]);
  expect(decide(fault, { possible: fault, later: { from: 4, possible: () => late }, share: 1 })).toBe(kind);
});
