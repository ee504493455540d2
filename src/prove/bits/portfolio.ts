import { FALSE } from "./aig.js";
import { Bmc } from "./bmc.js";
import type { Budget, Meter } from "./budget.js";
import type { Clause, Decided, Problem, Witness } from "./circuit.js";
import { Ic3 } from "./ic3.js";
import { Induction } from "./induction.js";
import { RandomSearch } from "./random-search.js";
import { StateSearch } from "./state-search.js";
import { tidyWitness } from "./tidy-witness.js";

export type Decision = Decided | { verdict: "bounded"; cycles: number };

/** Enough for IC3 to settle most properties of control logic before another engine is even built. */
const FIRST_TURN = 30_000;
const FIRST_TURN_PER_NODE = 30;
/** Nearly all proofs are its own, and it finds violations too. */
const IC3_TURNS = 2;
/** Tidying is owed even to a violation found with the last of the budget. */
const LEAST_TIDY_WORK = 500_000;

/** All the engines at work on one problem. */
export class Portfolio {
  private readonly limit: number;
  private ic3?: Ic3;
  private induction?: Induction;
  private states?: StateSearch;
  private random?: RandomSearch;
  private bmc?: Bmc;

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
    private readonly meter: Meter,
  ) {
    this.limit = meter.spent + budget.work;
  }

  /** Gives the engines turns of growing length, until one of them knows or the budget is spent. */
  decide(invariants: readonly Clause[]): Decision {
    const { problem, budget, meter, limit } = this;
    if (problem.bad[0] === FALSE) return { verdict: "proved", invariant: [] };
    let turn = Math.min(FIRST_TURN + FIRST_TURN_PER_NODE * problem.size, budget.work / 5);
    while (meter.spent < limit) {
      const decided = this.takeTurns(turn, invariants);
      if (decided) return decided;
      // The last turns shrink again, so that the budget does not end with one engine having had far more.
      turn = Math.min(2 * turn, Math.max((limit - meter.spent) / 3, budget.work / 16));
    }
    return { verdict: "bounded", cycles: this.safeCycles() };
  }

  /** Looks only for a shortest violation, within the budget's depth. */
  searchShallow(): Decision {
    return this.unroll(this.limit, this.budget.depth) ?? { verdict: "bounded", cycles: this.safeCycles() };
  }

  private takeTurns(turn: number, invariants: readonly Clause[]): Decided | undefined {
    const { problem, meter } = this;
    this.ic3 ??= new Ic3(problem, invariants, meter);
    const reasoned = this.ic3.run(this.after(turn * IC3_TURNS));
    if (reasoned) return reasoned.verdict === "proved" ? reasoned : this.shortened(reasoned.witness);

    this.induction ??= new Induction(problem, invariants, meter);
    if (this.induction.proves(this.after(turn / 4), this.safeCycles())) return { verdict: "proved", invariant: [] };

    if (StateSearch.suits(problem)) this.states ??= new StateSearch(problem, meter);
    const listed = this.states?.run(this.after(turn));
    if (listed) return listed.verdict === "proved" ? listed : this.tidied(listed.witness);

    this.random ??= new RandomSearch(problem, meter);
    const stumbled = this.random.run(this.after(turn / 2));
    return stumbled ? this.shortened(stumbled) : this.unroll(this.after(turn), this.budget.depth);
  }

  private unroll(limit: number, depth: number): Decided | undefined {
    if (depth <= this.safeCycles()) return undefined;
    this.bmc ??= new Bmc(this.problem, this.meter);
    const witness = this.bmc.run(limit, depth, this.safeCycles());
    return witness && this.tidied(witness);
  }

  private shortened(witness: Witness): Decided {
    const tidy = this.tidied(witness);
    const depth = Math.min(tidy.witness.length - 1, this.budget.depth);
    return this.unroll(this.after(this.budget.work / 2), depth) ?? tidy;
  }

  private tidied(witness: Witness): { verdict: "violated"; witness: Witness } {
    const { problem, meter } = this;
    const limit = meter.spent + Math.max(LEAST_TIDY_WORK, this.budget.work / 4);
    return { verdict: "violated", witness: tidyWitness(problem, witness, meter, limit) };
  }

  private safeCycles(): number {
    return Math.max(this.ic3?.safeCycles ?? 0, this.states?.safeCycles ?? 0, this.bmc?.safeCycles ?? 0);
  }

  private after(work: number): number {
    return Math.min(this.limit, this.meter.spent + Math.ceil(work));
  }
}
