import { inputsOf } from "./cone.js";
import type { Node } from "./node.js";

/** The linked nodes behind `roots` that can affect themselves in a later cycle (Tarjan's components). */
export function nodesInFeedback(roots: readonly Node[]): Set<Node> {
  const looped = new Set<Node>();
  /** A node's place in `open`, or infinity once its component is complete. */
  const places = new Map<Node, number>();
  const open: Node[] = [];
  const visit = (node: Node): number => {
    const known = places.get(node);
    if (known !== undefined) return known;
    const place = open.push(node) - 1;
    places.set(node, place);
    const earliest = inputsOf(node).reduce((least, input) => Math.min(least, visit(input)), Infinity);
    if (earliest <= place) looped.add(node);
    if (earliest < place) return earliest;
    for (const member of open.splice(place)) places.set(member, Infinity);
    return Infinity;
  };
  roots.forEach(visit);
  return looped;
}
