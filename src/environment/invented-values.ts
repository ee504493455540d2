// A built-in contract knows when a memory or a FIFO gives a value, and not what that value is.
import type { Boundary } from "../events/boundary.js";
import { HIGH, isZero } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { Taint } from "../netlist/taint.js";
import { unknownAt } from "./black-boxes.js";
import type { Environment } from "./environment.js";

/** No finding may rest on a handshake that an invented value decides. A proof is not helped by this. */
export function unsteeredBy(boundaries: readonly Boundary[], { boundary, invented }: Environment): Node[] {
  if (!boundary.contract.isBuiltIn) return [];
  const { logic } = boundary;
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
  const taint = new Taint(logic, (node) => (invented.has(node) ? HIGH : undefined));
  const isSteered = logic.any(controls.map((node) => taint.of(node)));
  if (isZero(isSteered)) return [];
  return [logic.or(logic.not(isSteered), unknownAt(boundary, 1, "which values it holds, and they decide a handshake"))];
}
