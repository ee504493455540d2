// Has each check of one module decided, under one set of parameters.
import { checksOf, propertyOf } from "../../rules/checks.js";
import type { Check, Cover, Diagnosis, Fault, Rule } from "../../rules/rule.js";
import { joinedWithAnd } from "../../rules/wording.js";
import { Decider } from "../decide/decider.js";
import type { Counterexample } from "../decide/minimise.js";
import type { Decision } from "../decide/property.js";
import type { Harness } from "../harness/harness.js";
import type { Node } from "../netlist/node.js";
import type { Result } from "./check-result.js";
import { diagnose, type Failure } from "./diagnose.js";
import { atInstance, type Repeat } from "./repeats.js";
import type { Settings } from "./settings.js";
import type { Stopwatch } from "./stopwatch.js";

/** After a finding, the faults that its trace does not touch are looked at again, this many times in all. */
const MOST_ROUNDS = 3;
/**
 * A rule's checks on one module are alike: each that runs out of budget leaves less for the next, down to this part of
 * the module's allowance. Below this part of a whole budget few proofs fit, so a rule that has had a proof never gets less.
 */
const LEAST_SHARE = 1 / 9;

export class Discharge {
  readonly results: Result[] = [];
  private readonly decider: Decider;
  private share = 1;
  private leastShare = LEAST_SHARE;

  constructor(
    private readonly harness: Harness,
    effort: Settings["effort"],
    private readonly timed: Stopwatch,
    /** The part of the effort's budget that this module gets. */
    private readonly allowance = 1,
  ) {
    this.decider = new Decider(harness, effort, allowance);
  }

  apply(rule: Rule): void {
    const { harness } = this;
    this.share = 1;
    this.leastShare = LEAST_SHARE;
    for (const check of this.timed("event graph", () => checksOf(rule, harness))) {
      const checksIn = (other: Harness): Check[] =>
        checksOf(rule, other).filter(({ subject }) => subject === check.subject);
      this.decide(check, { rule, checksIn });
    }
  }

  /** After all checks, since a fault that one of those finds may be why something is out of reach. */
  cover(rule: Rule): void {
    for (const cover of rule.covers?.(this.harness) ?? [])
      if (!this.yields(cover)) this.timed("prove", () => this.pursue(rule.id, cover));
  }

  /** Children's checks, with the drivers that they have here. */
  repeat(repeats: readonly Repeat[]): void {
    this.share = 1;
    this.leastShare = LEAST_SHARE;
    for (const repeat of repeats) {
      const { rule, check, site, checksIn } = repeat;
      const cameThrough = ({ rule: other, violations }: Result): boolean =>
        other === rule.id &&
        violations.some(({ diagnosis }) => diagnosis.cause?.through.some((output) => output.site === site));
      if (this.results.some(cameThrough)) continue;
      this.decide(check, { rule, checksIn, amend: (diagnosis) => atInstance(diagnosis, repeat) }, site.name);
    }
  }

  private decide(check: Check, source: Pick<Failure, "rule" | "checksIn" | "amend">, instance?: string): void {
    const { subject, signals, origin, settled } = check;
    if (this.yields(check)) return;
    const about = { rule: source.rule.id, subject, signals, origin, instance };
    if (settled) {
      const isFault = "level" in settled;
      const verdict = isFault ? ({ kind: "violated" } as const) : ({ kind: "withheld", gap: settled } as const);
      this.results.push({ ...about, verdict, assumptions: [], violations: isFault ? [{ diagnosis: settled }] : [] });
      return;
    }
    let { faults } = check;
    let decision = this.decisionOn(check, faults);
    const result: Result = { ...about, ...decision, violations: [] };
    this.results.push(result);
    this.adjustShare(decision);
    for (let round = 1; decision.verdict.kind === "violated"; round++) {
      const { verdict, dropped } = decision;
      const holds = (condition: Node | undefined): boolean => !!condition && verdict.run.holds(condition, verdict.last);
      const fault = faults.find(({ bad }) => holds(bad())) as Fault;
      const amend = (diagnosis: Diagnosis): Diagnosis => without(dropped, source.amend?.(diagnosis) ?? diagnosis);
      const shown = this.plainerThan(fault, check) ?? { ...verdict, fault };
      result.violations.push(this.timed("blame", () => diagnose(this.harness, { ...source, ...shown, amend })));
      faults = faults.filter((other) => other !== fault && !holds(other.possible) && !holds(other.bad()));
      if (faults.length === 0 || round === MOST_ROUNDS || check.isOneDefect || dropped) return;
      decision = this.decisionOn({ ...check, trigger: undefined }, faults);
    }
  }

  private plainerThan(found: Fault, check: Check): (Counterexample & { fault: Fault }) | undefined {
    const fault = found.plainer?.();
    if (!fault) return undefined;
    const verdict = this.timed("prove", () => this.decider.refute(propertyOf(check, this.harness, [fault])));
    return verdict && { ...verdict, fault };
  }

  private yields({ yieldsTo }: Pick<Check, "yieldsTo">): boolean {
    const shows = ({ subject, waves = [] }: Diagnosis): boolean =>
      [subject, ...waves.map(({ name }) => name)].some((name) => yieldsTo?.signals.includes(name));
    return this.results.some(
      ({ rule, violations }) => yieldsTo?.rules.includes(rule) && violations.some(({ diagnosis }) => shows(diagnosis)),
    );
  }

  private decisionOn(check: Check, faults: Fault[]): Decision {
    return this.timed("prove", () => this.decider.decide(propertyOf(check, this.harness, faults), this.share));
  }

  private adjustShare({ verdict, reason }: Decision): void {
    // With a reason, the search itself has ended in a proof.
    if (verdict.kind === "proved" || reason) {
      this.leastShare = Math.min(1, LEAST_SHARE / this.allowance);
      this.share = Math.max(this.share, this.leastShare);
    } else if (verdict.kind === "bounded") this.share = Math.max(this.leastShare, this.share / 3);
  }

  private pursue(rule: string, cover: Cover): void {
    const { reached, isCertain } = cover;
    if (this.decider.cover(reached).kind !== "proved") return;
    const isAssumedAway = this.decider.cover(reached, true).kind !== "proved";
    if (!isAssumedAway && !isCertain) return;
    const diagnosis = cover.describe(isAssumedAway);
    const { subject, at: span } = diagnosis;
    const origin = { kind: "contract", title: "this contract", span } as const;
    this.results.push({
      rule,
      subject,
      origin,
      verdict: { kind: "violated" },
      assumptions: [],
      violations: [{ diagnosis }],
    });
  }
}

/** A counterexample that breaks a guess may need a use of the module that nobody has in mind. */
function without(dropped: Decision["dropped"], diagnosis: Diagnosis): Diagnosis {
  if (!dropped) return diagnosis;
  const message = `nothing would be checked if ${joinedWithAnd(dropped.map(({ text }) => text))}, so that is not assumed`;
  return {
    ...diagnosis,
    level: diagnosis.level === "error" ? "warning" : diagnosis.level,
    related: [...diagnosis.related, { span: dropped[0].span, message }],
  };
}
