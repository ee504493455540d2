import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { EventGraph } from "../../src/events/event-graph.js";
import { forever } from "../../src/events/forever.js";
import { once } from "../../src/events/once.js";
import type { Pairing } from "../../src/events/pairing.js";
import { HIGH } from "../../src/netlist/logic.js";
import type { Node } from "../../src/netlist/node.js";
import { answeredByUs } from "../answers.js";
import { levelled } from "../culprits.js";
import { endlessWait, endlessWindow, loopOf, offerCycle, oldestRequest } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { dutyOf, wavesOf } from "../wording.js";

/** Each request gets its answer, provided that the other sides do all that can be asked of them. */
export const responseMissing: Rule = {
  id: "response-missing",
  summary: "A request is accepted and never answered.",
  level: "error",

  *obligations(graph) {
    const { logic } = graph;
    const willing = once(() =>
      logic.all(
        ...graph.environments.flatMap(({ boundary }) => boundary.channels).map((events) => isWilling(graph, events)),
      ),
    );
    for (const pairings of answeredByUs(graph)) {
      const [{ answer }] = pairings;
      const owed = isOwed(pairings);
      const fault = endlessWait(
        () => forever(graph, logic.and(owed, willing())),
        (watched) => isOwed(pairings.map((each) => watched.pairing(each))),
        (begins, evidence) => describe(pairings[0], begins, evidence),
      );
      yield {
        subject: answer.channel.name,
        origin: answer.channel.origin,
        faults: [fault],
        assumptions: answer.channel.origin.kind === "contract" ? [] : graph.idle(),
        yieldsTo: { rules: ["response-unrequested"], signals: [answer.channel.valid.name] },
      };
    }
    for (const events of graph.incoming) {
      const { name, origin, readyAnswers, isWatched } = events.channel;
      if (!readyAnswers || isWatched || origin.kind === "guess") continue;
      const fault = endlessWait(
        () => forever(graph, logic.and(events.stalled, willing())),
        (watched) => watched.channel(events).stalled,
        (begins, evidence) => describeStall(events, begins, evidence),
      );
      yield { subject: name, origin, faults: [fault], assumptions: origin.kind === "contract" ? [] : graph.idle() };
    }
  },
};

function isOwed(pairings: readonly Pairing[]): Node {
  const [{ answer }] = pairings;
  const { logic } = answer.boundary;
  return logic.all(logic.not(answer.offer), ...pairings.map((pairing) => logic.nonZero(pairing.waiting())));
}

/** The other side takes every offer, owes no answer, has no request half sent, and offers whatever else may be needed. */
function isWilling({ logic }: EventGraph, events: ChannelEvents): Node {
  const { boundary, channel } = events;
  const { steps, pairings, channels } = boundary;
  // Whether an optional answer is owed cannot be told.
  if (channels.some((other) => other.channel.mayAnswer === channel))
    return logic.not(logic.or(events.offer, steps.ever(events.offer)));
  const answers = events.asAnswer;
  const isBalanced = logic.all(...answers.slice(1).map((pairing) => logic.eq(pairing.waiting(), answers[0].waiting())));
  const asked = pairings.filter(({ request }) => request === events);
  // Where `cancel` is the end of a bus cycle, a requester that has nothing left to do gives up the bus.
  const releases =
    channel.cancel && !events.isOurs && answers.length === 0 && !boundary.isOurs(channel.cancel)
      ? logic.any([events.offer, events.cancelled, ...asked.map((pairing) => logic.nonZero(pairing.waiting()))])
      : HIGH;
  if (channel.readyAnswers) return logic.and(releases, logic.not(events.isOurs ? events.offer : events.taken));
  // A ready that the module has a say in cannot be demanded of the other side.
  if (events.isOurs && channel.ready && boundary.isOurs(channel.ready)) return logic.not(events.stalled);
  if (events.isOurs) return logic.and(events.ready, isBalanced);
  if (answers.length > 0) return logic.not(logic.all(...answers.map((pairing) => logic.nonZero(pairing.waiting()))));
  if (asked.length === 0) return boundary.isPartOfExchange(events) ? logic.not(events.taken) : events.offer;
  const isMidBurst = events.time.state(1, (self) => logic.mux(events.taken, logic.not(events.isLast), self));
  return logic.and(releases, logic.not(logic.or(events.offer, isMidBurst)));
}

function describe(pairing: Pairing, begins: Node, evidence: Evidence): Diagnosis {
  const { request, answer } = pairing;
  const { blame } = evidence;
  const { valid, origin, name } = answer.channel;
  const asked = oldestRequest(pairing, evidence);
  const found = levelled(answer, valid, evidence);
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
      dutyOf(origin, "answer each request"),
    ],
    window: endlessWindow(asked, evidence, "answer is owed"),
    waves: [...wavesOf(request), ...wavesOf(answer)],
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
    related: [...found.related, dutyOf(origin, "answer each request")],
    window: endlessWindow(offerCycle(events, evidence), evidence, "answer is owed"),
    waves: wavesOf(events),
  };
}
