import { sequentialCone } from "../../src/netlist/cone.js";
import type { Node } from "../../src/netlist/node.js";
import type { Harness } from "../../src/harness/harness.js";

export interface Standstill {
  /** Every clock ticks and no state changes, so this step repeats for as long as the inputs do. */
  isStill: Node;
  /** The free inputs are what they were a step ago. */
  inputsRepeat: Node;
}

/** For all that can affect `root`, apart from the one input `except`. */
export function standstill({ logic, steps, environment }: Harness, root: Node, except: Node): Standstill {
  const still = [...environment.ticks.values()];
  const repeats: Node[] = [];
  for (const node of sequentialCone([root])) {
    if (node.op === "register") still.push(logic.eq(node, node.ref.next));
    if (node.op === "read") still.push(...node.ref.ports().map(({ enable }) => logic.not(enable)));
    if (node.op === "input" && node !== except) repeats.push(logic.eq(node, steps.previous(node)));
  }
  return { isStill: logic.all(...still), inputsRepeat: logic.all(...repeats) };
}
