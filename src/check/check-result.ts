// What became of one check. Counts, bounds, notes and findings are all read from this record.
import type { Diagnosis } from "../../rules/rule.js";
import type { Statement } from "../assumptions/assumption.js";
import type { Origin } from "../contract/model.js";
import type { Decision } from "../decide/property.js";
import type { Incident } from "../replay/incident.js";
import { compare } from "../util/lists.js";
import type { AssumptionRecord, CheckResult, Trace } from "./result.js";

export interface Result extends Omit<Decision, "verdict"> {
  /** The structure alone may show a violation, with no counterexample. */
  verdict: Decision["verdict"] | { kind: "violated" };
  rule: string;
  subject: string;
  /** What it is about, where the subject is only their channel. */
  signals?: string[];
  origin: Origin;
  /** Set for a child's check that is repeated at this instance. */
  instance?: string;
  /** One check may fail in several ways. */
  violations: Violation[];
}

export interface Violation {
  diagnosis: Diagnosis;
  trace?: Trace;
  /** To be called only once the harness's checks are decided: it links more of the circuit. */
  incident?: () => Incident;
}

const MOST_SIGNALS = 4;

/** As the report has it. */
export function recordOf(result: Result, parameters: Record<string, string>): CheckResult {
  const { rule, subject, signals = [], instance, verdict, reduced, reason, assumptions } = result;
  const isWithheld = verdict.kind === "withheld";
  return {
    rule,
    subject: signals.length > 0 && signals.length <= MOST_SIGNALS ? signals.join(", ") : subject,
    instance,
    verdict: verdict.kind,
    parameters,
    cycles: verdict.kind === "bounded" ? verdict.cycles : undefined,
    reduced,
    reason: isWithheld ? (verdict.gap?.cause ?? "its logic is too large to encode") : reason,
    assumptions: recordsOf(assumptions),
  };
}

/** Each once, and in an order that does not depend on the search. */
export function recordsOf(statements: readonly Statement[]): AssumptionRecord[] {
  const distinct = new Map(statements.map((statement) => [`${statement.kind} ${statement.text}`, statement]));
  return [...distinct].sort(([a], [b]) => compare(a, b)).map(([, statement]) => statementRecordOf(statement));
}

export function statementRecordOf({ kind, subject, text, isGuessed, span }: Statement): AssumptionRecord {
  return { kind, subject, text, isGuessed, file: span.file.path, line: span.file.position(span.start).line };
}
