import type { Origin, Term } from "../../src/contract/model.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Node } from "../../src/netlist/node.js";
import { statementBehind } from "../culprits.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { distinctWaves, requirementOf, listed, wavesOf } from "../wording.js";

/** All the channels of a list transfer, or none does (CaST's conjunction, section 3.2). */
export const partialJoin: Rule = {
  id: "partial-join",
  summary: "Channels that must transfer together do not.",
  level: "error",

  *portChecks({ graph: { top }, logic }) {
    for (const { channels, span } of top.contract.together) {
      const group = channels.flatMap((channel) => top.eventsOf(channel) ?? []);
      const origin: Origin = { kind: "contract", title: "this `together` list", span };
      const transfers = group.map(({ handshake }) => handshake);
      const bad = (): Node =>
        logic.all(...group.map(({ time }) => time.tick), logic.any(transfers), logic.not(logic.all(...transfers)));
      yield {
        subject: namesOf(group).join(", "),
        origin,
        faults: [{ bad, describe: (evidence): Diagnosis => describe(group, origin, evidence) }],
        trigger: {
          occurs: (): Node => logic.any(transfers),
          absence: `none of ${listed(namesOf(group))} ever transfers`,
        },
      };
    }
  },
};

function namesOf(group: readonly ChannelEvents[]): string[] {
  return group.map(({ channel }) => channel.name);
}

function handshakeOf({ channel: { valid, ready } }: ChannelEvents): Term[] {
  return ready ? [valid, ready] : [valid];
}

function describe(group: ChannelEvents[], origin: Origin, evidence: Evidence): Diagnosis {
  const { run, last } = evidence;
  const [{ boundary }] = group;
  const moved = group.filter(({ handshake }) => run.holds(handshake, last));
  const left = group.filter((events) => !moved.includes(events));
  const sides = (channels: ChannelEvents[]): { events: ChannelEvents; term: Term }[] =>
    channels.flatMap((events) => handshakeOf(events).map((term) => ({ events, term })));
  const low = sides(left).filter(({ term }) => !run.holds(boundary.linked(term), last));
  // If the environment's signal is low, the module should have waited. Otherwise it has left a channel out.
  const absent = low.find(({ events, term }) => (term === events.channel.valid) !== events.isOurs);
  const isOwn = ({ events, term }: (typeof low)[number]): boolean =>
    (term === events.channel.valid) === events.isOurs && boundary.isOurs(term);
  const [hasty, missing] = [sides(moved).filter(isOwn), low.filter(isOwn)];
  const suspects = absent ? [...hasty, ...missing] : [...missing, ...hasty];
  const [culprit, ...others] = (suspects.length > 0 ? suspects : low).map(({ events, term }) => ({
    name: term.name,
    isHigh: moved.includes(events),
    span: statementBehind(events, term, evidence) ?? boundary.placeOf(term),
  }));
  const reason = (absent ?? low[0]).term.name;
  const does = ({ name, isHigh }: typeof culprit): string => (isHigh ? `raises \`${name}\`` : `leaves \`${name}\` low`);
  return {
    level: "error",
    subject: culprit.name,
    at: culprit.span,
    label: does(culprit),
    message: `${listed(namesOf(moved))} transfer${moved.length > 1 ? "" : "s"} in cycle ${last} without ${listed(namesOf(left))}: \`${reason}\` is low.`,
    help: culprit.isHigh
      ? `raise \`${culprit.name}\` only when ${listed(namesOf(left))} can transfer too.`
      : `raise \`${culprit.name}\` in each cycle in which ${listed(namesOf(moved))} transfer${moved.length > 1 ? "" : "s"}.`,
    related: [
      ...others.map((other) => ({ span: other.span, message: `this ${does(other)} in cycle ${last}` })),
      requirementOf(origin, "these channels must transfer in the same cycle"),
    ],
    waves: distinctWaves(group.flatMap((events) => wavesOf(events))),
  };
}
