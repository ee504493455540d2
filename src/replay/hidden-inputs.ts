// What a trace rests on besides the ports: the state at power-up, and the don't-care values at a child's output.
import { portBitsOf } from "../contract/port-bits.js";
import type { Supply } from "../environment/supply.js";
import { sequentialCone } from "../netlist/cone.js";
import { isPipesignal, type Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Taint } from "../netlist/taint.js";
import { AT_POWER_UP } from "../netlist/unknowns.js";
import { cyclesFrom, type Incident } from "./incident.js";
import { connectedTo, type Place } from "./places.js";

export interface LentNet extends Place {
  port: Place;
  lifetime: Supply;
}

/** The registers that reset leaves unknown, if the observed values depend on any. The model starts them at zero. */
export function unresetRegisters(
  incident: Incident,
  observed: readonly Node[],
): (Place & { flops: Map<number, Node> })[] {
  const { harness, run, last } = incident;
  const unknown = new Taint(harness.logic, AT_POWER_UP);
  const isUnknown = (node: Node, cycle: number): boolean => run.holds(unknown.of(node), cycle);
  const doubtful = observed.filter((node) => cyclesFrom(0, last).some((cycle) => isUnknown(node, cycle)));
  const cone = sequentialCone(doubtful);
  return [...harness.top.site.all()].flatMap((site) => {
    const bySignal = new Map<Signal, Map<number, Node>>();
    for (const flop of site.module.flops) {
      const stored = harness.linker.storedIn(site, flop);
      if (!stored || !cone.has(stored) || !isUnknown(stored, 0) || isPipesignal(flop.signal)) continue;
      bySignal.set(flop.signal, (bySignal.get(flop.signal) ?? new Map<number, Node>()).set(flop.offset, stored));
    }
    return [...bySignal].map(([signal, flops]) => ({ site, signal, flops }));
  });
}

/** The parent's nets that carry an output which a child only lends, and which may reach the observed values. */
export function lentNets({ harness }: Incident, observed: readonly Node[]): LentNet[] {
  return harness.suppliesBehind(observed).flatMap((lifetime) => {
    const { poison, boundary, port } = lifetime;
    const signal = portBitsOf(port.node)?.port;
    if (poison.op !== "lend" || !signal) return [];
    const output = { site: boundary.site, signal };
    return connectedTo(output).map((net) => ({ ...net, port: output, lifetime }));
  });
}
