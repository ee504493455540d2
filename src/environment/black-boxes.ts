// What a black box gives its parent, and where its contract stops telling.
import type { Term } from "../contract/model.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { WindowEvents } from "../events/window-events.js";

/** A value that is not modelled, so that no finding rests on it. */
export function unknownAt({ site }: Boundary, width: number, cause: string): Node {
  const { module, above } = site;
  const span = above?.instance.span ?? module.span;
  return leaf("opaque", width, { cause: `the contract of \`${module.name}\` does not say ${cause}`, span });
}

/** A result may be anything, and may depend on all inputs of its occurrence. */
export function resultOf({ window: { from }, time, boundary }: WindowEvents, fresh: Node): Node {
  const { logic } = boundary;
  if (!from) return fresh;
  const read = from.trigger.kind === "event" ? (from.trigger.reads ?? []) : [];
  const inputs = boundary.windows.flatMap(({ window: { port, from: start }, isOurs }): [Term, number][] =>
    isOurs && start?.trigger === from.trigger && start.offset <= from.offset ? [[port, start.offset]] : [],
  );
  return [...inputs, ...read.map((port): [Term, number] => [port, 0])].reduce((sum, [port, offset]) => {
    const operand = (): Node => folded(logic, boundary.linked(port), fresh.width);
    const delay = from.offset - offset;
    return logic.add(sum, delay === 0 ? operand() : time.delayed(time.state(fresh.width, operand), delay - 1));
  }, fresh);
}

/**
 * A held result shows its value from reset until the box is first put to work. An event that has occurred in every
 * cycle did so during reset too, so it starts nothing new.
 */
export function isUntouched({ window: { from, isHeld }, boundary, time }: WindowEvents): Node {
  const { logic, steps, channels } = boundary;
  if (!from || !isHeld) return LOW;
  const isUsed = steps.state(1, (self) => {
    const occurs = boundary.occurs(from.trigger);
    const requests = channels
      .filter(({ isOurs }) => isOurs)
      .map((events) => logic.and(events.time.tick, events.isValid));
    return logic.any([self, logic.all(time.tick, occurs, time.previous(logic.not(occurs))), ...requests]);
  });
  return logic.not(isUsed);
}

/** The ready of a channel with a `capacity`. Deeper queues than the count of waiting requests never fill. */
export function hasRoom(events: ChannelEvents, capacity: number): Node {
  const { boundary, channel } = events;
  const { logic, pairings } = boundary;
  const waiting = pairings.find(({ request }) => request === events)?.waiting();
  if (!waiting) return HIGH;
  const most = logic.constant(waiting.width, Math.min(capacity, 2 ** waiting.width - 2));
  return logic.or(
    logic.less(waiting, most),
    unknownAt(boundary, 1, `when \`${channel.name}\` stalls once it is nearly full`),
  );
}

/** Once the parent has broken an assumption of the box's, its outputs are unknown. */
export function whileAssumed(boundary: Boundary, width: number, value: Node): Node {
  const { logic, steps, contract } = boundary;
  return contract.assumptions.reduce((known, term) => {
    const isBroken = steps.state(1, (self) => logic.or(self, logic.not(boundary.linked(term))));
    return logic.mux(isBroken, unknownAt(boundary, width, `what happens unless \`${term.name}\` holds`), known);
  }, value);
}

/** A value of another width, to which each bit contributes. */
function folded(logic: Logic, value: Node, width: number): Node {
  let sum = logic.constant(width, 0);
  for (let offset = 0; offset < value.width; offset += width)
    sum = logic.add(sum, logic.resize(logic.slice(value, offset, Math.min(width, value.width - offset)), width));
  return sum;
}
