// Proofs rest on two over-approximations. Wherever one says "unaffected", the simulator must agree.
import { expect, test } from "vitest";
import { WriteGuards } from "../../src/events/write-guards.js";
import { Timeline } from "../../src/events/timeline.js";
import type { Logic } from "../../src/netlist/logic.js";
import { leaf, type Node } from "../../src/netlist/node.js";
import { Simulation } from "../../src/netlist/simulator.js";
import { Taint } from "../../src/netlist/taint.js";
import { Random } from "../differential/random.js";
import { randomCircuit, randomStimulus } from "../support/random-circuit.js";

const SEEDS = 150;
const CYCLES = 10;
const RESET_CYCLES = 2;

/** Each node whole, and a random range of its bits. */
function rangesOf(nodes: Node[], logic: Logic, random: Random) {
  return nodes.flatMap((node) => {
    const offset = random.below(node.width);
    const width = 1 + random.below(node.width - offset);
    return [
      { node, offset: 0, width: node.width, bits: node },
      { node, offset, width, bits: logic.slice(node, offset, width) },
    ];
  });
}

/** Counts both outcomes, so that neither "always affected" nor a dead circuit can pass. */
class Tally {
  readonly missed: string[] = [];
  private cleared = 0;
  private caught = 0;

  add(isFlagged: boolean, differs: boolean, where: string) {
    if (differs && !isFlagged) this.missed.push(where);
    if (differs && isFlagged) this.caught++;
    if (!isFlagged) this.cleared++;
  }

  expectSound() {
    expect(this.missed.slice(0, 5)).toEqual([]);
    expect(Math.min(this.cleared, this.caught)).toBeGreaterThan(SEEDS * CYCLES);
  }
}

test("bits that are not tainted are the same under other poison", () => {
  const tally = new Tally();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { logic, inputs, nodes } = randomCircuit(random);
    const poisoned = new Map<Node, Node>(inputs.slice(0, 2).map((input) => [input, leaf("input", 1, "is poison")]));
    const taint = new Taint(logic, (node) => poisoned.get(node));
    const [stimulus, junk] = [randomStimulus(random), randomStimulus(random)];
    const run = new Simulation(RESET_CYCLES, stimulus);
    const other = new Simulation(RESET_CYCLES, (node, cycle) => {
      const when = poisoned.get(node);
      return (when && run.holds(when, cycle) ? junk : stimulus)(node, cycle);
    });
    for (const { node, offset, width, bits } of rangesOf(nodes, logic, random))
      for (let cycle = 0; cycle < CYCLES; cycle++)
        tally.add(
          run.holds(taint.of(node, offset, width), cycle),
          run.value(bits, cycle) !== other.value(bits, cycle),
          `seed ${seed}, ${node.op}, cycle ${cycle}`,
        );
  }
  tally.expectSound();
});

test("bits that are not disturbed are what they were a cycle ago", () => {
  const tally = new Tally();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { logic, nodes } = randomCircuit(random);
    const loans = new WriteGuards(logic, new Timeline(logic));
    const run = new Simulation(RESET_CYCLES, randomStimulus(random));
    for (const { node, offset, width, bits } of rangesOf(nodes, logic, random))
      for (let cycle = 1; cycle < CYCLES; cycle++)
        tally.add(
          run.holds(loans.disturbed(node, offset, width), cycle),
          run.value(bits, cycle) !== run.value(bits, cycle - 1),
          `seed ${seed}, ${node.op}, cycle ${cycle}`,
        );
  }
  tally.expectSound();
});
