import { bitsFor, bitsOf, compute, mask } from "./arithmetic.js";
import { create, isOperator, leaf, type Node, type Operator } from "./node.js";

export const LOW: Node = create("const", 1, undefined, 0n);
export const HIGH: Node = create("const", 1, undefined, 1n);

export function isZero(node: Node): boolean {
  return node.op === "const" && node.value === 0n;
}

export function isOnes(node: Node): boolean {
  return node.op === "const" && node.value === mask(node.width);
}

/** Whether two nodes are plainly one value, also where nodes are not shared. */
export function same(a: Node, b: Node): boolean {
  if (a === b) return true;
  if (a.op !== b.op || a.width !== b.width) return false;
  if (a.op === "const") return a.value === b.value;
  return a.op === "slice" && a.offset === b.offset && a.args[0] === b.args[0];
}

/** Calls `visit` for each part of a concatenation that a range touches, with the range inside that part. */
export function partsIn<Result>(
  parts: readonly Node[],
  offset: number,
  width: number,
  visit: (part: Node, offset: number, width: number) => Result,
): Result[] {
  const results: Result[] = [];
  let start = 0;
  for (const part of parts) {
    if (start >= offset + width) break;
    const from = Math.max(offset, start);
    const to = Math.min(offset + width, start + part.width);
    if (from < to) results.push(visit(part, from - start, to - from));
    start += part.width;
  }
  return results;
}

const constantValue = (node: Node): bigint => node.value;

/** Builds operators, folding constants and identities. Operands of bitwise and arithmetic operators have one width. */
export class Logic {
  private readonly shared?: Map<string, Node>;

  /** With `share`, equal expressions are one node. */
  constructor(share: boolean) {
    if (share) this.shared = new Map();
  }

  constant(width: number, value: bigint | number): Node {
    const bits = BigInt(value) & mask(width);
    if (width === 1) return bits ? HIGH : LOW;
    if (!this.shared) return create("const", width, undefined, bits);
    return this.intern(`${width}'${bits.toString(16)}`, () => create("const", width, undefined, bits));
  }

  not(a: Node): Node {
    return a.op === "not" ? a.args[0] : this.make("not", a.width, [a]);
  }

  and(a: Node, b: Node): Node {
    if (isZero(a) || isOnes(b) || a === b) return a;
    if (isZero(b) || isOnes(a)) return b;
    return opposite(a, b) ? this.constant(a.width, 0) : this.make("and", a.width, [a, b]);
  }

  or(a: Node, b: Node): Node {
    if (isOnes(a) || isZero(b) || a === b) return a;
    if (isOnes(b) || isZero(a)) return b;
    return opposite(a, b) ? this.constant(a.width, -1) : this.make("or", a.width, [a, b]);
  }

  xor(a: Node, b: Node): Node {
    if (isZero(a)) return b;
    if (isZero(b)) return a;
    return a === b ? this.constant(a.width, 0) : this.make("xor", a.width, [a, b]);
  }

  all(...conditions: Node[]): Node {
    return conditions.reduce((a, b) => this.and(a, b), HIGH);
  }

  any(conditions: readonly Node[]): Node {
    return conditions.reduce((a, b) => this.or(a, b), LOW);
  }

  add(a: Node, b: Node): Node {
    if (isZero(a)) return b;
    return isZero(b) ? a : this.make("add", a.width, [a, b]);
  }

  sub(a: Node, b: Node): Node {
    return isZero(b) ? a : this.make("sub", a.width, [a, b]);
  }

  mul(a: Node, b: Node): Node {
    if (a.op === "const" && b.op !== "const") return this.mul(b, a);
    if (isZero(b)) return b;
    const power = powerOfTwo(b);
    return power === undefined ? this.make("mul", a.width, [a, b]) : this.shift("shl", a, this.constant(32, power));
  }

  div(a: Node, b: Node): Node {
    const power = powerOfTwo(b);
    return power === undefined ? this.make("div", a.width, [a, b]) : this.shift("shr", a, this.constant(32, power));
  }

  rem(a: Node, b: Node): Node {
    const power = powerOfTwo(b);
    return power === undefined ? this.make("rem", a.width, [a, b]) : this.resize(this.slice(a, 0, power), a.width);
  }

  shift(op: "shl" | "shr" | "sar", a: Node, amount: Node): Node {
    if (isZero(a)) return a;
    if (amount.op !== "const" || a.op === "const") return this.make(op, a.width, [a, amount]);
    const by = amount.value < a.width ? Number(amount.value) : a.width;
    if (op === "shl") return this.concat([this.constant(by, 0), this.slice(a, 0, a.width - by)]);
    const fill = op === "sar" ? this.bit(a, a.width - 1) : LOW;
    return this.concat([this.slice(a, by, a.width - by), this.repeat(fill, by)]);
  }

  eq(a: Node, b: Node): Node {
    if (a === b) return HIGH;
    if (a.op === "const" && b.op !== "const") return this.eq(b, a);
    if (a.width === 1 && b.op === "const") return b.value ? a : this.not(a);
    if (a.op === "concat" && b.op === "const") {
      // Comparing with an unsized number pads the other side with zeros.
      const top = a.args[a.args.length - 1];
      const rest = a.width - top.width;
      if (top.op === "const")
        return top.value === b.value >> BigInt(rest) ? this.eq(this.slice(a, 0, rest), this.slice(b, 0, rest)) : LOW;
    }
    return this.make("eq", 1, [a, b]);
  }

  differ(a: Node, b: Node): Node {
    return this.not(this.eq(a, b));
  }

  less(a: Node, b: Node): Node {
    if (a === b || isZero(b) || (a.op === "const" && a.value >= largest(b))) return LOW;
    return b.op === "const" && largest(a) < b.value ? HIGH : this.make("less", 1, [a, b]);
  }

  nonZero(a: Node): Node {
    return a.width === 1 ? a : this.differ(a, this.constant(a.width, 0));
  }

  parity(a: Node): Node {
    return a.width === 1 ? a : this.make("parity", 1, [a]);
  }

  mux(select: Node, then: Node, otherwise: Node): Node {
    if (select.op === "const") return select.value ? then : otherwise;
    if (select.op === "not") return this.mux(select.args[0], otherwise, then);
    if (then.op === "mux" && then.args[0] === select) then = then.args[1];
    if (otherwise.op === "mux" && otherwise.args[0] === select) otherwise = otherwise.args[2];
    if (same(then, otherwise)) return then;
    if (then === HIGH && otherwise === LOW) return select;
    if (then === LOW && otherwise === HIGH) return this.not(select);
    return this.make("mux", then.width, [select, then, otherwise]);
  }

  lend(value: Node, live: Node): Node {
    return live === HIGH || value.op === "const" ? value : this.make("lend", value.width, [value, live]);
  }

  /** `choice(index)` for an index from `first` to `last`, and zero outside. Impossible choices are never built. */
  choose(index: Node, first: number, last: number, width: number, choice: (index: number) => Node): Node {
    const zero = this.constant(width, 0);
    const bits = Math.min(index.width, bitsFor(last + 1));
    const selects = Array.from({ length: bits }, (_, bit) => this.bit(index, bit));
    const pick = (bit: number, base: number): Node => {
      if (base > last || base + 2 ** bit <= first) return zero;
      if (bit === 0) return choice(base);
      const select = selects[bit - 1];
      const upper = base + 2 ** (bit - 1);
      if (select.op === "const") return pick(bit - 1, select.value ? upper : base);
      return this.mux(select, pick(bit - 1, upper), pick(bit - 1, base));
    };
    return this.mux(this.nonZero(this.slice(index, bits, index.width - bits)), zero, pick(bits, 0));
  }

  /** Whether an unsigned value is this number. */
  is(a: Node, value: number): Node {
    return BigInt(value) > mask(a.width) ? LOW : this.eq(a, this.constant(a.width, value));
  }

  slice(a: Node, offset: number, width: number): Node {
    if (width === a.width) return a;
    if (width === 0 || a.op === "const") return this.constant(width, bitsOf(a.value, offset, width));
    if (a.op === "slice") return this.slice(a.args[0], a.offset + offset, width);
    if (a.op === "repeat") return this.repeat(a.args[0], width);
    if (a.op === "concat")
      return this.concat(partsIn(a.args, offset, width, (part, at, size) => this.slice(part, at, size)));
    if (a.op === "write" && a.args[0].op === "const")
      return leaf("write", width, a.ref, [this.slice(a.args[0], offset, width)]);
    return this.make("slice", width, [a], offset);
  }

  bit(a: Node, offset: number): Node {
    return this.slice(a, offset, 1);
  }

  /** `a` with the bits from `offset` up replaced by `part`. */
  splice(a: Node, offset: number, part: Node): Node {
    const end = offset + part.width;
    return this.concat([this.slice(a, 0, offset), part, this.slice(a, end, a.width - end)]);
  }

  /** The lowest part comes first. */
  concat(parts: readonly Node[]): Node {
    if (parts.length === 1) return parts[0];
    const joined: Node[] = [];
    let width = 0;
    const append = (part: Node): void => {
      const last = joined.at(-1);
      if (last?.op === "const" && part.op === "const")
        joined[joined.length - 1] = this.constant(
          last.width + part.width,
          (part.value << BigInt(last.width)) | last.value,
        );
      else if (
        last?.op === "slice" &&
        part.op === "slice" &&
        last.args[0] === part.args[0] &&
        last.offset + last.width === part.offset
      )
        joined[joined.length - 1] = this.slice(last.args[0], last.offset, last.width + part.width);
      else joined.push(part);
    };
    for (const part of parts) {
      width += part.width;
      if (part.op === "concat") part.args.forEach(append);
      else if (part.width > 0) append(part);
    }
    return joined.length === 1 ? joined[0] : this.make("concat", width, joined);
  }

  repeat(a: Node, count: number): Node {
    if (count === 1) return a;
    if (a.width === 1 && count > 0) return this.make("repeat", count, [a]);
    return this.concat(new Array<Node>(count).fill(a));
  }

  resize(a: Node, width: number, signed = false): Node {
    if (width <= a.width) return this.slice(a, 0, width);
    if (a.op === "const") return this.constant(width, signed ? BigInt.asIntN(a.width, a.value) : a.value);
    return this.concat([a, this.repeat(signed ? this.bit(a, a.width - 1) : LOW, width - a.width)]);
  }

  /**
   * The operator of `node` on mapped arguments. Arguments that a constant makes irrelevant are not mapped,
   * which keeps dead logic out of a cone, and dead loops out of a circuit.
   */
  rebuild(node: Node, map: (arg: Node) => Node): Node {
    if (!isOperator(node)) return node.op === "const" ? this.constant(node.width, node.value) : node;
    const { op, args } = node;
    if (op === "concat") return this.concat(args.map(map));
    const a = map(args[0]);
    switch (op) {
      case "not":
      case "parity":
        return this[op](a);
      case "slice":
        return this.slice(a, node.offset, node.width);
      case "repeat":
        return this.repeat(a, node.width);
      case "mux":
        return a.op === "const" ? map(args[a.value ? 1 : 2]) : this.mux(a, map(args[1]), map(args[2]));
      case "and":
        return isZero(a) ? a : this.and(a, map(args[1]));
      case "or":
        return isOnes(a) ? a : this.or(a, map(args[1]));
      case "shl":
      case "shr":
      case "sar":
        return this.shift(op, a, map(args[1]));
      default:
        return this[op](a, map(args[1]));
    }
  }

  private make(op: Operator, width: number, args: Node[], offset = 0): Node {
    if (args.every((arg) => arg.op === "const"))
      return this.constant(width, compute(op, width, args, offset, constantValue));
    if (!this.shared) return create(op, width, args, 0n, offset);
    let key = `${op} ${width} ${offset}`;
    for (const arg of args) key += ` ${arg.id}`;
    return this.intern(key, () => create(op, width, args, 0n, offset));
  }

  private intern(key: string, build: () => Node): Node {
    const known = this.shared?.get(key);
    if (known) return known;
    const node = build();
    this.shared?.set(key, node);
    return node;
  }
}

function opposite(a: Node, b: Node): boolean {
  return (a.op === "not" && a.args[0] === b) || (b.op === "not" && b.args[0] === a);
}

/** A bound on a value, which ends a loop that counts up to a narrow signal. */
function largest(node: Node): bigint {
  if (node.op === "const") return node.value;
  return node.op === "concat" ? compute("concat", node.width, node.args, 0, largest) : mask(node.width);
}

function powerOfTwo(node: Node): number | undefined {
  if (node.op !== "const" || node.value === 0n || node.value & (node.value - 1n)) return undefined;
  return node.value.toString(2).length - 1;
}
