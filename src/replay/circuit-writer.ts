// Writes a linked circuit as Verilog. Operands always have their operator's width, so no context widens them.
import { sequentialCone } from "../netlist/cone.js";
import { isOperator, type Node } from "../netlist/node.js";
import { literal, range, type Names } from "./verilog-text.js";

const INFIX = { and: "&", or: "|", xor: "^", add: "+", sub: "-", mul: "*", shl: "<<", shr: ">>", eq: "==", less: "<" };
const LONGEST_INLINE = 80;

export interface WrittenCircuit {
  /** Registers first, then each wire after those that it reads. */
  declarations: string[];
  /** A nonblocking assignment for each register. */
  updates: string[];
  /** Their names, in the same order. */
  registers: string[];
  /** One for each root. */
  expressions: string[];
}

/** The values that a circuit takes from outside. */
export function leavesOf(roots: readonly Node[]): Node[] {
  return [...sequentialCone(roots)].filter(
    (node) => !isOperator(node) && node.op !== "const" && node.op !== "register",
  );
}

/** `nameOf` gives each of `leavesOf(roots)` as an identifier, and `wishFor` may name a register. Registers start at zero. */
export function writeCircuit(
  roots: readonly Node[],
  names: Names,
  nameOf: (leaf: Node) => string,
  wishFor?: (register: Node) => string | undefined,
): WrittenCircuit {
  const cone = [...sequentialCone(roots)];
  const registers = cone.flatMap((node) => (node.op === "register" ? [node] : []));
  const uses = new Map<Node, number>();
  for (const node of [...roots, ...cone.flatMap(({ args }) => args), ...registers.map(({ ref }) => ref.next)])
    uses.set(node, (uses.get(node) ?? 0) + 1);
  // Only a name can be sliced.
  for (const node of cone) if (node.op === "slice") uses.set(node.args[0], Infinity);

  const texts = new Map<Node, string>(
    registers.map((node, at) => [node, names.fresh(wishFor?.(node) ?? `ht_r${at + 1}`)]),
  );
  const declarations = registers.map((node) => `reg ${range(node.width)}${texts.get(node)} = 0;`);
  const build = (node: Node): string => {
    if (node.op === "const") return literal(node.width, node.value);
    if (!isOperator(node)) return nameOf(node);
    const text = operation(node, node.args.map(textOf));
    const isCheap = node.op === "slice" || (node.op === "not" && uses.get(node) !== Infinity && text.length < 30);
    if (isCheap || (uses.get(node) === 1 && text.length <= LONGEST_INLINE)) return text;
    const name = names.fresh(`ht_w${declarations.length - registers.length + 1}`);
    declarations.push(`wire ${range(node.width)}${name} = ${bare(text)};`);
    return name;
  };
  const textOf = (node: Node): string => {
    if (!texts.has(node)) texts.set(node, build(node));
    return texts.get(node) as string;
  };
  const expressions = roots.map((root) => bare(textOf(root)));
  const updates = registers.map((node) => `${textOf(node)} <= ${bare(textOf(node.ref.next))};`);
  return { declarations, updates, registers: registers.map(textOf), expressions };
}

function operation(node: Node, args: string[]): string {
  const [a, b, c] = args;
  const { op, width, offset } = node;
  switch (op) {
    case "not":
      return `(~${a})`;
    case "parity":
      return `(^${a})`;
    case "lend":
      return a;
    case "mux":
      return `(${a} ? ${b} : ${c})`;
    case "slice":
      return width === 1 ? `${a}[${offset}]` : `${a}[${offset + width - 1}:${offset}]`;
    case "repeat":
      return `{${width}{${a}}}`;
    case "concat":
      return `{${args.toReversed().join(", ")}}`;
    case "sar":
      return `$unsigned($signed(${a}) >>> ${b})`;
    case "div":
    case "rem":
      return `(|${b} ? ${a} ${op === "div" ? "/" : "%"} ${b} : ${literal(width, 0n)})`;
    default:
      return `(${a} ${INFIX[op as keyof typeof INFIX]} ${b})`;
  }
}

/** An operation's text starts with a bracket only if that one encloses it all. */
function bare(text: string): string {
  return text.startsWith("(") ? text.slice(1, -1) : text;
}
