// Places the registers of feed-forward logic in stages, by counting the registers between them and the inputs.
import { locationOf } from "../check/location.js";
import type { Harness } from "../harness/harness.js";
import { delaysOf, PathDelays, type Paths } from "../events/path-delays.js";
import { openCircuit } from "../events/port-latencies.js";
import { sequentialCone } from "../netlist/cone.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Bar } from "./model.js";
import { nameOfFlop } from "../events/register-reads.js";
import { during } from "./timeline.js";

/** The cycle in which each input comes, or nothing for one that has no part in the timeline. */
export type Arrivals = (input: Signal) => number | undefined;

export interface Placed {
  paths: Paths<Signal>;
  first: number;
  last: number;
}

export class Stages {
  private readonly circuit: ReturnType<typeof openCircuit>;
  private readonly delays: PathDelays<Signal>;

  constructor({ module, book }: Harness) {
    this.circuit = openCircuit(module, book);
    this.delays = new PathDelays((node) => this.circuit.sources.get(node));
  }

  /** The paths to a node of the top module. */
  pathsTo(node: Node): Paths<Signal> {
    const { linker, top } = this.circuit;
    return this.delays.of(linker.link(top, node));
  }

  /** The registers, at any depth, that lie between the inputs and these nodes of the top module. */
  registersBehind(results: readonly Node[], arrivals: Arrivals): (Placed & { bar: Bar })[] {
    const { linker, top } = this.circuit;
    const cone = sequentialCone(results.map((node) => linker.link(top, node)));
    const registers = [...top.all()].flatMap((site) =>
      site.module.flops.flatMap((flop) => {
        const stored = linker.storedIn(site, flop);
        const place = stored && cone.has(stored) ? placed(this.delays.of(stored), arrivals) : undefined;
        if (!place) return [];
        const bar: Bar = {
          kind: "loan",
          name: site.qualify(nameOfFlop(flop)),
          ...during(place.first, place.last),
          basis: "design",
          location: locationOf(flop.signal.span),
        };
        return [{ ...place, bar }];
      }),
    );
    return registers.sort((a, b) => a.first - b.first || a.last - b.last);
  }
}

/** From the cycle in which all its inputs have reached a value, through the last in which one does. */
export function placed(paths: Paths<Signal>, arrivals: Arrivals): Placed | undefined {
  const times = delaysOf(paths).flatMap(([input, { min, max }]) => {
    const arrival = arrivals(input);
    return arrival === undefined ? [] : [{ min: arrival + min, max: arrival + max }];
  });
  if (times.length === 0) return undefined;
  return { paths, first: Math.max(...times.map(({ min }) => min)), last: Math.max(...times.map(({ max }) => max)) };
}

export function latenciesOf(paths: Paths<Signal>): Bar["latencies"] {
  return delaysOf(paths).map(([{ name }, { min, max }]) => ({
    input: name,
    delay: paths.waits ? { min } : { min, max },
  }));
}
