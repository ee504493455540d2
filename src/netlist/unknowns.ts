// The values of a linked circuit that nobody knows: what is not modelled, and what a register holds at power-up.
import { HIGH } from "./logic.js";
import type { Gap } from "./module.js";
import type { Node } from "./node.js";
import type { Sources } from "./taint.js";

export const UNMODELLED: Sources = (node) => (node.op === "opaque" ? HIGH : undefined);

/** Each register without an initial value, until something overwrites it. */
export const AT_POWER_UP: Sources = (node) => (node.op === "register" && !node.ref.initial ? HIGH : undefined);

/** Why the first value of a cone that is not modelled is not. */
export function firstGapIn(cone: Iterable<Node>): Gap | undefined {
  for (const node of cone) if (node.op === "opaque") return node.ref;
  return undefined;
}
