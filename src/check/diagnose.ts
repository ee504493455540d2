// Has a rule describe the fault that a replayed counterexample shows.
import type { Check, Diagnosis, Fault, Rule, Symptom } from "../../rules/rule.js";
import { Blame } from "../blame/blame.js";
import type { Counterexample } from "../decide/minimise.js";
import type { Harness } from "../harness/harness.js";
import type { Violation } from "./check-result.js";
import { traceOf } from "./trace.js";

export interface Failure extends Counterexample {
  rule: Rule;
  fault: Fault;
  /** The check to which the fault belongs, as another harness of the same module has it. */
  checksIn(other: Harness): Check[];
  /** Adds what the rule cannot know. */
  amend?(diagnosis: Diagnosis): Diagnosis;
}

export function diagnose(harness: Harness, failure: Failure): Violation {
  const { rule, fault, run, last } = failure;
  const evidence = { run, last, blame: new Blame(harness.linker, run) };
  const described = fault.describe(evidence);
  const diagnosis = failure.amend?.(described) ?? described;
  const sameFault: Symptom = {
    kind: "happens",
    when: (monitor) => failure.checksIn(monitor).flatMap(({ faults }) => faults.map(({ bad }) => bad())),
  };
  return {
    diagnosis,
    trace: traceOf(harness, diagnosis, fault.bad(), run, last),
    incident: () => ({
      rule: rule.id,
      message: [diagnosis.message, ...(rule.benchCaveat ? [rule.benchCaveat] : [])].join(" "),
      harness,
      run,
      last,
      symptom: fault.symptom?.(evidence) ?? sameFault,
      assumptions: (monitor) =>
        failure
          .checksIn(monitor)
          .flatMap(({ constraints = [], assumes }) => [
            ...constraints,
            ...(assumes?.(monitor) ?? []).flatMap(({ holds }) => holds ?? []),
          ]),
    }),
  };
}
