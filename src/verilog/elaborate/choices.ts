// `data[lane*WIDTH +: WIDTH]` has as many choices as there are lanes, not as many as `data` has bits.
import { bitsOf, mask } from "../../netlist/arithmetic.js";
import type { Node } from "../../netlist/node.js";
import { logic } from "./operand.js";

/** The values of `selector` from `first` to `last`, and the position that each stands for. */
export interface Choices {
  selector: Node;
  first: number;
  last: number;
  position: (choice: number) => number;
}

/** `variable * stride + base`, in as many bits as the node that it describes. */
interface Affine {
  variable: Node;
  stride: bigint;
  base: bigint;
}

/** Covers at least the values from `first` to `last` that a position can take. */
export function choicesOf(position: Node, first: number, last: number): Choices {
  const { variable, stride, base } = affine(position);
  if (2 ** variable.width > last - first) return alignedChoices(position, first, last, stride, base);
  return {
    selector: variable,
    first: 0,
    last: 2 ** variable.width - 1,
    position: (choice) => Number((BigInt(choice) * stride + base) & mask(position.width)),
  };
}

/** However wide the variable is, a stride that is even fixes the lowest bits of the position. */
function alignedChoices(position: Node, first: number, last: number, stride: bigint, base: bigint): Choices {
  let fixed = 0;
  while (fixed < position.width - 1 && 2 ** fixed <= last && bitsOf(stride, fixed, 1) === 0n) fixed++;
  const [step, low] = [2 ** fixed, Number(base & mask(fixed))];
  return {
    selector: logic.slice(position, fixed, position.width - fixed),
    first: Math.max(0, Math.ceil((first - low) / step)),
    last: Math.floor((last - low) / step),
    position: (choice) => choice * step + low,
  };
}

function affine(node: Node): Affine {
  const variables = node.args.filter((arg) => arg.op !== "const");
  const [a, b] = node.args;
  const scaled = (factor: bigint, addend: bigint): Affine => {
    const { variable, stride, base } = affine(variables[0]);
    return { variable, stride: stride * factor, base: base * factor + addend };
  };
  switch (variables.length === 1 && node.op) {
    case "add":
      return scaled(1n, a.op === "const" ? a.value : b.value);
    case "sub":
      return a.op === "const" ? scaled(-1n, a.value) : scaled(1n, -b.value);
    case "mul":
      return scaled(a.op === "const" ? a.value : b.value, 0n);
    case "slice":
      if (node.offset === 0 && (a.op === "add" || a.op === "sub" || a.op === "mul")) return scaled(1n, 0n);
      break;
    case "concat": {
      let [offset, stride, base] = [0n, 1n, 0n];
      for (const part of node.args) {
        if (part.op === "const") base |= part.value << offset;
        else stride = 1n << offset;
        offset += BigInt(part.width);
      }
      // Below the top, a part wraps round at its own width, so its arithmetic cannot be followed.
      return node.args.at(-1) === variables[0] ? scaled(stride, base) : { variable: variables[0], stride, base };
    }
  }
  return { variable: node, stride: 1n, base: 0n };
}
