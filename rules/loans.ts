// That a value changes while its registers are on loan (Anvil, section 5.4).
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { Loan } from "../src/events/event-graph.js";
import type { WindowEvents } from "../src/events/window-events.js";
import type { PortScope } from "../src/harness/harness.js";
import { HIGH, LOW } from "../src/netlist/logic.js";
import type { Node } from "../src/netlist/node.js";
import { once } from "../src/util/once.js";
import { culpritOf, nameOf, pathOf } from "./culprits.js";
import { latestBefore, stallStart } from "./history.js";
import type { Diagnosis, Evidence, Fault } from "./rule.js";
import { during, levelOf, negated, requirementOf, wavesOf, wavesOfWindow } from "./wording.js";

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
      const situation = channel
        ? `channel \`${channel.channel.name}\` is stalled`
        : `\`${port.name}\` must stay stable`;
      return {
        ...path,
        ...explained,
        subject: port.name,
        at: culprit?.span ?? boundary.placeOf(port),
        label: register ? `written here, while ${situation}` : `follows ${input} here`,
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
  const { run, last } = evidence;
  const start = stallStart(events, evidence);
  // The data must also hold in the cycle of the handshake, so ready may be high by now.
  const state = run.holds(events.stalled, last)
    ? ` while \`${valid.name}\` is high and \`${ready?.name}\` is low. The stall began in cycle ${start}`
    : `, before the handshake: \`${valid.name}\` was high and \`${ready?.name}\` low ${during(start, last - 1)}`;
  return {
    level: levelOf(origin),
    message: `\`${port.name}\` changes in cycle ${last}${state}.`,
    help: register
      ? `write \`${register}\` only when ${isFree}, or hold the stalled data in another register.`
      : `drive \`${port.name}\` from a register that is written only when ${isFree}.`,
    related: [requirementOf(origin, "the data must stay stable until the handshake")],
    window: { from: start, label: "must stay stable" },
    waves: wavesOf(events, [port]),
  };
}

function insideWindow(events: WindowEvents, evidence: Evidence, register?: string): Explanation {
  const { port, origin, from } = events.window;
  const start = latestBefore(events.starts(), evidence);
  return {
    level: levelOf(origin),
    message: `\`${port.name}\` changes in cycle ${evidence.last}, while ${from ? `it must stay stable in the window ${events.text} that began in cycle ${start}` : "it must keep its value of cycle 0 for the whole run"}.`,
    help: !from
      ? `drive \`${port.name}\` from something that never changes, or give it a window.`
      : register
        ? `write \`${register}\` only once the window has ended.`
        : `drive \`${port.name}\` from a register that holds it for the whole window.`,
    related: [requirementOf(origin, `\`${port.name}\` must stay stable`)],
    window: { from: from ? start : 0, label: "must stay stable" },
    waves: wavesOfWindow(events),
  };
}

/** An input that a child's contract calls `stable`. That is an assumption of the child's. */
export function isStableInput({ boundary, channel, from }: Loan): boolean {
  return !boundary.isTop && !channel && from.event.kind === "reset release";
}
