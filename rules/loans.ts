// That a value changes while its registers are on loan (Anvil, section 5.4).
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { Loan } from "../src/events/event-graph.js";
import type { WindowEvents } from "../src/events/window-events.js";
import type { PortScope } from "../src/harness/harness.js";
import { HIGH, LOW } from "../src/netlist/logic.js";
import type { Node } from "../src/netlist/node.js";
import { once } from "../src/util/once.js";
import { culpritOf, nameOf, pathOf } from "./culprits.js";
import { latestBefore, offerCycle } from "./history.js";
import type { Diagnosis, Evidence, Fault } from "./rule.js";
import { levelOf, negated, requirementOf, wavesOf, wavesOfWindow } from "./wording.js";

type Explanation = Pick<Diagnosis, "level" | "message" | "help" | "related" | "waves" | "window">;

export function changeOf({ logic, steps, writeGuards }: PortScope, loan: Loan, isExempt = (): Node => LOW): Fault {
  const { port, boundary, channel, window } = loan;
  const isActive = loan.isActive();
  const value = boundary.linked(port);
  const lanes = channel?.lanesOf(port) ?? [{ offset: 0, width: value.width, counts: HIGH }];
  const changes = lanes.map(({ offset, width, counts }) => {
    const changed = logic.differ(logic.slice(value, offset, width), logic.slice(steps.previous(value), offset, width));
    const counted = counts === HIGH ? HIGH : logic.and(counts, steps.previous(counts));
    return { offset, width, bad: logic.and(isActive, logic.and(counted, changed)) };
  });
  return {
    subject: port.name,
    hasExemption: () => isExempt() !== LOW,
    possible: logic.and(isActive, writeGuards.disturbed(value)),
    bad: once(() => logic.and(logic.any(changes.map(({ bad }) => bad)), logic.not(isExempt()))),
    describe(evidence): Diagnosis {
      const { offset, width } = changes.find(({ bad }) => evidence.run.holds(bad, evidence.last)) ?? changes[0];
      const cause = evidence.blame.change(boundary.site, logic.slice(port.node, offset, width), evidence.last);
      const culprit = culpritOf(cause);
      const path = pathOf(cause, culprit);
      const register = culprit?.isStored ? nameOf(culprit) : undefined;
      const explained = channel
        ? duringStall(loan, channel, evidence, register)
        : insideWindow(window as WindowEvents, evidence, register);
      const input = cause.end ? `\`${cause.end.signal.name}\`` : "its inputs";
      const holder = channel ? `channel \`${channel.channel.name}\`` : `\`${port.name}\``;
      return {
        ...path,
        ...explained,
        subject: port.name,
        at: culprit?.span ?? boundary.placeOf(port),
        label: register ? `written here, while on loan to ${holder}` : `follows ${input} here`,
        related: [...path.related, ...explained.related],
      };
    },
  };
}

/** `register` is the one that is written, unless the value follows an input. */
function duringStall(
  { port, origin }: Loan,
  events: ChannelEvents,
  evidence: Evidence,
  register?: string,
): Explanation {
  const { valid, ready } = events.channel;
  const isFree = `\`${negated(valid.name)} || ${ready?.name}\``;
  return {
    level: levelOf(origin),
    message: `\`${port.name}\` changes in cycle ${evidence.last}, while its offer of cycle ${offerCycle(events, evidence)} is still stalled.`,
    help: register
      ? `write \`${register}\` only when ${isFree}, or keep the offered value elsewhere.`
      : `take \`${port.name}\` from a register that is written only when ${isFree}.`,
    related: [requirementOf(origin, "hold the payload")],
    window: { from: offerCycle(events, evidence), label: "must stay stable" },
    waves: wavesOf(events, [port]),
  };
}

function insideWindow(events: WindowEvents, evidence: Evidence, register?: string): Explanation {
  const { port, origin, from } = events.window;
  const start = latestBefore(events.starts(), evidence);
  return {
    level: levelOf(origin),
    message: `\`${port.name}\` changes in cycle ${evidence.last}, while ${from ? `its window ${events.text} of cycle ${start} is still open` : "it must keep its value of cycle 0 for the whole run"}.`,
    help: !from
      ? `drive \`${port.name}\` from something that never changes, or give it a window.`
      : register
        ? `write \`${register}\` only once the window has ended.`
        : `take \`${port.name}\` from a register that keeps it for the whole window.`,
    related: [requirementOf(origin, "hold the value")],
    window: { from: from ? start : 0, label: "must stay stable" },
    waves: wavesOfWindow(events),
  };
}

/** An input that a child's contract calls `stable`. That is an assumption of the child's. */
export function isStableInput({ boundary, channel, from }: Loan): boolean {
  return !boundary.isTop && !channel && from.event.kind === "reset release";
}
