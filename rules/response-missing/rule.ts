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
import { endlessWait, endlessWindow, loopOf, stallStart, oldestRequest } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { requirementOf, wavesOf } from "../wording.js";

/** Liveness: in a fair environment, each request gets its response. */
export const responseMissing: Rule = {
  id: "response-missing",
  summary: "A request is accepted and never gets a response.",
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

/** The environment is always ready, owes no response, has no request half sent, and sends whatever else may be needed. */
function isFair({ logic }: Harness, events: ChannelEvents): Node {
  const { boundary, channel } = events;
  const { steps, pairings, channels } = boundary;
  // Whether an optional response is owed cannot be told.
  if (channels.some((other) => other.channel.mayAnswer === channel))
    return logic.not(logic.or(events.isValid, steps.ever(events.isValid)));
  const responses = events.asResponse;
  const isBalanced = logic.all(
    ...responses.slice(1).map((pairing) => logic.eq(pairing.waiting(), responses[0].waiting())),
  );
  const asked = pairings.filter(({ request }) => request === events);
  // Where `cancel` is the end of a bus cycle, a requester that has nothing left to do gives up the bus.
  const releases =
    channel.cancel && !events.isOurs && responses.length === 0 && !boundary.isOurs(channel.cancel)
      ? logic.any([events.isValid, events.cancelled, ...asked.map((pairing) => logic.nonZero(pairing.waiting()))])
      : HIGH;
  if (channel.readyAnswers) return logic.and(releases, logic.not(events.isOurs ? events.isValid : events.handshake));
  // A ready that the module has a say in cannot be demanded of the environment.
  if (events.isOurs && channel.ready && boundary.isOurs(channel.ready)) return logic.not(events.stalled);
  if (events.isOurs) return logic.and(events.ready, isBalanced);
  if (responses.length > 0)
    return logic.not(logic.all(...responses.map((pairing) => logic.nonZero(pairing.waiting()))));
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
  const acceptance = ready && blame.writer(request.boundary.site, ready.node, asked);
  return {
    ...found,
    subject: valid.name,
    label: `leaves \`${valid.name}\` low`,
    message: `the request on \`${request.channel.name}\` of cycle ${asked} never gets a response on \`${name}\`: ${loopOf(begins, evidence)} forever, even though the environment stalls nothing.`,
    help: `accept a request only when there is room for its response, and raise \`${valid.name}\` once for each.`,
    related: [
      ...found.related,
      ...(acceptance ? [{ span: acceptance.span, message: `the request is accepted here in cycle ${asked}` }] : []),
      requirementOf(origin, "each request must get a response"),
    ],
    window: endlessWindow(asked, evidence, "response is due"),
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
    message: `the request on \`${name}\` of cycle ${stallStart(events, evidence)} never completes: ${loopOf(begins, evidence)} forever, even though the environment stalls nothing.`,
    help: `raise \`${ready.name}\` for every request, if need be with an error.`,
    related: [...found.related, requirementOf(origin, "each request must get a response")],
    window: endlessWindow(stallStart(events, evidence), evidence, "response is due"),
    waves: wavesOf(events),
  };
}
