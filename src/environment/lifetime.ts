import type { Term, Window } from "../contract/model.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { WindowEvents } from "../events/window-events.js";

/** A value of the other side's, which the module may use only for a time. */
export interface Lifetime {
  port: Term;
  boundary: Boundary;
  /** It is this channel's payload, or has this window, or both. */
  channel?: ChannelEvents;
  window?: WindowEvents;
  live: Node;
  /** The node that is poison: junk that stands in for the value, or the value as a child lends it. */
  poison: Node;
  /** Where the environment makes it: the whole value, and the free choice at its start. */
  value?: Node;
  fresh?: Node;
}

export function originOf({ channel, window }: Lifetime): Window["origin"] {
  return (window?.window ?? channel?.channel)?.origin as Window["origin"];
}
