import type { Meter } from "../budget.js";
import type { TransitionSystem } from "../transition-system.js";
import type { Decided, Engine, Turn } from "./engine.js";
import { Unrolling } from "./unrolling.js";

/** Bounded model checking, one cycle at a time. */
export class Bmc implements Engine {
  static readonly findsShortest = true;
  safeCycles = 0;
  private readonly unrolling: Unrolling;

  constructor(
    system: TransitionSystem,
    private readonly meter: Meter,
  ) {
    this.unrolling = new Unrolling(system, "initial", meter);
  }

  run({ limit, depth, safeCycles: knownSafe }: Turn): Decided | undefined {
    if (depth <= knownSafe) return undefined;
    const { unrolling } = this;
    while (this.safeCycles < depth && this.meter.spent <= limit) {
      if (unrolling.cycles === this.safeCycles) unrolling.addCycle();
      const answer = this.safeCycles < knownSafe ? "unsat" : unrolling.canBeBad(limit);
      if (answer === "unknown") return undefined;
      if (answer === "sat") return { verdict: "violated", counterexample: unrolling.counterexample() };
      unrolling.requireSafe();
      this.safeCycles++;
    }
    return undefined;
  }
}
