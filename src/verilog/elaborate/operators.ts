// The operators, with the standard's rules for width and sign (IEEE 1800, table 11-21).
import { mask } from "../../netlist/arithmetic.js";
import { BIT, vector, type DataType } from "../../netlist/data-type.js";
import { HIGH, isZero, LOW } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import { limit } from "./limits.js";
import { integerOf, logic, realOf, realOperand, selfDetermined, truthOf, valueOf, type Operand } from "./operand.js";
import { unsupported } from "./unmodelled.js";

type Combine = (a: Node, b: Node, signed: boolean) => Node;

const signOf = (a: Node): Node => logic.bit(a, a.width - 1);
const negate = (a: Node): Node => logic.sub(logic.constant(a.width, 0), a);
const negateIf = (condition: Node, a: Node): Node => logic.mux(condition, negate(a), a);
const magnitude = (a: Node): Node => negateIf(signOf(a), a);
const biased = (a: Node): Node => logic.splice(a, a.width - 1, logic.not(signOf(a)));

export const less: Combine = (a, b, signed) =>
  !signed || (isZero(signOf(a)) && isZero(signOf(b))) ? logic.less(a, b) : logic.less(biased(a), biased(b));

const ARITHMETIC: Record<string, Combine | undefined> = {
  "+": (a, b) => logic.add(a, b),
  "-": (a, b) => logic.sub(a, b),
  "*": (a, b) => logic.mul(a, b),
  "/": (a, b, signed) =>
    signed ? negateIf(logic.xor(signOf(a), signOf(b)), logic.div(magnitude(a), magnitude(b))) : logic.div(a, b),
  "%": (a, b, signed) => (signed ? negateIf(signOf(a), logic.rem(magnitude(a), magnitude(b))) : logic.rem(a, b)),
  "&": (a, b) => logic.and(a, b),
  "|": (a, b) => logic.or(a, b),
  "^": (a, b) => logic.xor(a, b),
  "~^": (a, b) => logic.not(logic.xor(a, b)),
  "^~": (a, b) => logic.not(logic.xor(a, b)),
};

const COMPARISONS: Record<string, Combine | undefined> = {
  "==": (a, b) => logic.eq(a, b),
  "===": (a, b) => logic.eq(a, b),
  "!=": (a, b) => logic.differ(a, b),
  "!==": (a, b) => logic.differ(a, b),
  "<": less,
  ">": (a, b, signed) => less(b, a, signed),
  "<=": (a, b, signed) => logic.not(less(b, a, signed)),
  ">=": (a, b, signed) => logic.not(less(a, b, signed)),
};

const ON_REALS: Record<string, ((a: number, b: number) => number | boolean) | undefined> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};

const REDUCTIONS: Record<string, ((a: Node) => Node) | undefined> = {
  "&": (a) => logic.eq(a, logic.constant(a.width, -1)),
  "|": (a) => logic.nonZero(a),
  "^": (a) => logic.parity(a),
};

/** The type in which operands meet. */
export function commonType(types: readonly DataType[]): DataType {
  return vector(
    types.reduce((widest, type) => Math.max(widest, type.width), 0),
    types.every((type) => type.signed),
  );
}

export function unary(op: string, a: Operand, span: Span): Operand {
  if (op === "+") return a;
  if (op === "-" && a.type.kind === "real") return realOperand(span, () => -realOf(a));
  if (op === "-" || op === "~") {
    const apply = op === "-" ? negate : (node: Node): Node => logic.not(node);
    return { type: commonType([a.type]), span, at: (width, signed) => apply(a.at(width, signed)) };
  }
  if (op === "!") return selfDetermined(BIT, span, () => logic.not(truthOf(a)));
  const reduce = REDUCTIONS[op.replace("~", "")];
  if (!reduce) throw unsupported(`the operator \`${op}\``, span);
  return selfDetermined(BIT, span, () => (op.includes("~") ? logic.not(reduce(valueOf(a))) : reduce(valueOf(a))));
}

export function binary(op: string, a: Operand, b: Operand, span: Span): Operand {
  if (a.type.kind === "real" || b.type.kind === "real") return onReals(op, a, b, span);
  const type = commonType([a.type, b.type]);
  const combine = ARITHMETIC[op];
  if (combine) return { type, span, at: (width, signed) => combine(a.at(width, signed), b.at(width, signed), signed) };
  const compare = COMPARISONS[op];
  // No signal is ever x or z.
  if (compare && op.length === 3 && ((a.dontCare ?? 0n) ^ (b.dontCare ?? 0n)) & mask(type.width))
    return selfDetermined(BIT, span, () => (op === "===" ? LOW : HIGH));
  if (compare)
    return selfDetermined(BIT, span, () =>
      compare(a.at(type.width, type.signed), b.at(type.width, type.signed), type.signed),
    );
  const onLeft = (apply: (left: Node, signed: boolean) => Node): Operand => ({
    type: commonType([a.type]),
    span,
    at: (width, signed) => apply(a.at(width, signed), signed),
  });
  switch (op) {
    case "<<":
    case "<<<":
      return onLeft((left) => logic.shift("shl", left, valueOf(b)));
    case ">>":
    case ">>>":
      return onLeft((left, signed) => logic.shift(signed && op === ">>>" ? "sar" : "shr", left, valueOf(b)));
    case "**":
      return onLeft((left, signed) => power(left, signed, b));
    case "==?":
    case "!=?":
      return selfDetermined(BIT, span, () => logic.eq(matches(a, b, type), op === "==?" ? HIGH : LOW));
    case "<->":
      return selfDetermined(BIT, span, () => logic.eq(truthOf(a), truthOf(b)));
    default:
      throw unsupported(`the operator \`${op}\``, span);
  }
}

/** Equality in `type`, apart from the pattern's wildcards. */
export function matches(value: Operand, pattern: Operand, { width, signed }: DataType): Node {
  const cared = logic.constant(width, ~(pattern.dontCare ?? 0n));
  return logic.eq(logic.and(value.at(width, signed), cared), logic.and(pattern.at(width, signed), cared));
}

function onReals(op: string, a: Operand, b: Operand, span: Span): Operand {
  const apply = ON_REALS[op];
  if (!apply) throw unsupported(`\`${op}\` on real numbers`, span);
  if (COMPARISONS[op]) return selfDetermined(BIT, span, () => (apply(realOf(a), realOf(b)) ? HIGH : LOW));
  return realOperand(span, () => Number(apply(realOf(a), realOf(b))));
}

function power(base: Node, signed: boolean, exponent: Operand): Node {
  const { width } = base;
  const one = logic.constant(width, 1);
  const bits = valueOf(exponent);
  const isNegative = exponent.type.signed ? signOf(bits) : LOW;
  let result = one;
  if (base.op === "const" && base.value === 2n) result = logic.shift("shl", one, bits);
  else if (bits.op !== "const" || integerOf(exponent) >= 0n) {
    const steps = bits.op === "const" ? bits.value.toString(2).length : bits.width;
    limit("bits in the base of a power, times those in its exponent", width * steps, exponent.span);
    for (let bit = 0, square = base; !isZero(logic.slice(bits, bit, bits.width - bit)); bit++) {
      result = logic.mux(logic.bit(bits, bit), logic.mul(result, square), result);
      square = logic.mul(square, square);
    }
  }
  if (isZero(isNegative)) return result;
  // Under a negative exponent only 1 and -1 keep a value.
  const isMinusOne = signed ? logic.eq(base, logic.constant(width, -1)) : LOW;
  const ofOne = logic.mux(logic.eq(base, one), one, logic.constant(width, 0));
  return logic.mux(isNegative, logic.mux(isMinusOne, negateIf(logic.bit(bits, 0), one), ofOne), result);
}
