import { isBlackBox } from "../../src/netlist/module.js";
import type { Payload, Term } from "../../src/contract/model.js";
import { portBitsIn } from "../../src/contract/port-bits.js";
import { looksAt } from "./attention.js";
import type { Boundary } from "../../src/events/boundary.js";
import type { ChannelEvents, Lane } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { once } from "../../src/util/once.js";
import type { WindowEvents } from "../../src/events/window-events.js";
import { HIGH, isZero, LOW } from "../../src/netlist/logic.js";
import type { Node } from "../../src/netlist/node.js";
import { withinCycle } from "../../src/netlist/twin.js";
import { culpritOf, nameOf, pathOf } from "../culprits.js";
import { latestBefore, offerCycle } from "../history.js";
import type { Diagnosis, Evidence, Fault, Rule } from "../rule.js";
import { requirementOf, levelOf, negated, signalsOf, wavesOf, wavesOfWindow } from "../wording.js";

/** A value, and the time for which its registers are on loan. */
interface Loan {
  term: Term;
  boundary: Boundary;
  lanes: Lane[];
  isLive: Node;
  /** Completes "on loan to …". */
  holder: string;
  /** `register` is the one that is written, unless the value follows an input. */
  explain(
    evidence: Evidence,
    register?: string,
  ): Pick<Diagnosis, "level" | "message" | "help" | "related" | "waves" | "window">;
}

/** No register is written while a live value has it on loan (Anvil, section 5.4). */
export const valueUnstable: Rule = {
  id: "value-unstable",
  summary: "A value changes while its offer is stalled, or inside its window.",
  level: "error",

  *checks(harness) {
    for (const events of harness.sent) {
      const { hold, ready, data, name, origin } = events.channel;
      if (!hold || !ready || data.length === 0) continue;
      yield {
        subject: name,
        origin,
        faults: data.map((payload) =>
          changeOf(harness, whileStalled(events, payload), () => isHarmless(harness, events, payload)),
        ),
        assumptions: harness.whileHolding(events.channel),
      };
    }
    for (const events of harness.boundaries.flatMap(({ windows, isStrict }) => (isStrict ? windows : []))) {
      if (!events.isOurs || events.length === 1) continue;
      const { port, origin } = events.window;
      const fit = harness
        .schedules()
        .find(({ results }) => results.includes(events))
        ?.fitOf(events);
      const faults = fit?.kind === "fits" && fit.isStable ? [] : [changeOf(harness, insideWindow(events))];
      yield {
        subject: port.name,
        origin,
        faults,
        yieldsTo: { rules: ["send-overlap", "latency-mismatch", "initiation-interval"], signals: signalsOf(events) },
      };
    }
  },
};

/**
 * Where only names tell the duty, a change at a child does no harm if the child has not looked at the stalled payload,
 * and the offer merely passes on requests that are stalled too: no result has been made, so none is lost.
 */
function isHarmless({ logic, incoming, linker }: Harness, events: ChannelEvents, payload: Payload): Node {
  const { boundary, isValid, channel, time } = events;
  if (boundary.isStrict || isBlackBox(boundary.site.module) || channel.origin.kind !== "guess") return LOW;
  const requests = incoming.filter((request) => isZero(withinCycle(logic, request.isValid, LOW)(isValid)));
  if (requests.length === 0) return LOW;
  const isSeen = looksAt(linker, boundary.site, portBitsIn(payload.node));
  const wasSeen = time.state(1, (self) => logic.and(events.stalled, logic.or(self, isSeen)));
  return logic.all(logic.not(wasSeen), ...requests.map((request) => request.pending()));
}

function whileStalled(events: ChannelEvents, payload: Payload): Loan {
  const { boundary, channel } = events;
  const isFree = `\`${negated(channel.valid.name)} || ${channel.ready?.name}\``;
  return {
    term: payload,
    boundary,
    lanes: events.lanesOf(payload),
    // An offer that is withdrawn is another rule's finding.
    isLive: boundary.logic.and(events.bound, events.isValid),
    holder: `channel \`${channel.name}\``,
    explain: (evidence, register) => ({
      level: levelOf(channel.origin),
      message: `\`${payload.name}\` changes in cycle ${evidence.last}, while its offer of cycle ${offerCycle(events, evidence)} is still stalled.`,
      help: register
        ? `write \`${register}\` only when ${isFree}, or keep the offered value elsewhere.`
        : `take \`${payload.name}\` from a register that is written only when ${isFree}.`,
      related: [requirementOf(channel.origin, "hold the payload")],
      window: { from: offerCycle(events, evidence), label: "must stay stable" },
      waves: wavesOf(events, [payload]),
    }),
  };
}

function insideWindow(events: WindowEvents): Loan {
  const { boundary, window, text } = events;
  const { logic } = boundary;
  const { port, origin } = window;
  return {
    term: port,
    boundary,
    lanes: [{ offset: 0, width: port.node.width, counts: HIGH }],
    isLive: logic.and(events.continues(), logic.not(boundary.isExcused())),
    holder: `\`${port.name}\``,
    explain(evidence, register): ReturnType<Loan["explain"]> {
      const { last } = evidence;
      const start = latestBefore(events.starts(), evidence);
      return {
        level: levelOf(origin),
        message: `\`${port.name}\` changes in cycle ${last}, while ${window.from ? `its window ${text} of cycle ${start} is still open` : "it must keep its value of cycle 0 for the whole run"}.`,
        help: !window.from
          ? `drive \`${port.name}\` from something that never changes, or give it a window.`
          : register
            ? `write \`${register}\` only once the window has ended.`
            : `take \`${port.name}\` from a register that keeps it for the whole window.`,
        related: [requirementOf(origin, "hold the value")],
        window: { from: window.from ? start : 0, label: "must stay stable" },
        waves: wavesOfWindow(events),
      };
    },
  };
}

function changeOf({ logic, steps, writeGuards }: Harness, loan: Loan, isExempt = (): Node => LOW): Fault {
  const { term, boundary, isLive } = loan;
  const value = boundary.linked(term);
  const changes = loan.lanes.map(({ offset, width, counts }) => {
    const changed = logic.differ(logic.slice(value, offset, width), logic.slice(steps.previous(value), offset, width));
    const counted = counts === HIGH ? HIGH : logic.and(counts, steps.previous(counts));
    return { offset, width, bad: logic.and(isLive, logic.and(counted, changed)) };
  });
  return {
    subject: term.name,
    hasExemption: () => isExempt() !== LOW,
    possible: logic.and(isLive, writeGuards.disturbed(value)),
    bad: once(() => logic.and(logic.any(changes.map(({ bad }) => bad)), logic.not(isExempt()))),
    describe(evidence): Diagnosis {
      const { offset, width } = changes.find(({ bad }) => evidence.run.holds(bad, evidence.last)) ?? changes[0];
      const cause = evidence.blame.change(boundary.site, logic.slice(term.node, offset, width), evidence.last);
      const culprit = culpritOf(cause);
      const path = pathOf(cause, culprit);
      const explained = loan.explain(evidence, culprit?.isStored ? nameOf(culprit) : undefined);
      const input = cause.end ? `\`${cause.end.signal.name}\`` : "its inputs";
      return {
        ...path,
        ...explained,
        subject: term.name,
        at: culprit?.span ?? boundary.placeOf(term),
        label: culprit?.isStored ? `written here, while on loan to ${loan.holder}` : `follows ${input} here`,
        related: [...path.related, ...explained.related],
      };
    },
  };
}
