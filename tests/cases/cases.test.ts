import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import type { Report } from "../../src/check/result.js";
import { analyse, expectProved, expectQuiet } from "../support/analyse.js";
import { allCases } from "../support/pairs.js";

/** The others judge the text or the structure alone, and leave nothing to prove. */
const WITH_CHECKS = RULES.filter(({ portChecks, checks, machines }) => portChecks ?? checks ?? machines).map(
  ({ id }) => id,
);

/** These may make a check only where the structure looks wrong. A schedule that fits is proved by `outside-lifetime`. */
const ON_SUSPICION = ["latency-mismatch", "initiation-interval"];

function only(rule: string) {
  const kept = ON_SUSPICION.includes(rule) ? [rule, "outside-lifetime"] : [rule];
  return {
    rules: Object.fromEntries(WITH_CHECKS.filter((id) => !kept.includes(id)).map((id) => [id, "off" as const])),
  };
}

describe.each(allCases.map((each) => [each.name, each] as const))("%s", (_, each) => {
  const { rules, assumes, findings, faulty, repaired, blamable } = each;
  const assumedIn = ({ modules }: Report) =>
    modules
      .flatMap(({ results }) => results.filter(({ rule }) => rules.includes(rule)))
      .flatMap(({ assumptions }) => assumptions.map(({ subject }) => subject));

  test("it states a finding for each of its rules, on a line of the fault", () => {
    const wanted = findings.filter(({ isDuplicate }) => !isDuplicate);
    expect(new Set(wanted.map(({ rule }) => rule))).toEqual(new Set(assumes ? [] : rules));
    expect(blamable).toEqual(expect.arrayContaining(wanted.map(({ place }) => place)));
  });

  test("the faulty design has exactly what it states", () => {
    const report = analyse(faulty);
    const found = report.findings.map(({ rule, file, line }) => `${file}:${line} ${rule}`);
    const messages = report.findings.map(({ message }) => message).join("\n");
    expect(found.sort(), messages).toEqual(findings.map(({ place, rule }) => `${place} ${rule}`).sort());
    expect(report.findings.filter(({ level }) => level === "note")).toEqual([]);
    if (assumes) expect(assumedIn(report)).toContain(assumes);
  });

  test("the repair is quiet, and proved for those rules", () => {
    const provable = rules.filter((rule) => WITH_CHECKS.includes(rule));
    const report = provable.length > 0 ? expectProved(repaired) : expectQuiet(repaired);
    // The proofs of other rules must not stand in for one that is missing.
    for (const rule of provable) expectProved(repaired, only(rule));
    if (assumes) expect(assumedIn(report)).not.toContain(assumes);
  });
});
