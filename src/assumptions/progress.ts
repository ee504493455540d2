// A wait is not called endless if something that no contract describes could end it.
import type { Boundary } from "../events/boundary.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Span } from "../source/source-file.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { guess } from "./assumption.js";
import type { Ledger } from "./ledger.js";

/** High while an input or a payload is trusted to let the module go on. */
export function endsWaits(ledger: Ledger, { name, span }: Pick<Signal, "name" | "span">): Node {
  const text = `\`${name}\` takes a value that lets the module go on whenever it waits for one`;
  return ledger.under(guess("progress", name, text, span), HIGH);
}

/** On a recognised bus both sides listen until the first request, and need no token to begin. */
export function awaitsFirstRequest(ledger: Ledger, events: ChannelEvents): Node {
  const { boundary, channel } = events;
  if (channel.origin.kind !== "standard" || !boundary.isPartOfExchange(events)) return LOW;
  const { logic, steps } = boundary;
  const isUsed = logic.any(boundary.channelsBeside(events).map(({ isValid }) => isValid));
  const name = boundary.site.qualify(channel.bus?.name ?? channel.name);
  const statement = guess(
    "progress",
    name,
    `the bus \`${name}\` is only idle until its first request`,
    placeOf(boundary),
  );
  return ledger.under(statement, logic.and(logic.not(isUsed), logic.not(steps.ever(isUsed))));
}

function placeOf({ site }: Boundary): Span {
  return site.above?.instance.span ?? site.module.span;
}
