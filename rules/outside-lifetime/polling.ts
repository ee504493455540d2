// A register map shows the head of a queue whether or not there is one, and software looks at a status bit first.
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { Poison } from "../../src/harness/poison.js";
import { combinationalCone, sequentialCone } from "../../src/netlist/cone.js";

/** For the answers of a recognised bus: the poison of all but the streams for which they never wait. */
export function poisonOfAnswer(harness: Harness, answer: ChannelEvents): Poison | undefined {
  const { boundary, channel } = answer;
  if (!boundary.isTop || !answer.isOurs || channel.origin.kind !== "standard") return undefined;
  const isAnswer = channel.answers.length > 0 || (!channel.ready && boundary.isPartOfExchange(answer));
  const streams = harness.boundaries.flatMap(({ channels }) => channels).filter(mayBePolled);
  if (!isAnswer || streams.length === 0) return undefined;
  const awaited = sequentialCone([answer.isValid]);
  const polled = new Set<ChannelEvents | undefined>(
    streams.filter(({ isValid }) =>
      [...combinationalCone([isValid])].some(
        (node) => (node.op === "register" || node.op === "input") && !awaited.has(node),
      ),
    ),
  );
  if (polled.size === 0) return undefined;
  return new Poison(harness.logic, (node) =>
    polled.has(harness.lifetimes.get(node)?.channel) ? undefined : harness.whenExpired(node),
  );
}

/** A guessed stream, or a request that a child makes on a bus, which a debug register may show. */
function mayBePolled({ isOurs, boundary, channel: { origin, ready, answers } }: ChannelEvents): boolean {
  if (isOurs || !ready) return false;
  return origin.kind === "guess" || (origin.kind === "standard" && !boundary.isTop && answers.length === 0);
}
