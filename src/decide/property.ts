import type { Assumption } from "../assumptions/assumption.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Node } from "../netlist/node.js";
import type { Hint, Later, Verdict } from "../prove/prover.js";

/** What must happen for a check to have anything to judge: a stall, a request, a start. */
export interface Trigger {
  occurs(): Node;
  /** A clause that says that it does not. */
  absence: string;
}

/** A safety property of a harness. */
export interface Property {
  /** Left out if the structure has proved it. */
  bad?: () => Node;
  /** Cheaper to decide, and true in some cycle of every run that is bad. */
  possible?: Node;
  /** For a proof by structure: the values whose paths were followed. */
  restsOn?: Node[];
  /** A part of the property: only the runs that keep these count. */
  constraints?: Node[];
  /** Beyond the harness's own. */
  assumptions: Assumption[];
  trigger?: Trigger;
  channel?: ChannelEvents;
  needsLongReset?: boolean;
  hint?: Hint;
  later?: Later;
}

export interface Decision {
  verdict: Verdict | { kind: "vacuous" };
  /** Those that a proof needs. For another verdict, all that bear on the property. */
  assumptions: Assumption[];
  /** Guesses that would have kept the trigger from occurring, and that the verdict does without. */
  dropped?: Assumption[];
  reduced?: string;
  reason?: string;
}
