import { anyValid } from "../triggers.js";
import { levelled } from "../culprits.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { cycles, wavesOf } from "../wording.js";

/** A receiver keeps the bound that its contract puts on a stall (Anvil's sync modes, section 4.1). */
export const readyLate: Rule = {
  id: "ready-late",
  summary: "Ready stays low for longer than the contract's `maxWait` allows.",
  level: "error",

  *portChecks({ graph }) {
    for (const { channel: events } of graph.waits) {
      const { name, origin, valid, ready, maxWait, isWatched } = events.channel;
      if (events.isOurs || isWatched || !maxWait || !ready) continue;
      const describe = (evidence: Evidence): Diagnosis => {
        const found = levelled(events, ready, evidence);
        const validSince = evidence.last - maxWait.value;
        return {
          ...found,
          subject: ready.name,
          label: `keeps \`${ready.name}\` low`,
          message: `\`${ready.name}\` is still low in cycle ${evidence.last}, but \`${valid.name}\` has been high since cycle ${validSince} and may wait ${cycles(maxWait.value)} at most.`,
          help: `raise \`${ready.name}\` within ${cycles(maxWait.value)} of \`${valid.name}\`, or declare a longer \`maxWait\`.`,
          related: [...found.related, { span: maxWait.span, message: "the longest wait is declared here" }],
          window: { from: validSince, label: "ready is due" },
          waves: wavesOf(events),
        };
      };
      yield {
        subject: name,
        origin,
        faults: [{ bad: events.isOverdue, describe }],
        trigger: anyValid([events]),
        channel: events,
      };
    }
  },
};
