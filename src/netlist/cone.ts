import type { Node } from "./node.js";

/** The linked nodes that can affect `roots` within one cycle, registers and inputs included. */
export function combinationalCone(roots: readonly Node[]): Set<Node> {
  const cone = new Set(roots);
  for (const node of cone) for (const arg of node.args) cone.add(arg);
  return cone;
}

/** The linked nodes that can ever affect `roots`, nearest first. The search stops once there are more than `most`. */
export function sequentialCone(roots: readonly Node[], most = Infinity): Set<Node> {
  const cone = new Set(roots);
  for (const node of cone) {
    if (cone.size > most) break;
    for (const input of inputsOf(node)) cone.add(input);
  }
  return cone;
}

/** What a linked node is made from, in this cycle or an earlier one. */
export function inputsOf(node: Node): readonly Node[] {
  if (node.op === "register") return node.ref.initial ? [node.ref.next, node.ref.initial] : [node.ref.next];
  if (node.op !== "read") return node.args;
  return [...node.args, ...node.ref.ports().flatMap(({ enable, address, data }) => [enable, address, data])];
}
