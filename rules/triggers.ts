// What must happen for a proof not to be vacuous.
import type { Access } from "../src/memories/accesses.js";
import type { Logic } from "../src/netlist/logic.js";
import type { Trigger } from "../src/decide/property.js";
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { Event } from "../src/events/event-graph.js";
import type { Occurrences } from "../src/events/occurrences.js";
import type { Pairing } from "../src/events/pairing.js";
import type { Node } from "../src/netlist/node.js";
import { listed } from "./wording.js";

export function stall(events: ChannelEvents): Trigger {
  return { occurs: () => events.bound, absence: `\`${events.channel.name}\` never stalls` };
}

/** The valid of any of some channels. */
export function anyValid(channels: readonly ChannelEvents[]): Trigger {
  const names = channels.map(({ channel }) => channel.valid.name);
  return {
    occurs: () => channels[0].boundary.logic.any(channels.map(({ isValid }) => isValid)),
    absence: `${listed(names, 3)} ${names.length > 1 ? "are" : "is"} never high`,
  };
}

/** A whole request, on each channel that a response waits for. */
export function anyRequest(pairings: readonly Pairing[]): Trigger {
  const { logic } = pairings[0].response.boundary;
  const hasCome = (pairing: Pairing): Node =>
    pairings.length === 1 ? pairing.request.completion : logic.or(pairing.request.completion, pairing.hasWaited(1));
  return {
    occurs: () => logic.all(...pairings.map(hasCome)),
    absence: `no request on ${listed(pairings.map((pairing) => pairing.request.channel.name))} is ever accepted`,
  };
}

export function startOf({ occurs, event }: Occurrences): Trigger {
  return { occurs, absence: `\`${event.name}\` never occurs` };
}

export function occurrenceOf(event: Event): Trigger | undefined {
  if (event.kind === "reset release") return undefined;
  if (event.kind === "start") return startOf(event.occurrences);
  return { occurs: () => event.occurs(), absence: `\`${event.channel.channel.name}\` never has a ${event.kind}` };
}

export function anyAccess(logic: Logic, name: string, accesses: readonly Access[], verb: string): Trigger {
  return { occurs: () => logic.any(accesses.map(({ active }) => active)), absence: `\`${name}\` is never ${verb}` };
}
