// The inputs of a clock mux tick together, and so do a clock and the port that is named like its gated copy.
import { clocksBehind } from "../contract/clocking.js";
import type { PortBits } from "../contract/model.js";
import { touches } from "../contract/port-bits.js";
import { Probe } from "../contract/probe.js";
import type { Boundary } from "../events/boundary.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { once } from "../util/once.js";
import { guess, type Assumption } from "./assumption.js";
import { nameOfPortBits } from "./subjects.js";

/** One bears on a check whose registers are on more than one of its clocks. */
export function sharedClocks({ contract, site: top, linker }: Boundary): Assumption[] {
  const probe = once(() => new Probe(top.module));
  const clocksIn = (cone: ReadonlySet<Node>, site: Site, probed: Site): PortBits[] => {
    const flops = site.module.flops.filter((flop) => cone.has(linker.storedIn(site, flop) as Node));
    const memories = site.module.memories.flatMap(({ ports }) => ports);
    return [
      ...[...new Set([...flops, ...memories].map(({ clock }) => clock))].flatMap((clock) =>
        clocksBehind(probe(), probed, clock),
      ),
      ...site.module.instances.flatMap((instance) => clocksIn(cone, site.child(instance), probed.child(instance))),
    ];
  };
  return contract.clockDomains
    .filter(({ clocks }) => clocks.length > 1)
    .map(({ clocks }) => {
      const names = clocks.map((clock) => `\`${nameOfPortBits(clock)}\``).join(" and ");
      return {
        ...guess("one-clock", clocks[1].port.name, `${names} are one clock`, clocks[1].port.span),
        bearsOn(cone): boolean {
          const used = clocksIn(cone, top, probe().top);
          return clocks.filter((clock) => touches(clock, used)).length > 1;
        },
      };
    });
}
