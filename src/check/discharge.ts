// Has the prover decide each obligation of one module under one set of parameters.
import type { Diagnosis, Fault, Cover, Check, Rule } from "../../rules/rule.js";
import { RESET_CYCLES } from "../environment/clocks.js";
import type { Harness } from "../harness/harness.js";
import { once } from "../util/once.js";
import type { Gap } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Prover, type Verdict } from "../prove/prover.js";
import { diagnose, type Diagnosed } from "./diagnose.js";
import type { Settings } from "./settings.js";
import type { Stopwatch } from "./stopwatch.js";
import { Tally } from "./tally.js";

const LONG_RESET_CYCLES = 256;
/** After a finding, the faults that its trace does not touch are looked at again, this many times in all. */
const MOST_ROUNDS = 3;
/**
 * A rule's checks on one module are alike: each that runs out of budget leaves less for the next, down to this part of
 * the module's allowance. Below this part of a whole budget few proofs fit, so a rule that has had a proof never gets less.
 */
const LEAST_SHARE = 1 / 9;

export class Discharge {
  readonly tally = new Tally();
  private readonly prover: Prover;
  private share = 1;
  private leastShare = LEAST_SHARE;

  constructor(
    private readonly harness: Harness,
    effort: Settings["effort"],
    private readonly timed: Stopwatch,
    /** The part of the effort's budget that this module gets. */
    private readonly allowance = 1,
  ) {
    this.prover = new Prover(harness.logic, effort, (node) => harness.writeGuards.disturbed(node));
  }

  apply(rule: Rule): void {
    const { harness } = this;
    this.share = 1;
    this.leastShare = LEAST_SHARE;
    for (const check of this.timed("event graph", () => [...(rule.checks?.(harness) ?? [])])) this.decide(rule, check);
    for (const goal of rule.covers?.(harness) ?? []) this.timed("prove", () => this.pursue(rule.id, goal));
  }

  private decide(source: Rule, check: Check): void {
    const rule = source.id;
    const { settled, yieldsTo } = check;
    const isSameDefect = ({ rule: other, diagnosis: { subject, waves = [] } }: Diagnosed): boolean =>
      !!yieldsTo?.rules.includes(other) &&
      [subject, ...waves.map(({ name }) => name)].some((name) => yieldsTo.signals.includes(name));
    if (this.tally.found.some(isSameDefect)) return;
    if (settled) return this.accept(rule, check, settled);
    let { faults } = check;
    let verdict = this.verdictOn(faults, check);
    this.tally.count(rule, check, verdict);
    if (verdict.kind === "bounded") this.share = Math.max(this.leastShare, this.share / 3);
    if (verdict.kind === "proved") {
      this.leastShare = Math.min(1, LEAST_SHARE / this.allowance);
      this.share = Math.max(this.share, this.leastShare);
    }
    for (let round = 1; verdict.kind === "violated"; round++) {
      const { run, last } = verdict;
      const holds = (condition: Node | undefined): boolean => condition !== undefined && run.holds(condition, last);
      const fault = faults.find(({ bad }) => holds(bad())) as Fault;
      this.timed("blame", () => {
        this.tally.found.push(diagnose(this.harness, source, check.subject, fault, run, last));
      });
      faults = faults.filter((other) => other !== fault && !holds(other.possible) && !holds(other.bad()));
      if (faults.length === 0 || round === MOST_ROUNDS || check.isOneDefect) return;
      verdict = this.verdictOn(faults, check);
    }
  }

  private accept(rule: string, check: Check, settled: Diagnosis | Gap): void {
    if (!("level" in settled)) return this.tally.count(rule, check, { kind: "withheld", gap: settled });
    this.tally.checks.violated++;
    this.tally.found.push({ rule, diagnosis: settled });
  }

  private verdictOn(faults: readonly Fault[], { assumptions = [], needsLongReset, hint, later }: Check): Verdict {
    if (faults.length === 0) return { kind: "proved" };
    const { logic } = this.harness;
    const claim = {
      bad: once(() => logic.any(faults.map((fault) => fault.bad()))),
      possible: faults.some((fault) => fault.possible)
        ? logic.any(faults.map((fault) => fault.possible ?? fault.bad()))
        : undefined,
      assumptions: [...this.harness.assumptions(), ...this.harness.constraints(), ...assumptions],
      share: this.share * this.allowance,
      hint,
      later,
    };
    return this.timed("prove", () => {
      const verdict = this.prover.decide({ ...claim, resetCycles: RESET_CYCLES });
      return verdict.kind === "violated" && needsLongReset
        ? this.prover.decide({ ...claim, resetCycles: LONG_RESET_CYCLES })
        : verdict;
    });
  }

  private pursue(rule: string, goal: Cover): void {
    const { reached, isCertain } = goal;
    const isUnreachable = (assumptions: Node[]): boolean =>
      this.prover.decide({
        bad: () => reached,
        assumptions: [...assumptions, ...this.harness.constraints()],
        resetCycles: RESET_CYCLES,
        share: this.allowance,
      }).kind === "proved";
    if (!isUnreachable(this.harness.assumptions())) return;
    const isAssumedAway = !isUnreachable([]);
    if (isAssumedAway || isCertain) this.tally.found.push({ rule, diagnosis: goal.describe(isAssumedAway) });
  }
}
