// A register map shows the head of a queue whether or not there is one, and software looks at a status bit first.
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { EventGraph } from "../../src/events/event-graph.js";
import { Poison } from "../../src/events/poison.js";
import { combinationalCone, sequentialCone } from "../../src/netlist/cone.js";

/** For the answers of a recognised bus: the poison of all but the streams for which they never wait. */
export function poisonOfAnswer(graph: EventGraph, answer: ChannelEvents): Poison | undefined {
  const { boundary, channel } = answer;
  if (!boundary.isTop || !answer.isOurs || channel.origin.kind !== "standard") return undefined;
  const isAnswer = channel.answers.length > 0 || (!channel.ready && boundary.isPartOfExchange(answer));
  const streams = graph.boundaries.flatMap(({ channels }) => channels).filter(mayBePolled);
  if (!isAnswer || streams.length === 0) return undefined;
  const awaited = sequentialCone([answer.offer]);
  const polled = new Set<ChannelEvents | undefined>(
    streams.filter(({ offer }) =>
      [...combinationalCone([offer])].some(
        (node) => (node.op === "register" || node.op === "input") && !awaited.has(node),
      ),
    ),
  );
  if (polled.size === 0) return undefined;
  return new Poison(graph.logic, (node) =>
    polled.has(graph.lifetimes.get(node)?.channel) ? undefined : graph.whenExpired(node),
  );
}

/** A guessed stream, or a request that a child makes on a bus, which a debug register may show. */
function mayBePolled({ isOurs, boundary, channel: { origin, ready, answers } }: ChannelEvents): boolean {
  if (isOurs || !ready) return false;
  return origin.kind === "guess" || (origin.kind === "standard" && !boundary.isTop && answers.length === 0);
}
