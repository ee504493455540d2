// How the clocks and the reset run in a circuit that is checked.
import type { Clock } from "../contract/model.js";
import type { Phase } from "../netlist/linker.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Timeline } from "../events/timeline.js";

/** One of several clocks pauses when a free bit tells it to, so that all run in a calm trace and during reset. */
export function freeTicks(logic: Logic, clocks: readonly Clock[]): Map<Clock, Node> {
  const groupOf = (clock: Clock): number | Clock => clock.group ?? clock;
  const isAlone = new Set(clocks.map(groupOf)).size === 1;
  const ticks = new Map(
    clocks.map((clock) => [groupOf(clock), isAlone ? HIGH : logic.not(leaf("input", 1, `${clock.port.name} pauses`))]),
  );
  return new Map(clocks.map((clock) => [clock, ticks.get(groupOf(clock)) as Node]));
}

/** The value of a clock's port in one phase of a step. */
export function clockLevel(steps: Timeline, tick: Node, phase: Phase): Node {
  const { logic } = steps;
  return phase === "low" ? LOW : phase === "edge" ? tick : logic.not(steps.previous(logic.not(tick)));
}
