// What is assumed of the other sides where no contract speaks, so that a finding does not rest on a guess.
import { isNamedError } from "../contract/port-names.js";
import { sequentialCone } from "../netlist/cone.js";
import { HIGH, isZero } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { Taint } from "../netlist/taint.js";
import { unknownAt } from "../environment/black-boxes.js";
import type { Environment } from "../environment/environment.js";
import type { Harness } from "./harness.js";

/**
 * A sender that cannot be refused must pace itself, in a way that names do not tell. Where it matters what happens
 * during a stall, such a sender offers one item at a time, and only while no offer of the module's is standing.
 */
export function pacedSenders({ logic, steps, top, sent, incoming }: Harness): Node[] {
  const stallable = sent.filter(({ channel }) => channel.ready);
  const unstoppable = incoming.filter(
    ({ channel }) =>
      !channel.ready &&
      channel.origin.kind !== "contract" &&
      channel.answers.length === 0 &&
      !top.pairings.some(({ request }) => request.channel === channel),
  );
  if (unstoppable.length === 0) return [];
  const offered = logic.any(stallable.map((events) => events.isValid));
  const passedOn = logic.any(stallable.map((events) => logic.and(events.time.tick, events.handshake)));
  return unstoppable.map(({ isValid, time }) => {
    const isInside = steps.state(1, (self) =>
      logic.and(logic.or(self, logic.and(time.tick, isValid)), logic.not(passedOn)),
    );
    return logic.not(logic.and(isValid, logic.or(isInside, offered)));
  });
}

/** The error flags of answers on offer. Names alone do not tell what a module owes after one. */
export function busErrors({ logic, top, incoming }: Harness): Node[] {
  const answers = incoming.filter(({ channel }) => channel.answers.length > 0 && channel.origin.kind !== "contract");
  return answers.flatMap(({ channel, isValid }) =>
    channel.data
      .filter(({ name, node }) => node.width === 1 && isNamedError(name))
      .map((flag) => logic.and(isValid, top.linked(flag))),
  );
}

/** No finding may rest on a handshake that an invented value decides. */
export function unsteeredBy({ logic, boundaries }: Harness, { boundary, invented }: Environment): Node[] {
  if (!boundary.contract.isBuiltIn) return [];
  const controls = boundaries.flatMap((each) => {
    const { channels, events } = each.contract;
    const terms = [
      ...channels.flatMap(({ valid, ready, cancel }) => [valid, ready, cancel]),
      ...events.map(({ when }) => when),
    ];
    const marks = each.channels.flatMap((events) =>
      [events.channel.id, events.channel.len, events.channel.last].flatMap((term) =>
        term ? [logic.mux(events.isValid, each.linked(term), logic.constant(term.node.width, 0))] : [],
      ),
    );
    return [...terms.flatMap((term) => (term ? [each.linked(term)] : [])), ...marks];
  });
  // A value is invented only when it is first linked.
  sequentialCone(controls);
  const taint = new Taint(logic, (node) => (invented.has(node) ? HIGH : undefined));
  const isSteered = logic.any(controls.map((node) => taint.of(node)));
  if (isZero(isSteered)) return [];
  return [logic.or(logic.not(isSteered), unknownAt(boundary, 1, "which values it holds, and they decide a handshake"))];
}
