// Decides a property under all assumptions, then finds the ones that the proof needs, and shows that it is not vacuous.
import type { Assumption } from "../assumptions/assumption.js";
import { RESET_CYCLES } from "../assumptions/model.js";
import { LONG_RESET_CYCLES, longReset } from "../assumptions/start-up.js";
import type { Harness } from "../harness/harness.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { QUICK } from "../prove/bits/budget.js";
import { Prover, type Claim, type Effort, type Verdict } from "../prove/prover.js";
import { once } from "../util/once.js";
import { Bearing } from "./bearing.js";
import { Caps } from "./caps.js";
import { brokenIn, neededAmong, type Counterexample } from "./minimise.js";
import { PlainTraffic } from "./plain-traffic.js";
import type { Decision, Property, Trigger } from "./property.js";

/** The parts of a check's budget for each attempt with fewer assumptions, a trigger, a cap, and a second counterexample. */
const SHARES = { minimise: 1 / 4, trigger: 1 / 4, cap: 1 / 16, refute: 1 / 2 };

/** A claim without its assumptions: `assumptions` has only what the protocols and the property itself demand. */
type Bare = Claim;

type Searched = Decision & { reduction?: () => string | undefined };

export class Decider {
  /** It keeps all built-in assumptions, which lets it fold them away. */
  private readonly kept: Prover;
  /** It keeps only those that a claim names. */
  private readonly open: Prover;
  private readonly bearing: Bearing;
  private readonly caps: Caps;
  private readonly traffic = once(() => new PlainTraffic(this.harness));
  private readonly covers = new Map<string, Verdict>();

  constructor(
    private readonly harness: Harness,
    effort: Effort,
    /** The part of the effort's budget that this module gets. */
    private readonly allowance = 1,
  ) {
    const { logic, writeGuards, ledger } = harness;
    const disturbed = (node: Node): Node => writeGuards.disturbed(node);
    this.kept = new Prover(logic, effort, disturbed, ledger.isTied);
    this.open = new Prover(logic, effort, disturbed);
    this.bearing = new Bearing(harness);
    this.caps = new Caps(harness, (condition) => {
      const claim = { ...this.coverOf(condition, SHARES.cap), assumptions: harness.constraints() };
      return this.kept.decide(under(claim, harness.assumptions())).kind === "proved";
    });
  }

  /** The assumptions that could matter to a property, found with no search. */
  bearingOn(property: Property): Assumption[] {
    const roots = property.bad ? [property.possible ?? LOW, property.bad()] : (property.restsOn ?? []);
    return this.bearing.on(roots, this.givenTo(property), false);
  }

  /** The assumptions that a proof needs; none if there is no proof. */
  neededBy(property: Property): Assumption[] {
    const { verdict, assumptions } = property.bad
      ? this.search(property, property.bad, 1)
      : this.decide({ ...property, trigger: undefined });
    return verdict.kind === "proved" ? assumptions : [];
  }

  /** A run that breaks a property, if a short search finds one. */
  refute(property: Property): Counterexample | undefined {
    const verdict = property.bad && this.search(property, property.bad, SHARES.refute).verdict;
    return verdict?.kind === "violated" ? verdict : undefined;
  }

  decide(property: Property, share = 1): Decision {
    const { bad, restsOn = [] } = property;
    const decision: Searched = bad
      ? this.search(property, bad, share)
      : { verdict: { kind: "proved" }, assumptions: this.behind(restsOn, property) };
    const { trigger } = property;
    const { reduction, ...rest } =
      decision.verdict.kind === "proved" && trigger ? this.unlessVacuous(decision, property, trigger, share) : decision;
    return rest.verdict.kind === "proved" || rest.verdict.kind === "bounded"
      ? { ...rest, reduced: reduction?.() }
      : rest;
  }

  /** Whether a condition can ever hold: under the harness's assumptions, or with `isBare` under the protocols alone. */
  cover(condition: Node, isBare = false): Verdict {
    return this.reach(condition, isBare ? [] : this.harness.assumptions());
  }

  private givenTo({ assumptions }: Property): Assumption[] {
    return [...this.harness.assumptions(), ...assumptions];
  }

  /** A proof by structure has followed these paths, and has used a written condition only if it is a select on them. */
  private behind(roots: readonly Node[], { assumptions }: Property): Assumption[] {
    const { logic } = this.harness;
    const selects = this.harness.assumptions().map((assumption): Assumption => {
      const { holds } = assumption;
      return holds ? { ...assumption, bearsOn: (cone) => cone.has(holds) || cone.has(logic.not(holds)) } : assumption;
    });
    return this.bearing.on(roots, [...selects, ...assumptions], false);
  }

  private search(property: Property, build: () => Node, share: number, dropped: readonly Assumption[] = []): Searched {
    const { harness } = this;
    const { possible, hint, later, constraints = [], needsLongReset } = property;
    const roots = possible ? [possible] : [];
    const bad = once((): Node => (roots.push(build()), roots[roots.length - 1]));
    const caps = harness.caps().length > 0 ? this.caps.near(possible ?? bad(), property) : [];
    const given = this.givenTo(property);
    const claimFor = (resetCycles: number): Bare => ({
      ...{ bad, possible, hint, later, resetCycles },
      assumptions: [...harness.constraints(), ...caps.map(({ holds }) => holds), ...constraints],
      share: share * this.allowance,
    });
    const inForce = (): Assumption[] => this.bearing.on(roots, given).filter((each) => !dropped.includes(each));
    const decideAt = (resetCycles: number): Verdict => {
      const claim = claimFor(resetCycles);
      if (dropped.length > 0) bad();
      const verdict =
        dropped.length > 0 ? this.open.decide(under(claim, inForce())) : this.kept.decide(under(claim, given));
      const exceeded = harness.caps().filter(({ holds }) => isBrokenIn(verdict, holds));
      caps.push(...exceeded);
      return exceeded.length > 0 ? decideAt(resetCycles) : verdict;
    };

    let verdict = decideAt(RESET_CYCLES);
    const isLong = verdict.kind === "violated" && needsLongReset;
    if (isLong) verdict = decideAt(LONG_RESET_CYCLES);
    let assumptions = [...inForce(), ...(isLong ? [longReset(harness.top)] : [])];
    if (verdict.kind === "proved")
      assumptions = this.needed(claimFor(isLong ? LONG_RESET_CYCLES : RESET_CYCLES), assumptions);
    return { verdict, assumptions, reduction: () => this.caps.reductionOf(roots, caps) };
  }

  private needed(claim: Bare, candidates: readonly Assumption[]): Assumption[] {
    const cheaper = { ...claim, hint: undefined, share: claim.share * SHARES.minimise };
    let kept = claim.assumptions;
    return neededAmong(
      candidates,
      (assumptions) => {
        const attempt = under(cheaper, assumptions);
        kept = attempt.assumptions;
        return this.open.decide(attempt);
      },
      (counterexample, among) => brokenIn(counterexample, among, claim.bad(), kept),
    );
  }

  private unlessVacuous(proof: Searched, property: Property, trigger: Trigger, share: number): Searched {
    const occurs = this.harness.logic.all(trigger.occurs(), ...(property.constraints ?? []));
    const given = this.givenTo(property);
    const verdict = this.reach(occurs, given);
    // What is not modelled may well bring it about.
    if (verdict.kind === "violated" || (verdict.kind === "withheld" && verdict.gap)) return proof;
    if (verdict.kind !== "proved") return unconfirmed(proof, trigger);

    const bearing = this.bearing.on([occurs], given);
    const guesses = bearing.filter(({ isGuessed, holds }) => isGuessed && holds);
    const stated = bearing.filter((each) => !guesses.includes(each));
    const claim = this.coverOf(occurs, SHARES.trigger);
    const free = guesses.length > 0 ? this.open.decide(under(claim, stated)) : verdict;
    if (free.kind !== "violated") {
      const causes = free.kind === "proved" ? this.needed(claim, stated) : bearing;
      return { verdict: { kind: "vacuous" }, assumptions: causes, reason: trigger.absence };
    }
    const atFault = brokenIn(free, guesses, occurs, under(claim, stated).assumptions);
    if (!property.bad || !atFault.some((guess) => proof.assumptions.includes(guess))) return proof;
    if (this.open.decide(under(claim, [...stated, ...proof.assumptions])).kind === "violated") return proof;
    return { ...this.search(property, property.bad, share, atFault), dropped: atFault };
  }

  private reach(condition: Node, assumptions: readonly Assumption[]): Verdict {
    if (condition === LOW) return { kind: "proved" };
    const claim = under(this.coverOf(condition, SHARES.trigger), assumptions);
    const key = [condition, ...claim.assumptions].map(({ id }) => id).join();
    if (!this.covers.has(key))
      this.covers.set(key, this.traffic().reaching(condition, claim.assumptions) ?? this.kept.decide(claim));
    return this.covers.get(key) as Verdict;
  }

  private coverOf(condition: Node, share: number): Bare {
    const { harness } = this;
    return {
      bad: () => condition,
      assumptions: [...harness.constraints(), ...harness.caps().map(({ holds }) => holds)],
      resetCycles: RESET_CYCLES,
      share: share * this.allowance,
    };
  }
}

function under(claim: Bare, assumptions: readonly Assumption[]): Claim {
  return { ...claim, assumptions: [...assumptions.map(({ holds }) => holds ?? HIGH), ...claim.assumptions] };
}

function isBrokenIn(verdict: Verdict, condition: Node): boolean {
  if (verdict.kind !== "violated") return false;
  for (let cycle = 0; cycle <= verdict.last; cycle++) if (!verdict.run.holds(condition, cycle)) return true;
  return false;
}

/** A proof counts only once its trigger has been seen. Until then it stands as the deepest bound of a quick run. */
function unconfirmed(proof: Searched, { absence }: Trigger): Searched {
  const reason = `no run breaks it, but in those that were searched ${absence}`;
  return { ...proof, verdict: { kind: "bounded", cycles: QUICK.depth }, reason };
}
