// Most triggers occur within a few cycles of plain traffic, which a simulation shows sooner than any search.
import { RESET_CYCLES } from "../assumptions/model.js";
import type { Harness } from "../harness/harness.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import type { Counterexample } from "./minimise.js";

const CYCLES = 12;

export class PlainTraffic {
  /** Senders always send. Receivers stall in one run, and are always ready in the other. */
  private readonly runs: Simulation[];

  constructor({ environments }: Harness) {
    const choices = environments.flatMap((environment) => [...environment.choices]);
    const readies = new Set(
      environments.flatMap(({ boundary }) => boundary.channels.map(({ channel }) => channel.ready)),
    );
    this.runs = [choices.filter(([term]) => !readies.has(term)), choices].map((raised) => {
      const high = new Set(raised.map(([, choice]) => choice));
      return new Simulation(RESET_CYCLES, (node) => BigInt(high.has(node)));
    });
  }

  /** A run that reaches a condition, and keeps the constraints until then. */
  reaching(condition: Node, constraints: readonly Node[]): Counterexample | undefined {
    for (const run of this.runs)
      for (let last = 0; last < CYCLES && constraints.every((each) => run.holds(each, last)); last++)
        if (run.holds(condition, last)) return { kind: "violated", run, last };
    return undefined;
  }
}
