// A sender that has no ready must be throttled by means that names do not show.
import { LOW } from "../netlist/logic.js";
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
  return unstoppable.map(({ isValid, time, channel: { valid } }) => {
    const isInside = steps.state(1, (self) =>
      logic.and(logic.or(self, logic.and(time.tick, isValid)), logic.not(passedOn)),
    );
    // The item itself may well go straight through.
    const isBusy = withinCycle(logic, isValid, LOW)(isSending);
    const text = `\`${valid.name}\` brings one item at a time, and the next only once the module has passed that on`;
    return {
      ...guess("paced", subjectOf(valid), text, valid.span),
      holds: logic.not(logic.and(isValid, logic.or(isInside, isBusy))),
      bearsOn: choosing(isValid),
    };
  });
});
