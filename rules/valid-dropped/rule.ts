import { whileStalled } from "../../src/assumptions/by-origin.js";
import { stall } from "../triggers.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";

import type { Node } from "../../src/netlist/node.js";
import { culpritOf, nameOf, pathOf } from "../culprits.js";
import { stallStart } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { during, requirementOf, levelOf, wavesOf } from "../wording.js";

/** Once high, valid stays high until the handshake (Anvil's send; AXI A3.2.1). */
export const validDropped: Rule = {
  id: "valid-dropped",
  summary: "Valid falls before its handshake.",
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
  const start = stallStart(events, evidence);
  const input = cause.end && `\`${cause.end.signal.name}\``;
  return {
    ...path,
    level: levelOf(origin),
    subject: valid.name,
    at: culprit?.span ?? events.boundary.placeOf(valid),
    label: culprit?.isStored
      ? `written here, while channel \`${name}\` is stalled`
      : `follows ${input ?? "its inputs"} here`,
    message: `\`${valid.name}\` falls in cycle ${evidence.last} without a handshake: it was high and \`${ready?.name}\` low ${during(start, evidence.last - 1)}.`,
    help: culprit?.isStored
      ? `keep \`${valid.name}\` high until its handshake with \`${ready?.name}\`: guard this write of \`${nameOf(culprit)}\`.`
      : `once \`${valid.name}\` is high, hold it in a register until its handshake with \`${ready?.name}\`.`,
    related: [...path.related, requirementOf(origin, "valid must stay high until the handshake")],
    window: { from: start, label: "valid must stay high" },
    waves: wavesOf(events),
  };
}
