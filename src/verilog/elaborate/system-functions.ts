import { BIT, INT, lengthOf, type ArrayType, type DataType } from "../../netlist/data-type.js";
import { isZero, LOW } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Call, Expr } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { evaluate, integer, withSign } from "./expressions.js";
import { integerOf, logic, realOf, realOperand, selfDetermined, valueOf, type Operand } from "./operand.js";
import { shapeOf, typeOf } from "./references.js";
import { sampledValue } from "./sampled-values.js";
import { needsSimulator, unsupported } from "./unmodelled.js";
import { asArray } from "./view.js";

const ON_REALS: Record<string, ((...args: number[]) => number) | undefined> = {
  $itor: (x) => x,
  $ceil: Math.ceil,
  $floor: Math.floor,
  $ln: Math.log,
  $log10: Math.log10,
  $exp: Math.exp,
  $sqrt: Math.sqrt,
  $pow: Math.pow,
  $sin: Math.sin,
  $cos: Math.cos,
  $tan: Math.tan,
  $atan: Math.atan,
};

const ON_DIMENSIONS: Record<string, ((array: ArrayType) => number) | undefined> = {
  $size: lengthOf,
  $left: ({ left }) => left,
  $right: ({ right }) => right,
  $low: ({ left, right }) => Math.min(left, right),
  $high: ({ left, right }) => Math.max(left, right),
  $increment: ({ left, right }) => (left >= right ? 1 : -1),
};

const atMostOne = (a: Node): Node => logic.not(logic.nonZero(logic.and(a, logic.sub(a, logic.constant(a.width, 1)))));

const ON_BITS: Record<string, [DataType, (a: Node) => Node] | undefined> = {
  $clog2: [INT, clog2],
  $countones: [INT, countOnes],
  $onehot: [BIT, (a): Node => logic.and(logic.nonZero(a), atMostOne(a))],
  $onehot0: [BIT, atMostOne],
  $isunknown: [BIT, (): Node => LOW],
};

const ASKS_SIMULATOR = /^\$((real|s)?time|(test|value)\$plusargs)$/;

export function systemFunction(name: string, call: Call, context: Context): Operand {
  const { args, span } = call;
  if (ASKS_SIMULATOR.test(name)) throw needsSimulator(`\`${name}\``, span);
  const given = args.flatMap((arg) => arg.value ?? []);
  const [first, second] = given as (Expr | undefined)[];
  if (!first) throw unsupported(`\`${name}\``, span);
  const whole = (compute: () => number): Operand => selfDetermined(INT, span, () => logic.constant(32, compute()));
  if (name === "$signed" || name === "$unsigned") return withSign(evaluate(first, context), name === "$signed");
  if (name === "$bits") return whole(() => typeOf(first, context).width);
  if (name === "$rtoi") return whole(() => Math.trunc(realOf(evaluate(first, context))) | 0);
  const sampled = sampledValue(name, first, call, context);
  if (sampled) return sampled;
  const onReals = ON_REALS[name];
  if (onReals) return realOperand(span, () => onReals(...given.map((arg) => realOf(evaluate(arg, context)))));
  const onDimension = ON_DIMENSIONS[name];
  if (onDimension) {
    let array = asArray(shapeOf(first, context));
    for (let depth = second ? Math.min(integer(second, context), 64) : 1; depth > 1; depth--)
      array = asArray(array.element);
    return whole(() => onDimension(array));
  }
  const onBits = ON_BITS[name];
  if (!onBits) throw unsupported(`\`${name}\``, span);
  const operand = evaluate(first, context);
  const bits = (): Node => (operand.type.kind === "real" ? logic.constant(64, integerOf(operand)) : valueOf(operand));
  return selfDetermined(onBits[0], span, () => onBits[1](bits()));
}

function clog2(a: Node): Node {
  const below = logic.mux(logic.nonZero(a), logic.sub(a, logic.constant(a.width, 1)), a);
  let result = logic.constant(32, 0);
  for (let bit = 0; bit < a.width; bit++) {
    const isSet = logic.bit(below, bit);
    if (!isZero(isSet)) result = logic.mux(isSet, logic.constant(32, bit + 1), result);
  }
  return result;
}

function countOnes(a: Node): Node {
  let count = logic.constant(32, 0);
  for (let bit = 0; bit < a.width; bit++) count = logic.add(count, logic.resize(logic.bit(a, bit), 32));
  return count;
}
