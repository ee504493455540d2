import { whileWaiting } from "../../src/assumptions/by-origin.js";
import { anyRequest, anyValid } from "../triggers.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { livenessToSafety } from "../../src/harness/liveness.js";
import { once } from "../../src/util/once.js";
import type { Pairing } from "../../src/events/pairing.js";
import { HIGH } from "../../src/netlist/logic.js";
import type { Node } from "../../src/netlist/node.js";
import { responsesOwed } from "../responses.js";
import { levelled } from "../culprits.js";
import { endlessWait, endlessWindow, loopOf, offerCycle, oldestRequest } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { requirementOf, wavesOf } from "../wording.js";

/** Each request gets its answer, provided that the other sides do all that can be asked of them. */
export const responseMissing: Rule = {
  id: "response-missing",
  summary: "A request is accepted and never answered.",
  level: "error",

  *checks(harness) {
    const { logic } = harness;
    const fair = once(() =>
      logic.all(
        ...harness.environments.flatMap(({ boundary }) => boundary.channels).map((events) => isFair(harness, events)),
      ),
    );
    for (const pairings of responsesOwed(harness.graph)) {
      const [{ response }] = pairings;
      const owed = isOwed(pairings);
      const fault = endlessWait(
        () => livenessToSafety(harness, logic.and(owed, fair())),
        (monitor) => isOwed(pairings.map((each) => monitor.pairing(each))),
        (begins, evidence) => describe(pairings[0], begins, evidence),
      );
      yield {
        subject: response.channel.name,
        origin: response.channel.origin,
        faults: [fault],
        trigger: anyRequest(pairings),
        channel: response,
        assumes: whileWaiting(response.channel.origin.kind === "contract"),
        yieldsTo: { rules: ["response-unrequested"], signals: [response.channel.valid.name] },
      };
    }
    for (const events of harness.graph.incoming) {
      const { name, origin, readyAnswers, isWatched } = events.channel;
      if (!readyAnswers || isWatched || origin.kind === "guess") continue;
      const fault = endlessWait(
        () => livenessToSafety(harness, logic.and(events.stalled, fair())),
        (monitor) => monitor.channel(events).stalled,
        (begins, evidence) => describeStall(events, begins, evidence),
      );
      yield {
        subject: name,
        origin,
        faults: [fault],
        trigger: anyValid([events]),
        assumes: whileWaiting(origin.kind === "contract"),
      };
    }
  },
};

function isOwed(pairings: readonly Pairing[]): Node {
  const [{ response }] = pairings;
  const { logic } = response.boundary;
  return logic.all(logic.not(response.isValid), ...pairings.map((pairing) => logic.nonZero(pairing.waiting())));
}

/** The other side takes every offer, owes no answer, has no request half sent, and offers whatever else may be needed. */
function isFair({ logic }: Harness, events: ChannelEvents): Node {
  const { boundary, channel } = events;
  const { steps, pairings, channels } = boundary;
  // Whether an optional answer is owed cannot be told.
  if (channels.some((other) => other.channel.mayAnswer === channel))
    return logic.not(logic.or(events.isValid, steps.ever(events.isValid)));
  const answers = events.asResponse;
  const isBalanced = logic.all(...answers.slice(1).map((pairing) => logic.eq(pairing.waiting(), answers[0].waiting())));
  const asked = pairings.filter(({ request }) => request === events);
  // Where `cancel` is the end of a bus cycle, a requester that has nothing left to do gives up the bus.
  const releases =
    channel.cancel && !events.isOurs && answers.length === 0 && !boundary.isOurs(channel.cancel)
      ? logic.any([events.isValid, events.cancelled, ...asked.map((pairing) => logic.nonZero(pairing.waiting()))])
      : HIGH;
  if (channel.readyAnswers) return logic.and(releases, logic.not(events.isOurs ? events.isValid : events.handshake));
  // A ready that the module has a say in cannot be demanded of the other side.
  if (events.isOurs && channel.ready && boundary.isOurs(channel.ready)) return logic.not(events.stalled);
  if (events.isOurs) return logic.and(events.ready, isBalanced);
  if (answers.length > 0) return logic.not(logic.all(...answers.map((pairing) => logic.nonZero(pairing.waiting()))));
  if (asked.length === 0) return boundary.isPartOfExchange(events) ? logic.not(events.handshake) : events.isValid;
  const isMidBurst = events.time.state(1, (self) => logic.mux(events.handshake, logic.not(events.isLast), self));
  return logic.and(releases, logic.not(logic.or(events.isValid, isMidBurst)));
}

function describe(pairing: Pairing, begins: Node, evidence: Evidence): Diagnosis {
  const { request, response } = pairing;
  const { blame } = evidence;
  const { valid, origin, name } = response.channel;
  const asked = oldestRequest(pairing, evidence);
  const found = levelled(response, valid, evidence);
  const { ready } = request.channel;
  const taker = ready && blame.writer(request.boundary.site, ready.node, asked);
  return {
    ...found,
    subject: valid.name,
    label: `leaves \`${valid.name}\` low`,
    message: `the request on \`${request.channel.name}\` of cycle ${asked} is never answered on \`${name}\`: ${loopOf(begins, evidence)} forever, though the other side is willing.`,
    help: `accept a request only when its answer has room, and raise \`${valid.name}\` once for each.`,
    related: [
      ...found.related,
      ...(taker ? [{ span: taker.span, message: `the request is accepted here in cycle ${asked}` }] : []),
      requirementOf(origin, "answer each request"),
    ],
    window: endlessWindow(asked, evidence, "answer is owed"),
    waves: [...wavesOf(request), ...wavesOf(response)],
  };
}

function describeStall(events: ChannelEvents, begins: Node, evidence: Evidence): Diagnosis {
  const { valid, ready = valid, origin, name } = events.channel;
  // The last cycle only closes the loop: its inputs are not the loop's.
  const found = levelled(events, ready, { ...evidence, last: evidence.last - 1 });
  return {
    ...found,
    subject: ready.name,
    label: `leaves \`${ready.name}\` low`,
    message: `the request on \`${name}\` of cycle ${offerCycle(events, evidence)} never ends: ${loopOf(begins, evidence)} forever, though the other side is willing.`,
    help: `raise \`${ready.name}\` for every request, if need be with an error.`,
    related: [...found.related, requirementOf(origin, "answer each request")],
    window: endlessWindow(offerCycle(events, evidence), evidence, "answer is owed"),
    waves: wavesOf(events),
  };
}
