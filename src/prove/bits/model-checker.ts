import { FALSE, TRUE, type Aig, type Lit } from "./aig.js";
import { planBatches, type Batch } from "./batches.js";
import type { Budget, Meter } from "./budget.js";
import type { Counterexample } from "./transition-system.js";
import { ConeClasses, type ConeClass, type Finding } from "./cone-classes.js";
import { ConeWalker, type Cone } from "./cone.js";
import { InvariantStore } from "./invariant-store.js";
import { withoutNearProofs } from "./near-proofs.js";
import { Portfolio } from "./portfolio.js";
import { Speculation } from "./speculation.js";
import { DROPPED, sweep } from "./sweep.js";
import { replay, type BitTrace } from "./trace.js";

export { DEEP, QUICK, type Budget } from "./budget.js";
export type { BitTrace } from "./trace.js";

/** Can any of `bad` be true in some cycle, with all `constraints` true in every cycle up to and including that one? */
export interface Query {
  bad: readonly Lit[];
  constraints: readonly Lit[];
  budget: Budget;
}

export type Outcome =
  | { verdict: "proved" }
  | { verdict: "violated"; trace: BitTrace }
  /** There is no violation of `cycles` cycles or fewer. */
  | { verdict: "bounded"; cycles: number };

/** After this many counterexamples that break a constraint left out, none is left out. */
const MOST_REFINEMENTS = 3;
/** After this many lost bets on constant latches, a cone is solved as it is. */
const MOST_BETS = 4;
/** Enough to find the latches that are plainly constant, however large the cone is for its budget. */
const SWEEP_WORK_PER_NODE = 6;

/** Decides safety properties of one growing graph. Later checks reuse what earlier ones found. */
export class ModelChecker {
  private readonly meter: Meter = { spent: 0 };
  private readonly walker: ConeWalker;
  private readonly classes = new ConeClasses();
  private readonly invariants = new InvariantStore();

  constructor(
    private readonly aig: Aig,
    /** Latches, none of them free, that may well never leave their initial values. A wrong hint costs only time. */
    private readonly likelyConstant: ReadonlySet<Lit> = new Set(),
  ) {
    this.walker = new ConeWalker(aig, this.meter);
  }

  /** The work that the latest check took. */
  get workSpent(): number {
    return this.meter.spent;
  }

  check(query: Query): Outcome {
    const { meter, walker } = this;
    const { budget } = query;
    meter.spent = 0;
    const distinct = [...new Set(query.bad)].filter((lit) => lit !== FALSE);
    const bad = withoutNearProofs(distinct, walker, this.classes, meter, budget.work / 8);
    if (bad.length === 0) return { verdict: "proved" };
    const constraints = conjuncts(this.aig, query.constraints);
    const whole = walker.extract(distinct, constraints);
    walker.learnShapes(whole);
    const ordered = constraints.toSorted((a, b) => walker.shapeOf(a) - walker.shapeOf(b));

    // Leaving a constraint out only adds behaviour: proofs and bounds stand, and a counterexample has to be replayed.
    const required = new Set<Lit>();
    for (let round = 1; ; round++) {
      const goal = {
        bad,
        required: ordered.filter((lit) => required.has(lit)),
        optional: ordered.filter((lit) => !required.has(lit)),
      };
      const batches = planBatches(goal, walker, this.classes, meter, meter.spent + budget.work / 3);
      const finding = this.checkBatches(batches, budget);
      if (finding.verdict !== "violated") return { ...finding };
      const replayed = replay(whole, finding.counterexample, meter);
      if ("trace" in replayed) return { verdict: "violated", trace: replayed.trace };
      if (goal.optional.length === 0) throw new Error("a counterexample breaks a constraint that it was found under");
      for (const index of replayed.brokenConstraints) required.add(constraints[index]);
      if (round >= MOST_REFINEMENTS) for (const lit of constraints) required.add(lit);
    }
  }

  /** Shares the budget out. A counterexample is in the graph's numbering. */
  private checkBatches(batches: readonly Batch[], budget: Budget): Finding {
    let counterexample: Counterexample | undefined;
    let safeCycles = Infinity;
    for (const [index, batch] of batches.entries()) {
      // Even when preparation has used the budget up, the engines get enough for the easy cases.
      const work = Math.max(budget.work - this.meter.spent, budget.work / 4) / (batches.length - index);
      const cone = this.walker.extract(batch.bad, batch.constraints);
      const finding = counterexample
        ? this.solve(cone, batch, { work: work / 4, depth: Math.min(counterexample.length - 1, budget.depth) }, true)
        : this.solveOnce(cone, batch, { work, depth: budget.depth });
      if (finding.verdict === "violated") counterexample = renamed(finding.counterexample, cone.origins);
      else if (finding.verdict === "bounded") safeCycles = Math.min(safeCycles, finding.cycles);
      else for (const coneClass of batch.classes) coneClass.finding = finding;
    }
    if (counterexample) return { verdict: "violated", counterexample };
    return safeCycles === Infinity ? { verdict: "proved" } : { verdict: "bounded", cycles: safeCycles };
  }

  private solveOnce(cone: Cone, batch: Batch, budget: Budget): Finding {
    const coneClass = this.classes.classOf(cone.circuit, cone.circuit.bad, cone.circuit.constraints);
    if (!coneClass.finding || isWorthRetrying(coneClass, budget)) {
      coneClass.finding = this.solveSpeculating(cone, batch, budget);
      coneClass.tried = budget;
    }
    return coneClass.finding;
  }

  private solveSpeculating(cone: Cone, batch: Batch, { work, depth }: Budget): Finding {
    const { meter } = this;
    const { circuit, origins } = cone;
    const candidates = circuit.latches.filter((latch) => this.likelyConstant.has(2 * origins[latch]));
    if (candidates.length === 0) return this.solve(cone, batch, { work, depth }, false);
    const speculation = new Speculation(circuit, candidates, meter);
    const end = meter.spent + work;
    const left = (): number => Math.max(end - meter.spent, work / 4);
    let safeCycles = 0;
    for (let bet = 0; bet < MOST_BETS && !speculation.isEmpty && meter.spent < end - work / 2; bet++) {
      const finding = this.solve({ circuit: speculation.held(), origins }, batch, { work: left() / 2, depth }, false);
      if (finding.verdict === "bounded") {
        safeCycles = finding.cycles;
        break;
      }
      if (finding.verdict === "proved" || speculation.confirms(finding.counterexample)) return finding;
    }
    const finding = this.solve(cone, batch, { work: left(), depth }, false);
    return finding.verdict === "bounded" ? { ...finding, cycles: Math.max(finding.cycles, safeCycles) } : finding;
  }

  /** A counterexample is in the cone's numbering. */
  private solve(cone: Cone, batch: Batch, budget: Budget, shallowOnly: boolean): Finding {
    const { meter } = this;
    const start = meter.spent;
    const sweepWork = Math.max(budget.work / 4, SWEEP_WORK_PER_NODE * cone.circuit.size);
    const { system, origins, images } = sweep(cone.circuit, meter, start + sweepWork);
    const imageOf = new Map(cone.circuit.latches.map((latch) => [cone.origins[latch], images[latch]]));
    const toSystem = (lit: Lit): Lit | undefined => {
      const image = imageOf.get(lit >> 1) ?? DROPPED;
      return image === DROPPED ? undefined : image ^ (lit & 1);
    };
    const toGraph = (lit: Lit): Lit => 2 * cone.origins[origins[lit >> 1]] + (lit & 1);

    const rest = { work: Math.max(budget.work - (meter.spent - start), budget.work / 2), depth: budget.depth };
    const portfolio = new Portfolio(system, rest, meter);
    const decision = shallowOnly
      ? portfolio.searchShallow()
      : portfolio.decide(this.invariants.recall(batch.constraints, toSystem, meter));
    if (decision.verdict === "bounded") return decision;
    if (decision.verdict === "violated")
      return { verdict: "violated", counterexample: renamed(decision.counterexample, origins) };
    const invariant = decision.invariant.map((clause) => clause.map(toGraph));
    this.invariants.remember(invariant, batch.constraints);
    return { verdict: "proved" };
  }
}

/** Shares of one budget differ a little from check to check, which is no reason to repeat a hopeless search. */
function isWorthRetrying({ finding, tried }: ConeClass, budget: Budget): boolean {
  if (finding?.verdict !== "bounded" || !tried) return false;
  return budget.work > 1.5 * tried.work || budget.depth > tried.depth;
}

function renamed(counterexample: Counterexample, origins: Int32Array): Counterexample {
  return counterexample.map((ones) => ones.map((variable) => origins[variable]));
}

/** Splits conjunctions, so that each part can be taken or left on its own. */
function conjuncts({ left, right }: Aig, constraints: readonly Lit[]): Lit[] {
  const reached = new Set(constraints);
  const parts: Lit[] = [];
  for (const lit of reached) {
    if (!(lit & 1) && left[lit >> 1] >= 0) reached.add(left[lit >> 1]).add(right[lit >> 1]);
    else if (lit !== TRUE) parts.push(lit);
  }
  return parts;
}
