// Where only names ask for a stable payload, a change at a child does no harm if the child has not looked at it, and
// the valid merely passes on requests that are stalled too: no result has been made, so none is lost.
import type { Term } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import { looksAt } from "../events/attention.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { isZero, LOW } from "../netlist/logic.js";
import { isBlackBox } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { withinCycle } from "../netlist/twin.js";
import { guess, type Scope } from "./assumption.js";
import { subjectOf } from "./subjects.js";

export function mayChangeUnread({ graph, ledger }: Scope, events: ChannelEvents, payload: Term): Node {
  const { boundary, isValid, channel, time } = events;
  const { logic, linker, site } = boundary;
  if (boundary.isStrict || isBlackBox(site.module) || channel.origin.kind !== "guess") return LOW;
  const requests = graph.incoming.filter((request) => isZero(withinCycle(logic, request.isValid, LOW)(isValid)));
  if (requests.length === 0) return LOW;
  const isSeen = looksAt(linker, site, portBitsIn(payload.node));
  const wasSeen = time.state(1, (self) => logic.and(events.stalled, logic.or(self, isSeen)));
  const text = `\`${payload.name}\` may change during a stall until its receiver has looked at it`;
  return ledger.under(
    guess("unread", subjectOf(payload), text, boundary.placeOf(payload)),
    logic.all(logic.not(wasSeen), ...requests.map((request) => request.pending())),
  );
}
