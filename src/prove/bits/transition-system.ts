import { INPUT, LATCH_ONE, isLatch, type Graph, type Lit } from "./aig.js";

/** A closed cone, numbered from 1 without gaps, with the question asked of it. */
export interface Circuit extends Graph {
  readonly inputs: readonly number[];
  readonly latches: readonly number[];
  /** Operands come before their users. */
  readonly gates: Int32Array;
  readonly bad: readonly Lit[];
  readonly constraints: readonly Lit[];
}

/** What every engine takes: latches with initial values and next states, constraints, and one bad-state literal. */
export interface TransitionSystem extends Circuit {
  readonly bad: readonly [Lit];
}

/** For each cycle, the inputs that are 1. The first also lists the free latches that start at 1. */
export type Counterexample = number[][];

/** A disjunction of latch literals. */
export type Clause = readonly Lit[];

export function circuitOf(graph: Graph, bad: readonly Lit[], constraints: readonly Lit[]): Circuit {
  const { size, left, right } = graph;
  const inputs: number[] = [];
  const latches: number[] = [];
  const gates = new Int32Array(size);
  let gateCount = 0;
  for (let variable = 1; variable < size; variable++) {
    if (left[variable] === INPUT) inputs.push(variable);
    else if (isLatch(left[variable])) latches.push(variable);
    else gates[gateCount++] = variable;
  }
  return { size, left, right, inputs, latches, gates: gates.subarray(0, gateCount), bad, constraints };
}

/** Steps a circuit in 32 independent lanes, one for each bit of a value. */
export class Simulator {
  /** By variable. The caller writes inputs and free latches here. */
  readonly values: Int32Array;
  private readonly nextValues: Int32Array;

  constructor(private readonly circuit: Circuit) {
    this.values = new Int32Array(circuit.size);
    this.nextValues = new Int32Array(circuit.latches.length);
  }

  /** Free latches start at 0. */
  reset(): void {
    const { latches, left } = this.circuit;
    for (let i = 0; i < latches.length; i++) this.values[latches[i]] = left[latches[i]] === LATCH_ONE ? -1 : 0;
  }

  clearInputs(): void {
    const { inputs } = this.circuit;
    for (let i = 0; i < inputs.length; i++) this.values[inputs[i]] = 0;
  }

  lanes(lit: Lit): number {
    return this.values[lit >> 1] ^ -(lit & 1);
  }

  evaluate(gates: Int32Array = this.circuit.gates): void {
    const { left, right } = this.circuit;
    const { values } = this;
    for (let i = 0; i < gates.length; i++) {
      const gate = gates[i];
      const a = left[gate];
      const b = right[gate];
      values[gate] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    }
  }

  tick(): void {
    const { latches, right } = this.circuit;
    const { values, nextValues } = this;
    for (let i = 0; i < latches.length; i++) nextValues[i] = this.lanes(right[latches[i]]);
    for (let i = 0; i < latches.length; i++) values[latches[i]] = nextValues[i];
  }

  /** Evaluates one cycle of a counterexample in all lanes. Call it for cycles 0, 1, 2… in turn. */
  play(counterexample: Counterexample, cycle: number): void {
    if (cycle === 0) this.reset();
    else this.tick();
    this.apply(counterexample[cycle]);
  }

  /** Evaluates a cycle in which these choices are 1 in all lanes, and the other inputs 0. */
  apply(ones: readonly number[]): void {
    this.clearInputs();
    for (const variable of ones) this.values[variable] = -1;
    this.evaluate();
  }
}
