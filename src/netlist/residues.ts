// Values modulo a number as linear forms. `base + 1` and `base + 2` then differ without a search.
import { mask } from "./arithmetic.js";
import { HIGH } from "./logic.js";
import type { Node } from "./node.js";

/** Two values with one `unknown` are congruent exactly if their `constant` is the same. */
export interface Residue {
  unknown: string;
  constant: bigint;
}

/** The factor of each node, and under `undefined` the constant. */
type Form = Map<Node | undefined, bigint>;

/** Deeper arithmetic is left to the prover. */
const DEEPEST = 8;

/** Of a sum of linked nodes, each with its factor. */
export function residueOf(terms: readonly (readonly [Node, number])[], modulus: number): Residue {
  const form: Form = new Map();
  const m = BigInt(modulus);
  const add = (node: Node, times: bigint, depth: number): void => {
    const factor = ((times % m) + m) % m;
    if (factor === 0n) return;
    const parts = node.op === "const" || depth === DEEPEST ? undefined : partsOf(node, factor, m);
    if (parts) return parts.forEach(([part, by]) => add(part, factor * by, depth + 1));
    const [key, amount] = node.op === "const" ? [undefined, factor * node.value] : [node, factor];
    form.set(key, ((form.get(key) ?? 0n) + amount) % m);
  };
  for (const [node, factor] of terms) add(node, BigInt(factor), 0);
  const unknown = [...form].flatMap(([node, factor]) => (node && factor ? `${factor}*${node.id}` : []));
  return { unknown: unknown.sort().join(), constant: form.get(undefined) ?? 0n };
}

const SMALL = 1n << 30n;

/** A node that is known to be small, as a sum that may subtract: had `i - 1` wrapped round, it would be huge. */
export function termsOfSmall(node: Node): [Node, number][] {
  const terms: [Node, number][] = [];
  let magnitude = 0n;
  const add = (part: Node, factor: bigint, depth: number): void => {
    const [a, b] = part.args;
    const op = depth < DEEPEST && part.op;
    if (op === "add" || op === "sub") {
      add(a, factor, depth + 1);
      return add(b, op === "add" ? factor : -factor, depth + 1);
    }
    const [base, times, most] =
      part.op === "const"
        ? [HIGH, factor * BigInt.asIntN(part.width, part.value), 1n]
        : [part, factor, unwrappedMost(part, 0)];
    terms.push([base, Number(times)]);
    magnitude += (times < 0n ? -times : times) * most;
  };
  add(node, 1n, 0);
  return node.width >= 32 && magnitude < SMALL ? terms : [[node, 1]];
}

/** A sum that, times `factor`, is congruent to the node times `factor`. */
function partsOf(node: Node, factor: bigint, modulus: bigint): [Node, bigint][] | undefined {
  const [a, b] = node.args;
  const mayWrap = (factor << BigInt(node.width)) % modulus === 0n;
  const isLinear = (): boolean => mayWrap || unwrappedMost(node, 0) <= mask(node.width);
  switch (node.op) {
    case "concat": {
      let offset = 0;
      return node.args.map((part) => [part, 1n << BigInt((offset += part.width) - part.width)]);
    }
    case "add":
      return isLinear() ? node.args.map((arg) => [arg, 1n]) : undefined;
    case "sub":
      return mayWrap ? node.args.map((arg) => [arg, arg === a ? 1n : -1n]) : undefined;
    case "mul":
      return b.op === "const" && isLinear() ? [[a, b.value]] : undefined;
    case "slice":
      return node.offset === 0 && isLinear() ? [[a, 1n]] : undefined;
    case "rem":
      return b.op === "const" && b.value > 0n && (factor * b.value) % modulus === 0n ? [[a, 1n]] : undefined;
    default:
      return undefined;
  }
}

/** A bound on the result of a node's operator, before it is cut to the node's width. */
function unwrappedMost(node: Node, depth: number): bigint {
  const most = (arg: Node): bigint => {
    const bound = unwrappedMost(arg, depth + 1);
    return bound < mask(arg.width) ? bound : mask(arg.width);
  };
  const [a, b] = node.args;
  if (node.op === "const") return node.value;
  switch (depth < DEEPEST && node.op) {
    case "add":
      return most(a) + most(b);
    case "mul":
      return most(a) * most(b);
    case "rem":
      return most(b);
    case "slice":
      return most(a) >> BigInt(node.offset);
    case "concat":
      return node.args.reduceRight((above, part) => (above << BigInt(part.width)) | most(part), 0n);
    default:
      return mask(node.width);
  }
}
