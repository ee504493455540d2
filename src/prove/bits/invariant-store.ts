import type { Lit } from "./aig.js";
import type { Meter } from "./budget.js";
import type { Clause } from "./transition-system.js";

interface Proof {
  readonly constraints: readonly Lit[];
  readonly clauses: readonly Clause[];
}

/** Keeps a long run of checks from slowing down under its own lemmas. */
const MOST_RECALLED = 2000;

/** Clauses over a graph's latches that hold in every state reachable under the constraints they were proved with. */
export class InvariantStore {
  private readonly proofs: Proof[] = [];

  remember(clauses: readonly Clause[], constraints: readonly Lit[]): void {
    if (clauses.length > 0) this.proofs.push({ constraints, clauses });
  }

  /** The latest clauses that hold under `constraints`, renamed; `rename` has no name for a latch outside the cone. */
  recall(constraints: readonly Lit[], rename: (lit: Lit) => Lit | undefined, meter: Meter): Clause[] {
    const assumed = new Set(constraints);
    const recalled: Clause[] = [];
    for (const proof of this.proofs.toReversed()) {
      if (!proof.constraints.every((lit) => assumed.has(lit))) continue;
      meter.spent += proof.clauses.length;
      for (const clause of proof.clauses) {
        if (clause.every((lit) => rename(lit) !== undefined)) recalled.push(clause.map((lit) => rename(lit)!));
        if (recalled.length === MOST_RECALLED) return recalled;
      }
    }
    return recalled;
  }
}
