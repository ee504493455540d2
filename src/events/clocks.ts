// How the clocks and the reset run in a circuit that is checked.
import type { Phase } from "../netlist/linker.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Timeline } from "./timeline.js";

export const RESET_CYCLES = 8;

/** One of several clocks pauses when a free bit tells it to, so that all run in a calm trace and during reset. */
export function freeTick(logic: Logic, name: string, clockCount: number): Node {
  return clockCount > 1 ? logic.not(leaf("input", 1, `${name} pauses`)) : HIGH;
}

/** The value of a clock's port in one phase of a step. */
export function clockLevel(steps: Timeline, tick: Node, phase: Phase): Node {
  const { logic } = steps;
  return phase === "low" ? LOW : phase === "edge" ? tick : logic.not(steps.previous(logic.not(tick)));
}
