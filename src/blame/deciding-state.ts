// The registers that a signal is computed from, and the statements that gave them their values.
import type { Linker } from "../netlist/linker.js";
import type { Flop } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Simulation } from "../netlist/simulator.js";
import type { Site } from "../netlist/site.js";
import { activeWrite, isResetTest, type Step } from "./statements-at-work.js";

export interface DecidingState {
  site: Site;
  flop: Flop;
}

/** A wider register holds data. */
const MOST_STATE_BITS = 16;

/** The nearest first. */
export function decidingState(start: Site, root: Node): DecidingState[] {
  const found: DecidingState[] = [];
  const seen = new Map<Site, Set<Node>>();
  const todo: [Site, Node][] = [[start, root]];
  for (const [site, node] of todo) {
    const known = seen.get(site) ?? new Set();
    if (known.has(node)) continue;
    seen.set(site, known.add(node));
    if (node.op === "flop" && node.width <= MOST_STATE_BITS) found.push({ site, flop: node.ref });
    if (node.op === "inner") todo.push([site.child(node.ref.instance), node.ref.signal.node]);
    if (node.op === "wire") {
      for (const { value } of node.ref.drivers) todo.push([site, value]);
      const connected = site.above?.instance.inputs.get(node.ref);
      if (connected && site.above) todo.push([site.above.site, connected]);
    }
    for (const arg of node.args) todo.push([site, arg]);
  }
  return found;
}

/** The latest write up to a cycle; for a register that only reset has written, one that is passed over. */
export function latestWrite(
  { site, flop }: DecidingState,
  linker: Linker,
  run: Simulation,
  last: number,
): Step | undefined {
  const holds = (at: Site, select: Node, cycle: number): boolean => run.holds(linker.link(at, select), cycle);
  const next = { site, node: flop.next, bit: 0, cycle: last };
  for (let cycle = last; cycle >= 0; cycle--) {
    const write = activeWrite({ ...next, cycle }, holds, flop);
    if (write && !write.isCopy) return write;
  }
  return activeWrite(next, (at, select, cycle) => !isResetTest(select) || holds(at, select, cycle), flop);
}
