// Whether expressions over ports have bits in common.
import type { Node } from "../netlist/node.js";
import type { PortBits } from "./model.js";
import { overlaps, portBitsIn } from "./port-bits.js";

export function namesAnyOf(expression: Node, bits: PortBits): boolean {
  return portBitsIn(expression).some((own) => overlaps(own, bits));
}

export function shareBits(a: Node, b: Node): boolean {
  return portBitsIn(a).some((bits) => namesAnyOf(b, bits));
}
