// Tells conditions that plainly cannot hold together, such as `sel` and `!sel`, or two arms of one `case`.
import { HIGH, LOW, type Logic } from "../logic.js";
import type { Node } from "../node.js";

/** A subset that cannot hold and has none to spare, or undefined if all may hold. The nodes must be shared ones. */
export function contradictionIn(conditions: readonly Node[], logic: Logic): Node[] | undefined {
  if (mayHold(conditions, logic)) return undefined;
  return conditions.reduce(
    (core, condition) => {
      const rest = core.filter((other) => other !== condition);
      return mayHold(rest, logic) ? core : rest;
    },
    [...conditions],
  );
}

function mayHold(conditions: readonly Node[], logic: Logic): boolean {
  const facts = new Map<Node, Node>();
  const learn = (node: Node, value: Node): boolean => {
    const known = node.op === "const" ? node : facts.get(node);
    if (known) return known.value === value.value;
    facts.set(node, value);
    const [first, second] = node.args;
    if (node.op === "not") return learn(first, logic.not(value));
    if ((node.op === "and" && value === HIGH) || (node.op === "or" && value === LOW))
      return learn(first, value) && learn(second, value);
    return node.op === "eq" && value === HIGH && second.op === "const" ? learn(first, second) : true;
  };
  if (!conditions.every((condition) => learn(condition, HIGH))) return false;
  const values = new Map<Node, Node>();
  const under = (node: Node): Node => {
    let value = facts.get(node) ?? values.get(node);
    if (!value) values.set(node, (value = logic.rebuild(node, under)));
    return value;
  };
  return [...facts].every(([node, value]) => {
    const computed = logic.rebuild(node, under);
    return computed.op !== "const" || computed.value === value.value;
  });
}
