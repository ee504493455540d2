// Has a rule describe the fault that a replayed run shows.
import type { Diagnosis, Fault, Obligation, Rule, Symptom } from "../../rules/rule.js";
import { Blame } from "../events/blame.js";
import type { EventGraph } from "../events/event-graph.js";
import type { WatchedGraph } from "../events/watched-graph.js";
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
  graph: EventGraph,
  rule: Rule,
  subject: string,
  fault: Fault,
  run: Simulation,
  last: number,
): Diagnosed {
  const evidence = { run, last, blame: new Blame(graph.linker, run) };
  const diagnosis = fault.describe(evidence);
  const asWatched = (watched: WatchedGraph): Obligation[] =>
    [...(rule.obligations?.(watched) ?? [])].filter((obligation) => obligation.subject === subject);
  const sameFault: Symptom = {
    kind: "happens",
    when: (watched) => asWatched(watched).flatMap(({ faults }) => faults.map(({ never }) => never())),
  };
  return {
    rule: rule.id,
    diagnosis,
    trace: traceOf(graph, diagnosis, fault.never(), run, last),
    incident: () => ({
      rule: rule.id,
      message: [diagnosis.message, ...(rule.benchCaveat ? [rule.benchCaveat] : [])].join(" "),
      graph,
      run,
      last,
      symptom: fault.symptom?.(evidence) ?? sameFault,
      assumptions: (watched) => asWatched(watched).flatMap(({ assumptions }) => assumptions ?? []),
    }),
  };
}
