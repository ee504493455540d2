// A register map shows the head of a queue whether or not there is one, and software looks at a status bit first.
import type { ChannelEvents } from "../events/channel-events.js";
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { guess, type Scope, type Statement } from "./assumption.js";
import { subjectOf } from "./subjects.js";

/** For the responses of a recognised bus: the streams for which they never wait. */
export function polledStreams({ graph, ledger }: Scope, response: ChannelEvents): Map<ChannelEvents, Statement> {
  const { boundary, channel } = response;
  const isResponse = channel.answers.length > 0 || (!channel.ready && boundary.isPartOfExchange(response));
  const isOfBus = isResponse && boundary.isTop && response.isOurs && channel.origin.kind === "standard";
  const streams = isOfBus ? graph.channels.filter(mayBePolled) : [];
  if (streams.length === 0) return new Map();
  const awaited = sequentialCone([response.isValid]);
  const polled = streams.filter(({ isValid }) =>
    [...combinationalCone([isValid])].some(
      (node) => (node.op === "register" || node.op === "input") && !ledger.isTied(node) && !awaited.has(node),
    ),
  );
  return new Map(
    polled.map((stream) => {
      const { valid, name } = stream.channel;
      const text = `software reads the payload of \`${name}\` through \`${channel.name}\` only while \`${valid.name}\` is high`;
      return [stream, guess("polled", subjectOf(valid), text, stream.boundary.placeOf(valid))];
    }),
  );
}

/** A guessed stream, or a request that a child makes on a bus, which a debug register may show. */
function mayBePolled({ isOurs, boundary, channel: { origin, ready, answers } }: ChannelEvents): boolean {
  if (isOurs || !ready) return false;
  return origin.kind === "guess" || (origin.kind === "standard" && !boundary.isTop && answers.length === 0);
}
