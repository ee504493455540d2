import { occurrenceOf } from "../triggers.js";
import type { Node } from "../../src/netlist/node.js";
import { levelled } from "../culprits.js";
import { latestBefore } from "../history.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { wavesOf, wavesOfWindow } from "../wording.js";

/** The lifetimes of two messages on one channel may not overlap (Anvil, section 5.4). */
export const sendOverlap: Rule = {
  id: "send-overlap",
  summary: "A transfer starts while the data of the previous one must still be held.",
  level: "error",

  *portChecks({ graph, logic }) {
    for (const { from, window, channel: payloadOf, isOurs, port, origin } of graph.lifetimes) {
      if (payloadOf || !window || !isOurs || window.length === 1) continue;
      if (from.event.kind !== "handshake" || !from.event.channel.isOurs) continue;
      const events = from.event.channel;
      const { channel } = events;
      const isData =
        from.offset === 0 && graph.lifetimes.some((each) => each.channel === events && each.window === window);
      const bad = (): Node => logic.and(isData ? events.isValid : window.starts(), window.continues());
      const describe = (evidence: Evidence): Diagnosis => {
        const { last } = evidence;
        const earlier = latestBefore(window.starts(), evidence);
        const found = levelled(events, channel.valid, { ...evidence, last: last - from.offset });
        return {
          ...found,
          subject: channel.name,
          label: "sends too soon",
          message: `\`${channel.name}\` needs a new \`${port.name}\` in cycle ${last}, while the one of cycle ${earlier} must still be held.`,
          help: `keep \`${channel.valid.name}\` low until the window ${window.text} has ended.`,
          related: [
            ...found.related,
            { span: origin.span, message: `\`${port.name}\` must be held in ${window.text}` },
          ],
          window: { from: earlier, label: "must still be held" },
          waves: [...wavesOf(events), ...wavesOfWindow(window)],
        };
      };
      yield {
        subject: channel.name,
        origin,
        faults: [{ bad, describe }],
        trigger: occurrenceOf(from.event),
        channel: events,
      };
    }
  },
};
