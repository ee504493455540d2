import { mask } from "../../netlist/arithmetic.js";
import { BIT, vector, type DataType } from "../../netlist/data-type.js";
import { HIGH, isZero, LOW } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Expr, ExprOf } from "../syntax/ast.js";
import { concatenation, pattern, stream } from "./aggregates.js";
import { call } from "./calls.js";
import type { Context } from "./execution.js";
import {
  asDriver,
  convert,
  integerOf,
  logic,
  realOf,
  realOperand,
  selfDetermined,
  truthOf,
  valueOf,
  type Operand,
} from "./operand.js";
import { binary, commonType, matches, unary } from "./operators.js";
import { isReference, refer, targetOf, viewOf } from "./references.js";
import { assign } from "./statements.js";
import { attempt, blockedBy, unsupported } from "./unmodelled.js";
import { operandOf } from "./view.js";
import { limit } from "./limits.js";

/** `expected` is the type of the assignment's target, which patterns and streams need. */
export function evaluate(expr: Expr, context: Context, expected?: DataType): Operand {
  const { span } = expr;
  switch (expr.kind) {
    case "number": {
      const literal = selfDetermined(vector(expr.width, expr.signed), span, () =>
        logic.constant(expr.width, expr.value),
      );
      return expr.unknown || expr.floating
        ? { ...literal, dontCare: expr.unknown | expr.floating, floats: expr.floating !== 0n }
        : literal;
    }
    case "fill": {
      const at = (width: number): Node => logic.constant(width, expr.bit === "1" ? -1 : 0);
      return {
        type: BIT,
        span,
        at,
        dontCare: expr.bit === "x" || expr.bit === "z" ? -1n : undefined,
        floats: expr.bit === "z",
      };
    }
    case "real":
      return realOperand(span, () => expr.value);
    case "string":
      return text(expr.value, span);
    case "unary":
      return unary(expr.op, evaluate(expr.operand, context), span);
    case "binary":
      if (expr.op === "&&" || expr.op === "||" || expr.op === "->") return logical(expr, context);
      return arithmetic(expr, context);
    case "conditional":
      return conditional(expr, context, expected);
    case "concat":
    case "replicate":
      return concatenation(expr, context, expected);
    case "stream":
      return stream(expr, context, expected);
    case "pattern":
      return pattern(expr, context, expected);
    case "call":
      return call(expr, context);
    case "cast":
      return cast(expr, context);
    case "inside": {
      const operand = evaluate(expr.operand, context);
      return selfDetermined(BIT, span, () => logic.any(expr.set.map((member) => isInside(operand, member, context))));
    }
    case "effect":
      return effect(expr, context);
    case "valueRange":
      throw unsupported("a range of values in this place", span);
    case "unsupported":
      throw unsupported(expr.what, span);
    default:
      return reference(expr, context);
  }
}

export function integer(expr: Expr, context: Context): number {
  return Number(integerOf(evaluate(expr, context)));
}

/** The value that assigning `expr` leaves in a target of `type`. */
export function assigned(expr: Expr, type: DataType, context: Context): Node {
  limit("bits in a vector", type.width, expr.span);
  return convert(asDriver(evaluate(expr, context, type)), type);
}

/** Whether a value matches one member of an `inside` set. */
export function isInside(operand: Operand, member: Expr, context: Context): Node {
  if (member.kind === "valueRange") {
    const within = (op: string, bound: Expr): Node =>
      bound.kind === "name" && bound.name === "$"
        ? HIGH
        : valueOf(binary(op, operand, evaluate(bound, context), member.span));
    return logic.and(within(">=", member.low), within("<=", member.high));
  }
  const among = (candidate: Operand): Node => {
    const { type, span } = candidate;
    if (type.kind !== "array" || type.packed) return matches(operand, candidate, commonType([operand.type, type]));
    const { width } = type.element;
    const at = (index: number): Operand =>
      selfDetermined(type.element, span, () => logic.slice(valueOf(candidate), index * width, width));
    return logic.any(Array.from({ length: type.width / width }, (_, index) => among(at(index))));
  };
  return among(evaluate(member, context));
}

function reference(expr: Expr, context: Context): Operand {
  const referent = refer(expr, context);
  if (referent.kind === "subroutine") return call({ kind: "call", callee: expr, args: [], span: expr.span }, context);
  const operand = operandOf(viewOf(referent, expr.span, context), expr.span);
  if (referent.kind !== "constant" || !referent.value.dontCare) return operand;
  return { ...operand, dontCare: referent.value.dontCare, floats: referent.value.floats };
}

function text(value: string, span: Span): Operand {
  const width = 8 * Math.max(1, value.length);
  const bytes = Buffer.from(value, "latin1").toString("hex");
  return selfDetermined(vector(width), span, () => logic.constant(width, BigInt(`0x0${bytes}`)));
}

/** A pattern has no type of its own, and takes that of what it is compared with. */
function arithmetic({ op, left, right, span }: ExprOf<"binary">, context: Context): Operand {
  const first = evaluate(left, context);
  return binary(op, first, evaluate(right, context, right.kind === "pattern" ? first.type : undefined), span);
}

/** The right side is not looked at where the left decides: it may not even be legal under these parameters. */
function logical({ op, left, right, span }: ExprOf<"binary">, context: Context): Operand {
  return selfDetermined(BIT, span, () => {
    const first = truthOf(evaluate(left, context));
    const truth = (): Node => truthOf(evaluate(right, context));
    const second = (): Node => (first.op === "const" ? truth() : context.run.conditionally(span, truth));
    if (op === "&&") return isZero(first) ? LOW : logic.and(first, second());
    const decided = op === "||" ? first : logic.not(first);
    return decided === HIGH ? HIGH : logic.or(decided, second());
  });
}

function conditional(expr: ExprOf<"conditional">, context: Context, expected?: DataType): Operand {
  const { span } = expr;
  const condition = evaluate(expr.condition, context);
  // An arm that is not modelled matters only if it can be chosen.
  const armOf = (arm: Expr): Operand =>
    attempt(
      () => asDriver(evaluate(arm, context, expected)),
      (gap) =>
        selfDetermined(vector(0, true), span, () => {
          throw blockedBy(gap);
        }),
    );
  const [then, otherwise] = [armOf(expr.then), armOf(expr.otherwise)];
  if (then.type.kind === "real" || otherwise.type.kind === "real")
    return realOperand(span, () => realOf(integerOf(condition) ? then : otherwise));
  return {
    type: then.type === otherwise.type ? then.type : commonType([then.type, otherwise.type]),
    span,
    at(width, signed): Node {
      const select = truthOf(condition);
      if (select.op === "const") return (select.value ? then : otherwise).at(width, signed);
      return context.run.conditionally(span, () =>
        logic.mux(select, then.at(width, signed), otherwise.at(width, signed)),
      );
    },
  };
}

function cast({ to, operand, span }: ExprOf<"cast">, context: Context): Operand {
  if (to === "signed" || to === "unsigned") return withSign(evaluate(operand, context), to === "signed");
  const referent = isReference(to) || to.kind === "type" ? refer(to, context) : undefined;
  if (referent?.kind === "type") {
    const value = evaluate(operand, context, referent.type);
    return referent.type.kind === "string"
      ? value
      : selfDetermined(referent.type, span, () => convert(value, referent.type));
  }
  const width = integer(to, context);
  limit("bits in a vector", width, span);
  const value = evaluate(operand, context);
  const type = vector(Math.max(0, width), value.type.signed);
  return {
    ...selfDetermined(type, span, () => {
      if (width < 1) context.scope.surroundings.object({ cause: `a cast to ${width} bits`, span });
      return convert(value, type);
    }),
    floats: value.floats,
    dontCare: value.dontCare && value.dontCare & mask(type.width),
  };
}

export function withSign(operand: Operand, signed: boolean): Operand {
  return selfDetermined(vector(operand.type.width, signed), operand.span, () => valueOf(operand));
}

function effect({ assignment, postfix, span }: ExprOf<"effect">, context: Context): Operand {
  const target = targetOf(assignment.target, context);
  return selfDetermined(target.type, span, () => {
    const before = target.read(0, target.type.width);
    context.run.effects++;
    assign(assignment, context);
    return postfix ? before : target.read(0, target.type.width);
  });
}
