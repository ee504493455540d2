import type { Meter } from "../budget.js";
import type { Clause, TransitionSystem } from "../transition-system.js";
import type { Decided, Engine, Turn } from "./engine.js";
import { Unrolling } from "./unrolling.js";

/** A property that needs more steps than this nearly always needs an invariant instead. */
const MOST_STEPS = 8;

/** The step of k-induction. It proves at once what IC3 cannot say in few clauses, such as `count <= limit`. */
export class Induction implements Engine {
  /** The base case is left to the other engines. */
  readonly safeCycles = 0;
  private readonly unrolling: Unrolling;
  /** How many safe cycles are assumed before the one in question. */
  private steps = 0;

  constructor(
    system: TransitionSystem,
    private readonly meter: Meter,
    private readonly invariants: readonly Clause[],
  ) {
    this.unrolling = new Unrolling(system, "anywhere", meter);
  }

  run({ limit, safeCycles }: Turn): Decided | undefined {
    const { unrolling } = this;
    while (this.steps <= Math.min(safeCycles, MOST_STEPS) && this.meter.spent <= limit) {
      if (unrolling.cycles === this.steps) {
        unrolling.addCycle();
        if (this.steps === 0) for (const clause of this.invariants) unrolling.require(clause);
      }
      const answer = unrolling.canBeBad(limit);
      if (answer === "unknown") return undefined;
      if (answer === "unsat") return { verdict: "proved", invariant: [] };
      unrolling.requireSafe();
      this.steps++;
    }
    return undefined;
  }
}
