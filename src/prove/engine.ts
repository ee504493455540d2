import type { Node } from "../netlist/node.js";
import type { Budget } from "./bits/model-checker.js";

/** The free bits that a trace fixes; undefined for those that no check looked at. */
export interface Choices {
  cycles: number;
  bit(node: Node, index: number, cycle: number): 0 | 1 | undefined;
}

export type Answer =
  | { verdict: "proved" }
  // With `isGuessed`, the trace may rest on outcomes that a decoder would not give.
  | { verdict: "violated"; choices: Choices; isGuessed?: boolean }
  | { verdict: "bounded"; cycles: number };

/** Tells the inputs that are zero in every cycle. */
export type Tied = (input: Node) => boolean;

export interface Question {
  bad: Node;
  /** They hold in every cycle up to that of the fault. */
  constraints: readonly Node[];
  budget: Budget;
}
