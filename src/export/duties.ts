// The module's duties, as the rules state them on a watched graph, and those that no onlooker can judge.
import type { Fault, Obligation, Rule } from "../../rules/rule.js";
import type { EventGraph } from "../events/event-graph.js";
import { MachineGraphs } from "../events/machines.js";
import type { WatchedGraph } from "../events/watched-graph.js";
import { HIGH } from "../netlist/logic.js";
import { placeOf } from "../source/source-file.js";
import type { Check, Omission } from "./check.js";

const ENDLESS = "no run of finite length shows that a wait is endless";
const TWO_RUNS = "it takes two runs to show what a value depends on";
const REASONS: Record<string, string | undefined> = {
  "outside-lifetime": TWO_RUNS,
  "valid-not-reset": `${TWO_RUNS}; only a four-state simulator checks it here`,
  "valid-waits-for-ready": TWO_RUNS,
  "initiation-interval": "it takes two runs to show that one occurrence spoils another",
  "latency-mismatch": "a static latency is a matter of paths, and no signal shows it",
  "response-missing": ENDLESS,
  starvation: ENDLESS,
  deadlock: ENDLESS,
  "dead-end-state": ENDLESS,
};
const STRUCTURAL = "the structure decides it, and no signal shows it";

class WatchedMachines extends MachineGraphs {
  override readonly kept: () => EventGraph;

  constructor(watched: WatchedGraph) {
    super(watched.module, watched.book, () => watched.contract);
    this.kept = (): EventGraph => watched;
  }
}

export function dutiesOf(watched: WatchedGraph, rules: readonly Rule[]): { checks: Check[]; omissions: Omission[] } {
  const checks: Check[] = [];
  const omissions: Omission[] = [];
  const machines = new WatchedMachines(watched);
  for (const rule of rules) {
    const omit = (subject: string, reason = REASONS[rule.id] ?? STRUCTURAL): unknown =>
      omissions.push({ rule: rule.id, subject, reason });
    const expressed = new Set<string>();
    const originals = [...(rule.obligations?.(watched.original) ?? [])];
    const exempt = new Set(
      originals.flatMap(({ faults }) => faults.filter((fault) => fault.hasExemption?.()).map(({ subject }) => subject)),
    );
    for (const obligation of rule.obligations?.(watched) ?? [])
      for (const fault of obligation.faults.filter((each) => each.symptom === undefined)) {
        expressed.add(obligation.subject);
        if (fault.subject && exempt.has(fault.subject))
          omit(fault.subject, "the logic inside decides whether a change does harm");
        else checks.push(checkOf(watched, rule, obligation, fault));
      }
    for (const { subject, faults, settled } of originals) {
      if (settled && !("level" in settled)) omit(subject, settled.cause);
      else if (!expressed.has(subject) || faults.some((each) => each.symptom !== undefined)) omit(subject);
    }
    for (const machine of rule.machines?.(machines) ?? []) {
      // With an escape, its fault is to be in a state from which none was found.
      const faults = machine.escape ? [] : machine.faults();
      if (faults.length === 0) omit(machine.subject);
      checks.push(...faults.map((fault) => ({ ...checkOf(watched, rule, machine, fault), isUnconditional: true })));
    }
  }
  return { checks, omissions };
}

function checkOf(
  watched: WatchedGraph,
  rule: Rule,
  { subject, origin, assumptions = [] }: Pick<Obligation, "subject" | "origin" | "assumptions">,
  fault: Fault,
): Check {
  const { logic, steps } = watched;
  const assumed = logic.all(...assumptions);
  const applies = assumed === HIGH ? HIGH : logic.and(assumed, logic.not(steps.ever(logic.not(assumed))));
  const conditions = watched.signalsIn([assumed]).map(({ site, signal }) => site.qualify(signal.name));
  const remarks = [`The duty comes from ${origin.title} (${placeOf(origin.span)}).`];
  if (conditions.length > 0)
    remarks.push(
      `Names alone settle it only for plain use, so it lapses until reset on other use of ${conditions.join(", ")}.`,
    );
  return {
    kind: "duty",
    rule: rule.id,
    subject: fault.subject ?? subject,
    message: rule.summary,
    remarks,
    never: logic.and(applies, fault.never()),
  };
}
