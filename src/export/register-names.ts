// Names for the checker's registers that tell what they remember.
import { sequentialCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";
import type { Plan } from "./plan.js";

export function registerNames({ monitor, checks, taps, tapped }: Plan): Map<Node, string> {
  const names = new Map<Node, string>();
  for (const node of sequentialCone(checks.map(({ bad }) => bad))) {
    if (node.op !== "register") continue;
    const { next } = node.ref;
    const first = taps.of(next.op === "concat" ? next.args[0] : next);
    if (first) names.set(node, `ht_${next.op === "concat" ? first.signal.name : first.path}_before`);
  }
  for (const { channels, pairings } of monitor.graph.boundaries) {
    for (const { channel, pending } of channels) names.set(tapped(pending()), `ht_${channel.name}_was_stalled`);
    for (const { request, response, waiting } of pairings)
      names.set(tapped(waiting()), `ht_${request.channel.name}_awaiting_${response.channel.name}`);
  }
  return names;
}
