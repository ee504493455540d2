// An address decoder is many gates, of which a handshake needs only one fact: while the address is held, so is the outcome.
import { combinationalCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";

/** For a value, a condition that is low after cycle 0 only if the value is what it was a step ago. */
export type Disturbed = (node: Node) => Node;

/** A comparison of more bits is too much for an invariant to spell out. */
const MOST_PLAIN_BITS = 12;

/** Whether a node compares a wide value from outside with a limit or a constant. A counter's comparisons are control. */
export function isDecoder(node: Node): boolean {
  const { op, args } = node;
  const compares = op === "less" || (op === "eq" && args.some((arg) => arg.op === "const"));
  return compares && args[0].width > MOST_PLAIN_BITS && [...combinationalCone(args)].some(isWideAndFree);
}

function isWideAndFree({ op, width }: Node): boolean {
  return (op === "input" || op === "frozen") && width > MOST_PLAIN_BITS;
}
