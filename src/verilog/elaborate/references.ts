// What a name, with its selects, refers to.
import { arrayOf, BIT, INT, vector, type DataType } from "../../netlist/data-type.js";
import { leaf } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Expr, ExprOf } from "../syntax/ast.js";
import { reorder } from "./aggregates.js";
import { enumMethod } from "./enum-methods.js";
import type { Context } from "./execution.js";
import { evaluate, integer } from "./expressions.js";
import { limit } from "./limits.js";
import { integerOf, logic, selfDetermined, valueOf } from "./operand.js";
import type { Entity } from "./scope.js";
import { bound, packedOver, resolveType } from "./types.js";
import { Unmodelled, unsupported } from "./unmodelled.js";
import { asArray, constantView, elementOf, joined, narrowed, partOf, readOnly, select, type View } from "./view.js";

export type Referent = Entity | View;

export function isReference(expr: Expr): boolean {
  return expr.kind === "name" || expr.kind === "member" || expr.kind === "index" || expr.kind === "range";
}

export function refer(expr: Expr, context: Context): Referent {
  switch (expr.kind) {
    case "name":
      return context.scope.resolve(expr);
    case "member":
      return member(refer(expr.base, context), expr, context);
    case "index":
      return element(refer(expr.base, context), expr, context);
    case "range":
      return range(refer(expr.base, context), expr, context);
    case "type":
      return { kind: "type", type: resolveType(expr.type, context) };
    default: {
      const operand = evaluate(expr, context);
      return readOnly(operand.type, expr.span, () => valueOf(operand));
    }
  }
}

export function viewOf(referent: Referent, span: Span, { run }: Context): View {
  if (referent.kind === "view") return referent;
  if (referent.kind === "variable") return run.viewOf(referent, span);
  if (referent.kind === "constant") return constantView(referent.value, span);
  throw new Unmodelled(
    `a ${referent.kind === "bundle" ? "whole interface" : referent.kind} stands where a value belongs`,
    span,
  );
}

/** The left side of an assignment. */
export function targetOf(expr: Expr, context: Context): View {
  if (expr.kind === "unsupported") throw unsupported(expr.what, expr.span);
  if (
    expr.kind === "call" &&
    expr.args[0]?.value &&
    expr.callee.kind === "name" &&
    /^\$(un)?signed$/.test(expr.callee.name)
  )
    return targetOf(expr.args[0].value, context);
  const parts =
    expr.kind === "pattern" ? expr.items.map((item) => item.value) : "parts" in expr ? expr.parts : undefined;
  if (!parts) return viewOf(refer(expr, context), expr.span, context);
  const views = parts.map((part) => targetOf(part, context));
  const whole = joined(views, vector(views.reduce((sum, view) => sum + view.type.width, 0)));
  if (expr.kind !== "stream") return whole;
  return {
    ...whole,
    write(offset, value, writing): void {
      if (value.width < whole.type.width) throw unsupported("a write to a part of a stream", expr.span);
      whole.write(offset, reorder(expr, value, context, true), writing);
    },
  };
}

/** The type that an expression names or has. */
export function typeOf(expr: Expr, context: Context): DataType {
  return typeOfReferent(refer(expr, context), expr.span, context);
}

/** As `typeOf`, but an array of interfaces counts too, with a bit for each. */
export function shapeOf(expr: Expr, context: Context): DataType {
  const shape = (referent: Referent): DataType => {
    if (referent.kind !== "list") return BIT;
    const indices = [...referent.elements.keys()];
    const [first] = referent.elements.values();
    return arrayOf(shape(first), indices[0], indices[indices.length - 1], false);
  };
  const referent = refer(expr, context);
  return referent.kind === "list" && referent.elements.size > 0
    ? shape(referent)
    : typeOfReferent(referent, expr.span, context);
}

function typeOfReferent(referent: Referent, span: Span, context: Context): DataType {
  return referent.kind === "type" ? referent.type : viewOf(referent, span, context).type;
}

function member(base: Referent, { name, span }: ExprOf<"member">, context: Context): Referent {
  const missing = (): never => {
    throw new Unmodelled(`there is no member \`${name}\` here`, span);
  };
  if (base.kind === "modport" && base.definition.ports.some((port) => port.name === name && port.value))
    throw unsupported("a modport expression", span);
  if (base.kind === "modport") return base.bundle.scope.member(name) ?? missing();
  if (base.kind === "bundle" || base.kind === "block") return base.scope.member(name) ?? missing();
  if (base.kind === "list") {
    // The interfaces of an array share their parameters, and some tools let the index be left out.
    const [first] = base.elements.values();
    const shared = first?.kind === "bundle" ? first.scope.member(name) : undefined;
    if (shared?.kind === "constant") return shared;
  }
  if (base.kind === "instance") {
    const { instance } = base;
    const signal = instance.module.signals.find((candidate) => candidate.name === name) ?? missing();
    return readOnly(signal.type, span, () => leaf("inner", signal.type.width, { instance, signal }));
  }
  const view = viewOf(base, span, context);
  if (view.type.labels) return enumMethod(view, name, span);
  const field =
    (view.type.kind === "struct" ? view.type.fields.find((candidate) => candidate.name === name) : undefined) ??
    missing();
  return partOf(view, field.offset, field.type);
}

function element(base: Referent, expr: ExprOf<"index">, context: Context): Referent {
  if (base.kind !== "list") {
    const view = viewOf(base, expr.span, context);
    return narrowed(view, { index: evaluate(expr.index, context), span: expr.span }, elementOf);
  }
  const index = integer(expr.index, context);
  const found = base.elements.get(index);
  if (!found) throw new Unmodelled(`there is no element ${index} here`, expr.span);
  return found;
}

function range(base: Referent, expr: ExprOf<"range">, context: Context): Referent {
  if (base.kind === "type") return { kind: "type", type: packedOver(base.type, [expr], context) };
  const isFixed = expr.mode === ":";
  const right = isFixed ? bound(expr.right, context) : integer(expr.right, context);
  const fixedLeft = isFixed ? bound(expr.left, context) : 0;
  const left = isFixed
    ? selfDetermined(INT, expr.left.span, () => logic.constant(32, fixedLeft))
    : evaluate(expr.left, context);
  const count = isFixed ? Math.abs(fixedLeft - right) + 1 : right;
  const downwards = isFixed ? fixedLeft > right : expr.mode === "-:";
  const delta = downwards ? 1 - count : 0;
  if (base.kind === "list") {
    const lowest = Number(integerOf(left)) + delta;
    return {
      kind: "list",
      elements: new Map([...base.elements].filter(([index]) => index >= lowest && index < lowest + count)),
    };
  }
  const view = viewOf(base, expr.span, context);
  const array = asArray(view.type);
  if (count < 1) return partOf(view, 0, vector(0));
  limit("bits in a vector", count * array.element.width, expr.span);
  const type = arrayOf(array.element, count - 1, 0, array.packed);
  return narrowed(view, { index: left, delta, count, span: expr.span }, (whole, index) =>
    select(whole, index, delta, count, type),
  );
}
