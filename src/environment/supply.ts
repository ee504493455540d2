import type { Origin } from "../contract/model.js";
import type { Lifetime } from "../events/event-graph.js";
import type { Node } from "../netlist/node.js";

/** A value of the other side's as the harness supplies it: poison outside its lifetime. */
export interface Supply extends Lifetime {
  live(): Node;
  /** The node that is poison: a don't-care that stands in for the value, or the value as a child lends it. */
  poison: Node;
  /** Where the environment makes it: the whole value, and the free choice at its start. */
  value?(): Node;
  fresh?: Node;
}

/** A window says more of a payload than its channel does. */
export function originOf({ origin, window }: Lifetime): Origin {
  return window?.window.origin ?? origin;
}
