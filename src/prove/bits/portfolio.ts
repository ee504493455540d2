import { FALSE } from "./aig.js";
import type { Budget, Meter } from "./budget.js";
import { Bmc } from "./engines/bmc.js";
import type { Decided, Engine, EngineClass } from "./engines/engine.js";
import { Ic3 } from "./engines/ic3.js";
import { Induction } from "./engines/induction.js";
import { RandomSearch } from "./engines/random-search.js";
import { StateSearch } from "./engines/state-search.js";
import { tidyCounterexample } from "./tidy-counterexample.js";
import type { Clause, TransitionSystem } from "./transition-system.js";

export type Decision = Decided | { verdict: "bounded"; cycles: number };

/** One round: the engines in order, each with the length of its turn relative to the others. */
export const SCHEDULE: readonly { engine: EngineClass; share: number }[] = [
  // Nearly all proofs are its own, and it finds counterexamples too.
  { engine: Ic3, share: 2 },
  { engine: Induction, share: 1 / 4 },
  { engine: StateSearch, share: 1 },
  { engine: RandomSearch, share: 1 / 2 },
  { engine: Bmc, share: 1 },
];

/** Enough for IC3 to settle most properties of control logic before another engine is even built. */
const FIRST_TURN = 30_000;
const FIRST_TURN_PER_NODE = 30;
/** Tidying is owed even to a counterexample found with the last of the budget. */
const LEAST_TIDY_WORK = 500_000;

/** Runs the schedule on one transition system, within one budget. */
export class Portfolio {
  private readonly limit: number;
  /** Each is built at its first turn. */
  private readonly engines = new Map<EngineClass, Engine>();
  private invariants: readonly Clause[] = [];

  constructor(
    private readonly system: TransitionSystem,
    private readonly budget: Budget,
    private readonly meter: Meter,
  ) {
    this.limit = meter.spent + budget.work;
  }

  /** Gives the engines turns of growing length, until one of them knows or the budget is spent. */
  decide(invariants: readonly Clause[]): Decision {
    const { system, budget, meter, limit } = this;
    if (system.bad[0] === FALSE) return { verdict: "proved", invariant: [] };
    this.invariants = invariants;
    const schedule = SCHEDULE.filter(({ engine }) => engine.suits?.(system) ?? true);
    let turn = Math.min(FIRST_TURN + FIRST_TURN_PER_NODE * system.size, budget.work / 5);
    while (meter.spent < limit) {
      for (const { engine, share } of schedule) {
        const decided = this.giveTurn(engine, turn * share, budget.depth);
        if (decided) return decided;
      }
      // The last turns shrink again, so that the budget does not end with one engine having had far more.
      turn = Math.min(2 * turn, Math.max((limit - meter.spent) / 3, budget.work / 16));
    }
    return { verdict: "bounded", cycles: this.safeCycles() };
  }

  /** Looks only for a shortest counterexample, within the budget's depth. */
  searchShallow(): Decision {
    return this.giveTurn(Bmc, Infinity, this.budget.depth) ?? { verdict: "bounded", cycles: this.safeCycles() };
  }

  /** A counterexample comes back tidied, and as short as the budget can make it. */
  private giveTurn(kind: EngineClass, work: number, depth: number): Decided | undefined {
    const { system, budget, meter } = this;
    const engine = this.engines.get(kind) ?? new kind(system, meter, this.invariants);
    this.engines.set(kind, engine);
    const limit = Math.min(this.limit, meter.spent + Math.ceil(work));
    const decided = engine.run({ limit, depth, safeCycles: this.safeCycles() });
    if (decided?.verdict !== "violated") return decided;

    const tidyLimit = meter.spent + Math.max(LEAST_TIDY_WORK, budget.work / 4);
    const counterexample = tidyCounterexample(system, decided.counterexample, meter, tidyLimit);
    const shorter = kind.findsShortest
      ? undefined
      : this.giveTurn(Bmc, budget.work / 2, Math.min(counterexample.length - 1, budget.depth));
    return shorter ?? { verdict: "violated", counterexample };
  }

  private safeCycles(): number {
    return Math.max(0, ...Array.from(this.engines.values(), ({ safeCycles }) => safeCycles));
  }
}
