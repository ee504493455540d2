import { anyValid } from "../triggers.js";
import type { Origin } from "../../src/contract/model.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import { isKeptWaiting, starves } from "./fairness.js";
import type { Node } from "../../src/netlist/node.js";
import { distinctPlaces, levelled, stateBehind, statementBehind } from "../culprits.js";
import { endlessWait, endlessWindow, heldSince, latestBefore, loopOf } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { distinctWaves, requirementOf, listed, wavesOf } from "../wording.js";

/** Channels that compete take turns (CaST's disjunction, section 3.2). */
export const starvation: Rule = {
  id: "starvation",
  summary: "A channel waits forever while those that it competes with are served.",
  level: "error",

  *checks(harness) {
    for (const { channels, span } of harness.contract.fair) {
      const group = channels.flatMap((channel) => harness.top.eventsOf(channel) ?? []);
      const origin: Origin = { kind: "contract", title: "this `fair` list", span };
      const faults = group.map((victim) => {
        const rivals = group.filter((other) => other !== victim);
        return endlessWait(
          () => starves(harness, victim, rivals),
          (monitor) => isKeptWaiting(monitor.channel(victim)),
          (begins, evidence) => describe(victim, rivals, origin, begins, evidence),
        );
      });
      yield {
        subject: channels.map(({ name }) => name).join(", "),
        origin,
        faults,
        trigger: anyValid(group),
        isOneDefect: true,
      };
    }
  },
};

function describe(
  victim: ChannelEvents,
  rivals: ChannelEvents[],
  origin: Origin,
  begins: Node,
  evidence: Evidence,
): Diagnosis {
  const { run, last } = evidence;
  const { name, valid, ready = valid } = victim.channel;
  const withheld = victim.isOurs ? valid : ready;
  const start = latestBefore(begins, evidence);
  // The last cycle only closes the loop: its inputs are not the loop's.
  const loop = Array.from({ length: last - start }, (_, at) => start + at);
  const served = rivals.filter(({ handshake }) => loop.some((cycle) => run.holds(handshake, cycle)));
  const passedOver = { ...evidence, last: loop.findLast((cycle) => run.holds(served[0].handshake, cycle)) ?? start };
  const found = levelled(victim, withheld, passedOver);
  const state = stateBehind(victim, withheld, passedOver);
  const since = heldSince(isKeptWaiting(victim), passedOver);
  const winners = listed(served.map(({ channel }) => channel.name));
  return {
    ...found,
    level: "error",
    subject: name,
    at: statementBehind(victim, withheld, passedOver) ?? found.at,
    label: `leaves \`${withheld.name}\` low`,
    message: `\`${name}\` waits from cycle ${since} on and is never served, while ${winners} ${served.length > 1 ? "are" : "is"}: ${loopOf(begins, evidence)} forever.`,
    help: `rotate the priority after each transfer or packet of ${winners}, or take \`${name}\` out of \`fair\` if its priority is meant to be lower.`,
    related: [
      ...distinctPlaces([...state.related, ...found.related]),
      requirementOf(origin, "each of these channels must be served in the end"),
    ],
    window: endlessWindow(since, evidence, "kept waiting"),
    waves: distinctWaves([...state.waves, ...[...served, victim].flatMap((events) => wavesOf(events))]),
  };
}
