// The rules' checks of a module as assertions of a monitor, and the checks that no monitor can express.
import { checksOf } from "../../rules/checks.js";
import type { Fault, Check, Rule } from "../../rules/rule.js";
import type { Harness } from "../harness/harness.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import type { MonitorHarness } from "../harness/monitor-harness.js";
import { HIGH } from "../netlist/logic.js";
import { placeOf } from "../source/source-file.js";
import type { Property, Omission } from "./property.js";

const ENDLESS = "no run of finite length shows that a wait is endless";
const TWO_RUNS = "it takes two runs to show what a value depends on";
const REASONS: Record<string, string | undefined> = {
  "outside-lifetime": TWO_RUNS,
  "valid-not-reset": `${TWO_RUNS}; only a four-state simulator checks it here`,
  "valid-waits-for-ready": TWO_RUNS,
  "initiation-interval": "it takes two runs to show that one transaction corrupts another",
  "latency-mismatch": "a static latency is a matter of paths, and no signal shows it",
  "response-missing": ENDLESS,
  starvation: ENDLESS,
  deadlock: ENDLESS,
  "dead-end-state": ENDLESS,
};
const STRUCTURAL = "the structure decides it, and no signal shows it";

class MonitoredFsms extends FsmHarnesses {
  override readonly constrained: () => Harness;

  constructor(monitor: MonitorHarness) {
    super(monitor.module, monitor.book, () => monitor.contract);
    this.constrained = (): Harness => monitor;
  }
}

export function assertionsOf(
  monitor: MonitorHarness,
  rules: readonly Rule[],
): { checks: Property[]; omissions: Omission[] } {
  const checks: Property[] = [];
  const omissions: Omission[] = [];
  const fsms = new MonitoredFsms(monitor);
  for (const rule of rules) {
    const omit = (subject: string, reason = REASONS[rule.id] ?? STRUCTURAL): unknown =>
      omissions.push({ rule: rule.id, subject, reason });
    const expressed = new Set<string>();
    const originals = checksOf(rule, monitor.original);
    const exempt = new Set(
      originals.flatMap(({ faults }) => faults.filter((fault) => fault.hasExemption?.()).map(({ subject }) => subject)),
    );
    for (const check of checksOf(rule, monitor))
      for (const fault of check.faults.filter((each) => each.symptom === undefined)) {
        expressed.add(check.subject);
        if (fault.subject && exempt.has(fault.subject))
          omit(fault.subject, "the logic inside decides whether a change does harm");
        else checks.push(checkOf(monitor, rule, check, fault));
      }
    for (const { subject, faults, settled } of originals) {
      if (settled && !("level" in settled)) omit(subject, settled.cause);
      else if (!expressed.has(subject) || faults.some((each) => each.symptom !== undefined)) omit(subject);
    }
    for (const machine of rule.machines?.(fsms) ?? []) {
      // With an escape, its fault is to be in a state from which none was found.
      const faults = machine.escape ? [] : machine.faults();
      if (faults.length === 0) omit(machine.subject);
      checks.push(...faults.map((fault) => ({ ...checkOf(monitor, rule, machine, fault), isUnconditional: true })));
    }
  }
  return { checks, omissions };
}

function checkOf(
  monitor: MonitorHarness,
  rule: Rule,
  { subject, origin, constraints = [], assumes }: Pick<Check, "subject" | "origin" | "constraints" | "assumes">,
  fault: Fault,
): Property {
  const { logic, steps } = monitor;
  const assumed = logic.all(...constraints, ...(assumes?.(monitor) ?? []).flatMap(({ holds }) => holds ?? []));
  const applies = assumed === HIGH ? HIGH : logic.and(assumed, logic.not(steps.ever(logic.not(assumed))));
  const conditions = monitor.signalsIn([assumed]).map(({ site, signal }) => site.qualify(signal.name));
  const remarks = [`The check comes from ${origin.title} (${placeOf(origin.span)}).`];
  if (conditions.length > 0)
    remarks.push(
      `It rests on a guessed assumption about ${conditions.join(", ")}, and is disabled until reset once that is broken.`,
    );
  return {
    kind: "assertion",
    rule: rule.id,
    subject: fault.subject ?? subject,
    message: rule.summary,
    remarks,
    bad: logic.and(applies, fault.bad()),
  };
}
