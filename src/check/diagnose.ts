// Has a rule describe the fault that a replayed run shows.
import type { Diagnosis, Fault, Check, Rule, Symptom } from "../../rules/rule.js";
import { Blame } from "../blame/blame.js";
import type { Harness } from "../harness/harness.js";
import type { MonitorHarness } from "../harness/monitor-harness.js";
import type { Simulation } from "../netlist/simulator.js";
import type { Incident } from "../replay/incident.js";
import type { Trace } from "./result.js";
import { traceOf } from "./trace.js";

export interface Diagnosed {
  rule: string;
  diagnosis: Diagnosis;
  trace?: Trace;
  /** To be called only once the graph's checks are decided: it links more of the circuit. */
  incident?: () => Incident;
}

/** `subject` is that of the check to which the fault belongs. */
export function diagnose(
  harness: Harness,
  rule: Rule,
  subject: string,
  fault: Fault,
  run: Simulation,
  last: number,
): Diagnosed {
  const evidence = { run, last, blame: new Blame(harness.linker, run) };
  const diagnosis = fault.describe(evidence);
  const asWatched = (monitor: MonitorHarness): Check[] =>
    [...(rule.checks?.(monitor) ?? [])].filter((check) => check.subject === subject);
  const sameFault: Symptom = {
    kind: "happens",
    when: (monitor) => asWatched(monitor).flatMap(({ faults }) => faults.map(({ bad }) => bad())),
  };
  return {
    rule: rule.id,
    diagnosis,
    trace: traceOf(harness, diagnosis, fault.bad(), run, last),
    incident: () => ({
      rule: rule.id,
      message: [diagnosis.message, ...(rule.benchCaveat ? [rule.benchCaveat] : [])].join(" "),
      harness,
      run,
      last,
      symptom: fault.symptom?.(evidence) ?? sameFault,
      assumptions: (monitor) => asWatched(monitor).flatMap(({ assumptions }) => assumptions ?? []),
    }),
  };
}
