import { whileStalled } from "../../src/assumptions/by-origin.js";
import { stall } from "../triggers.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";

import type { Node } from "../../src/netlist/node.js";
import { culpritOf, nameOf, pathOf } from "../culprits.js";
import { offerCycle } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { requirementOf, levelOf, wavesOf } from "../wording.js";

/** Once made, an offer stays up until it is taken (Anvil's send; AXI A3.2.1). */
export const validDropped: Rule = {
  id: "valid-dropped",
  summary: "An offer is withdrawn before its transfer.",
  level: "error",

  *portChecks({ graph, logic }) {
    for (const { channel: events } of graph.waits) {
      const { hold, valid, origin } = events.channel;
      if (!events.isOurs || !hold) continue;
      const bad = (): Node => logic.and(events.bound, logic.not(events.isValid));
      yield {
        subject: valid.name,
        origin,
        faults: [{ bad, describe: (evidence): Diagnosis => describe(events, evidence) }],
        trigger: stall(events),
        channel: events,
        assumes: whileStalled(origin),
      };
    }
  },
};

function describe(events: ChannelEvents, evidence: Evidence): Diagnosis {
  const { valid, ready, origin, name } = events.channel;
  const cause = evidence.blame.change(events.boundary.site, valid.node, evidence.last);
  const culprit = culpritOf(cause);
  const path = pathOf(cause, culprit);
  const offered = offerCycle(events, evidence);
  const input = cause.end && `\`${cause.end.signal.name}\``;
  return {
    ...path,
    level: levelOf(origin),
    subject: valid.name,
    at: culprit?.span ?? events.boundary.placeOf(valid),
    label: culprit?.isStored
      ? `written here, while channel \`${name}\` is stalled`
      : `follows ${input ?? "its inputs"} here`,
    message: `\`${valid.name}\` falls in cycle ${evidence.last}, while its offer of cycle ${offered} is still stalled.`,
    help: culprit?.isStored
      ? `keep \`${valid.name}\` high until \`${ready?.name}\` has been: guard this write of \`${nameOf(culprit)}\`.`
      : `once \`${valid.name}\` is high, hold it in a register until \`${ready?.name}\` has been.`,
    related: [...path.related, requirementOf(origin, "hold an offer")],
    window: { from: offered, label: "offer must hold" },
    waves: wavesOf(events),
  };
}
