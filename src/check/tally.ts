// What the checks of one module came to, under one set of parameters.
import type { Check, Review } from "../../rules/rule.js";
import type { Verdict } from "../prove/prover.js";
import type { Diagnosed } from "./diagnose.js";
import type { ModuleResult } from "./result.js";

export function noChecks(): ModuleResult["checks"] {
  return { proved: 0, violated: 0, bounded: 0, withheld: 0 };
}

export class Tally {
  readonly found: Diagnosed[] = [];
  readonly checks = noChecks();
  readonly bounds: ModuleResult["bounds"] = [];
  readonly withheld: Review["withheld"] = [];

  /** The findings of a violated check are added apart, since one check may have several. */
  count(rule: string, { subject, origin }: Pick<Check, "subject" | "origin">, verdict: Verdict): void {
    this.checks[verdict.kind]++;
    if (verdict.kind === "bounded") this.bounds.push({ rule, subject, cycles: verdict.cycles });
    if (verdict.kind === "withheld") this.withheld.push({ rule, subject, origin, gap: verdict.gap });
  }
}
