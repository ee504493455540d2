// Which bits of its operands some bits of an operator are made from.
import { bitsOf, runsOf } from "../arithmetic.js";
import { partsIn } from "../logic.js";
import type { Node } from "../node.js";

export interface Range {
  offset: number;
  width: number;
}

/** The bits matter only while `gate` is at `level`. A gate is one bit, or as wide as the operand and read bit by bit. */
export type Read = (node: Node, offset: number, width: number, gate?: Node, level?: boolean) => void;

export function readOperands(node: Node, offset: number, width: number, read: Read): void {
  const [first, second, third] = node.args;
  switch (node.op) {
    case "slice":
    case "write":
    case "lend":
    case "not":
      return read(first, node.offset + offset, width);
    case "concat":
      return void partsIn(node.args, offset, width, read);
    case "mux":
      read(first, 0, 1);
      read(second, offset, width, first, true);
      return read(third, offset, width, first, false);
    case "and":
    case "or":
      readMasked(first, second, offset, width, node.op === "and", read);
      return readMasked(second, first, offset, width, node.op === "and", read);
    case "xor":
      read(first, offset, width);
      return read(second, offset, width);
    // A carry moves only upwards.
    case "add":
    case "sub":
    case "mul":
      read(first, 0, offset + width);
      return read(second, 0, offset + width);
    case "shl":
      read(first, 0, offset + width);
      return read(second, 0, second.width);
    case "shr":
    case "sar":
      read(first, offset, first.width - offset);
      return read(second, 0, second.width);
    default:
      for (const arg of node.args) read(arg, 0, arg.width);
  }
}

function readMasked(operand: Node, mask: Node, offset: number, width: number, level: boolean, read: Read): void {
  if (mask.op !== "const") return read(operand, offset, width, mask, level);
  for (const run of runsOf(bitsOf(mask.value, offset, width), width))
    if (run.isSet === level) read(operand, offset + run.offset, run.width);
}

/** Whether a node only hands bits on. */
export function isWiring({ op }: Node): boolean {
  return op === "wire" || op === "inner" || op === "write" || op === "slice" || op === "concat" || op === "lend";
}

/** Calls `visit` for the values that some bits may take, and for the writes and choices on the way to them. */
export function eachChoice(root: Node, { offset, width }: Range, visit: Read): void {
  const seen = new Set<Node>();
  const follow: Read = (node, at, size) => {
    if (node.op === "mux" && seen.has(node)) return;
    visit(node, at, size);
    if (node.op === "mux") {
      seen.add(node);
      follow(node.args[1], at, size);
      follow(node.args[2], at, size);
    } else if (node.op === "flop") follow(node.ref.next, at, size);
    else if (isWiring(node)) readOperands(node, at, size, follow);
  };
  follow(root, offset, width);
}
