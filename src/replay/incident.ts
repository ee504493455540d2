import type { Symptom } from "../../rules/rule.js";
import type { EventGraph } from "../events/event-graph.js";
import type { WatchedGraph } from "../events/watched-graph.js";
import type { Node } from "../netlist/node.js";
import type { Simulation } from "../netlist/simulator.js";

/** A finding with the run that shows it. */
export interface Incident {
  rule: string;
  message: string;
  graph: EventGraph;
  run: Simulation;
  last: number;
  symptom: Symptom;
  /** What its check assumes beyond the contract. */
  assumptions?(watched: WatchedGraph): Node[];
}

/** Both ends are included. */
export function cyclesFrom(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, at) => from + at);
}
