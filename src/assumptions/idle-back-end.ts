// A recognised bus may be served by a back end whose protocol the names do not show. A pointer or an acknowledge that
// moves unasked there is no fault of the bus.
import type { ChannelEvents } from "../events/channel-events.js";
import { onceFor } from "../util/once.js";
import { guess, type Assumption, type Scope } from "./assumption.js";
import { choosing, nameOfPortBits, subjectOf } from "./subjects.js";

/** Each input that nothing describes, enables apart, has the value that it has while nothing happens behind it. */
export const idleInputs = onceFor(({ graph: { top } }: Scope): Assumption[] =>
  top.contract.idle.map((bits) => {
    const { port, offset, width, activeLow } = bits;
    const value = top.linker.link(top.site, port.node, offset, width);
    const level = width === 1 ? (activeLow ? "high" : "low") : activeLow ? "all ones" : "zero";
    return {
      ...guess("idle", port.name, `\`${nameOfPortBits(bits)}\` stays ${level}`, port.span),
      holds: top.logic.eq(value, top.logic.constant(width, activeLow ? -1 : 0)),
      bearsOn: choosing(value),
    };
  }),
);

/** Nor does a stream beside the bus bring anything. */
export function idleBackEnd(scope: Scope): Assumption[] {
  const { top, incoming } = scope.graph;
  return [...incoming.filter((events) => !top.isPartOfExchange(events)).flatMap(idleValid), ...idleInputs(scope)];
}

/** The inputs that the module cannot refuse, and of which it is not known when its users may raise them. */
export function idleCommands(scope: Scope): Assumption[] {
  const unrefused = scope.graph.incoming.filter(
    ({ channel: { ready, isWatched, answers } }) =>
      isWatched || (!ready && answers.every((request) => request.isWatched)),
  );
  return [...unrefused.flatMap(idleValid), ...idleInputs(scope)];
}

const idleValid = onceFor(({ isValid, boundary, channel: { valid, origin } }: ChannelEvents): Assumption[] => {
  if (origin.kind === "contract") return [];
  const statement = guess("idle", subjectOf(valid), `\`${valid.name}\` stays low`, valid.span);
  return [{ ...statement, holds: boundary.logic.not(isValid), bearsOn: choosing(isValid) }];
});
