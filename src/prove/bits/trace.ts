import { FALSE, INPUT, LATCH_ONE, TRUE, type Lit } from "./aig.js";
import { passWork, type Meter } from "./budget.js";
import { Simulator, type Counterexample } from "./transition-system.js";
import type { Cone } from "./cone.js";

export interface BitTrace {
  /** A bad literal holds in the last. */
  readonly cycles: number;
  /** An input in any cycle, or a latch in cycle 0. `undefined` for anything else, and outside the query's cone. */
  value(lit: Lit, cycle: number): 0 | 1 | undefined;
}

export type Replay = { trace: BitTrace } | { brokenConstraints: number[] };

/**
 * Runs a counterexample, given in the graph's numbering, on the whole cone of a query. It was found under some of the
 * constraints only, so it may break others: those are returned by index.
 */
export function replay({ circuit, origins }: Cone, counterexample: Counterexample, meter: Meter): Replay {
  const copies = new Map([...circuit.inputs, ...circuit.latches].map((copy) => [origins[copy], copy]));
  const local = counterexample.map((ones) => ones.map((variable) => copies.get(variable)!));
  const simulator = new Simulator(circuit);
  const broken = new Set<number>();
  for (let last = 0; last < local.length; last++) {
    simulator.play(local, last);
    meter.spent += passWork(circuit.size);
    circuit.constraints.forEach((lit, index) => {
      if (simulator.lanes(lit) === 0) broken.add(index);
    });
    if (broken.size > 0 || circuit.bad.every((lit) => simulator.lanes(lit) === 0)) continue;

    const ones = local.slice(0, last + 1).map((variables) => new Set(variables));
    const value = (lit: Lit, cycle: number): 0 | 1 | undefined => {
      if (ones[cycle] === undefined) return undefined;
      if (lit === FALSE || lit === TRUE) return lit === TRUE ? 1 : 0;
      const copy = copies.get(lit >> 1);
      if (copy === undefined || (cycle > 0 && circuit.left[copy] !== INPUT)) return undefined;
      const isOne = ones[cycle].has(copy) || circuit.left[copy] === LATCH_ONE;
      return isOne === !(lit & 1) ? 1 : 0;
    };
    return { trace: { cycles: ones.length, value } };
  }
  if (broken.size === 0) throw new Error("a counterexample does not reach the violation that it was found for");
  return { brokenConstraints: [...broken] };
}
