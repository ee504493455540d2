// The parts of a checker, as conditions on a monitor, before any of them is text.
import type { Node } from "../netlist/node.js";

export interface Property {
  /** An assertion is about the module, and an assumption about its environment. A limit is assumed, though no contract states it. */
  kind: "assertion" | "assumption" | "limit";
  /** For an assertion, the rule's id. */
  rule: string;
  subject: string;
  message: string;
  /** Further lines of its comment. */
  remarks: string[];
  bad: Node;
  /** The tick of its clock, where `bad` may not show it. */
  tick?: Node;
  /** It must hold whatever the inputs do, as the checks of an FSM must. */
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
