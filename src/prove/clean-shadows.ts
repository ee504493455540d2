// Most poison has no way in: every register is reset, say. That shows on the words, before any gate is made.
import { isZero } from "../netlist/logic.js";
import type { Node, NodeOf } from "../netlist/node.js";

/** Whether a one-bit condition is low while the shadows behind it are, and they start low and keep each other so. */
export function isRuledOutByCleanShadows(
  condition: Node,
  settled: (register: Node) => Node,
  isTied: (input: Node) => boolean = () => false,
): boolean {
  const reliedOn: NodeOf<"register">[] = [];
  const known = new Map<Node, boolean>();
  const judge = (node: Node): boolean => {
    const [first, second, third] = node.args;
    switch (node.op) {
      case "and":
        return isLow(first) || isLow(second);
      case "or":
        return isLow(first) && isLow(second);
      case "mux":
        return isLow(third) && (isLow(first) || isLow(second));
      case "register":
        if (!node.ref.isShadow || !isZero(settled(node))) return false;
        reliedOn.push(node);
        return true;
      default:
        return node.op === "resetting" || isZero(node) || isTied(node);
    }
  };
  const isLow = (node: Node): boolean => {
    let low = known.get(node);
    if (low === undefined) known.set(node, (low = judge(node)));
    return low;
  };
  if (!isLow(condition)) return false;
  for (const shadow of reliedOn) if (!isLow(shadow.ref.next)) return false;
  return true;
}
