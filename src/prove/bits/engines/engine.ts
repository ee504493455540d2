// The one interface of the model-checking engines. Each works on a transition system, in turns.
import type { Meter } from "../budget.js";
import type { Clause, Counterexample, TransitionSystem } from "../transition-system.js";

/** A proof hands on whatever clauses it found to hold in all reachable states. */
export type Decided =
  { verdict: "proved"; invariant: Clause[] } | { verdict: "violated"; counterexample: Counterexample };

export interface Turn {
  /** The reading of the meter at which to stop. */
  limit: number;
  /** The most cycles to unroll from reset. An engine that does not unroll may go deeper. */
  depth: number;
  /** Known from any engine: no counterexample has this many cycles or fewer. */
  safeCycles: number;
}

export interface Engine {
  /** What it has shown so far: no counterexample has this many cycles or fewer. Meaningless after its own proof. */
  readonly safeCycles: number;
  /** Goes on from where its last turn ended. Once it has decided, it must not be run again. */
  run(turn: Turn): Decided | undefined;
}

export interface EngineClass {
  /** `invariants` must hold in every state that can be reached under the constraints. */
  new (system: TransitionSystem, meter: Meter, invariants: readonly Clause[]): Engine;
  /** None of its counterexamples can be made shorter. */
  readonly findsShortest?: boolean;
  /** Without this, it takes any system. */
  suits?(system: TransitionSystem): boolean;
}
