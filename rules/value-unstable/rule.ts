import { whileStalled } from "../../src/assumptions/by-origin.js";
import { mayChangeUnread } from "../../src/assumptions/unread-payloads.js";
import { grouped } from "../../src/util/lists.js";
import { changeOf, isStableInput } from "../loans.js";
import type { Rule } from "../rule.js";
import { occurrenceOf, stall } from "../triggers.js";
import { signalsOf } from "../wording.js";

/** No register is written while a live value has it on loan (Anvil, section 5.4). */
export const valueUnstable: Rule = {
  id: "value-unstable",
  summary: "Data changes between valid and its handshake, or inside its window.",
  level: "error",

  *portChecks(scope) {
    const { loans } = scope.graph;
    for (const [events, payloads] of grouped(loans, ({ channel }) => channel)) {
      if (!events) continue;
      const { name, origin } = events.channel;
      const varying = payloads.filter(({ port, boundary }) => boundary.linked(port).op !== "const");
      yield {
        subject: name,
        signals: varying.map(({ port }) => port.name),
        origin,
        faults: payloads.map((loan) => changeOf(scope, loan, () => mayChangeUnread(scope, events, loan.port))),
        trigger: stall(events),
        channel: events,
        assumes: whileStalled(origin),
      };
    }
    for (const loan of loans) {
      const { port, origin, channel, window, boundary, from } = loan;
      if (channel || !window || isStableInput(loan)) continue;
      const fit = scope
        .schedules()
        .find(({ results }) => results.includes(window))
        ?.fitOf(window);
      yield {
        subject: port.name,
        origin,
        faults: fit?.kind === "fits" && fit.isStable ? [] : [changeOf(scope, loan)],
        restsOn: [boundary.linked(port)],
        trigger: occurrenceOf(from.event),
        yieldsTo: { rules: ["send-overlap", "latency-mismatch", "initiation-interval"], signals: signalsOf(window) },
      };
    }
  },
};
