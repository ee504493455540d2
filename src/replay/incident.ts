import type { Symptom } from "../../rules/rule.js";
import type { Harness } from "../harness/harness.js";
import type { MonitorHarness } from "../harness/monitor-harness.js";
import type { Node } from "../netlist/node.js";
import type { Simulation } from "../netlist/simulator.js";

/** A finding with the run that shows it. */
export interface Incident {
  rule: string;
  message: string;
  harness: Harness;
  run: Simulation;
  last: number;
  symptom: Symptom;
  /** What its check assumes beyond the contract. */
  assumptions?(monitor: MonitorHarness): Node[];
}

/** Both ends are included. */
export function cyclesFrom(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, at) => from + at);
}
