// The parts of a checker, as conditions on a watched graph, before any of them is text.
import type { Node } from "../netlist/node.js";

export interface Property {
  /** A duty is asserted. A promise of the other side is assumed, as is a limit, which no contract demands. */
  kind: "duty" | "promise" | "limit";
  /** For a duty, the rule's id. */
  rule: string;
  subject: string;
  message: string;
  /** Further lines of its comment. */
  remarks: string[];
  bad: Node;
  /** The tick of its clock, where `never` may not show it. */
  tick?: Node;
  /** It is owed whatever the inputs do, as the duties of a state machine are. */
  isUnconditional?: boolean;
  /** Set if it is left out of other runs: one with unknown values, one that also asks for them in data, or a proof. */
  only?: "four-state" | "unknown-data" | "proof";
}

/** Something of the contract that the checker does not watch. */
export interface Omission {
  rule: string;
  subject: string;
  reason: string;
}

export const ENVIRONMENT = "environment";
