// A sender that has no ready must be throttled by means that names do not show.
import { LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { withinCycle } from "../netlist/twin.js";
import { onceFor } from "../util/once.js";
import { guess, type Assumption, type Scope } from "./assumption.js";
import { choosing, subjectOf } from "./subjects.js";

/** Such a sender sends one item at a time, and only while no valid of the module's is high. */
export const pacedSenders = onceFor(({ graph: { top, channels, incoming } }: Scope): Assumption[] => {
  const { logic, steps } = top;
  const stallable = channels.filter(({ isOurs, channel }) => isOurs && channel.ready);
  const unstoppable = incoming.filter(
    ({ channel }) =>
      !channel.ready &&
      channel.origin.kind !== "contract" &&
      channel.answers.length === 0 &&
      !top.pairings.some(({ request }) => request.channel === channel),
  );
  if (unstoppable.length === 0) return [];
  const isSending = logic.any(stallable.map(({ isValid }) => isValid));
  const passedOn = logic.any(stallable.map(({ time, handshake }) => logic.and(time.tick, handshake)));
  return unstoppable.map(({ isValid, time, boundary, channel: { valid, data } }) => {
    const isInside = steps.state(1, (self) =>
      logic.and(logic.or(self, logic.and(time.tick, isValid)), logic.not(passedOn)),
    );
    const withoutItem = withinCycle(logic, isValid, LOW);
    const isBusy = logic.and(isSending, withoutItem(isSending));
    const isTooSoon = logic.and(isValid, logic.or(isInside, isBusy));
    // Nothing stores an item that goes straight through, so its sender must learn of a stall in some other way.
    const through = stallable.filter((sent) => withoutItem(sent.isValid) !== sent.isValid);
    const waits = time.previous(
      logic.any(through.map((sent) => logic.and(sent.stalled, logic.not(withoutItem(sent.isValid))))),
    );
    const stays = (): Node[] => data.map(boundary.linked).map((value) => logic.eq(value, time.previous(value)));
    const text = `\`${valid.name}\` brings one item at a time, and the next only once the module has passed that on`;
    const holding = through.length > 0 ? "; it holds one that goes straight through and is stalled" : "";
    return {
      ...guess("paced", subjectOf(valid), text + holding, valid.span),
      holds:
        waits === LOW ? logic.not(isTooSoon) : logic.mux(waits, logic.all(isValid, ...stays()), logic.not(isTooSoon)),
      bearsOn: choosing(isValid),
    };
  });
});
