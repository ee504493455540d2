import { arrayOf, BIT, INT, REAL, vector, type DataType, type Field } from "../../netlist/data-type.js";
import type { Dimension, EnumMember, Expr, TypeExpr } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { evaluate, integer } from "./expressions.js";
import { limit } from "./limits.js";
import { integerOf } from "./operand.js";
import { refer, typeOf } from "./references.js";
import { ifModelled, Unmodelled, unsupported } from "./unmodelled.js";

type Of<Kind> = Extract<TypeExpr, { kind: Kind }>;

const BUILTIN: Record<string, DataType | undefined> = {
  byte: vector(8, true),
  shortint: vector(16, true),
  int: INT,
  integer: INT,
  longint: vector(64, true),
  time: vector(64),
  real: REAL,
  shortreal: REAL,
  realtime: REAL,
  string: { kind: "string", width: 1024, signed: false },
  void: vector(0),
};

export function resolveType(expr: TypeExpr, context: Context): DataType {
  switch (expr.kind) {
    case "builtin": {
      const type = packedOver(BUILTIN[expr.keyword] ?? BIT, expr.packed, context);
      return expr.signed === undefined ? type : { ...type, signed: expr.signed };
    }
    case "named":
      return packedOver(namedType(expr.name, context), expr.packed, context);
    case "enum":
      return packedOver({ ...enumBase(expr, context), labels: labelsOf(expr, context) }, expr.packed, context);
    case "struct":
      return packedOver(struct(expr, context), expr.packed, context);
    case "typeOf":
      return typeOf(expr.operand, context);
    case "unsupported":
      throw unsupported(expr.what, expr.span);
  }
}

export function namedType(name: Expr, context: Context): DataType {
  const referent = refer(name, context);
  if (referent.kind !== "type") throw new Unmodelled("a value stands where a type belongs", name.span);
  return referent.type;
}

export function packedOver(element: DataType, dimensions: readonly Dimension[], context: Context): DataType {
  return dimensions.reduceRight<DataType>((inner, dimension) => {
    const type = arrayOf(inner, ...boundsOf(dimension, context), true);
    limit("bits in a vector", type.width, dimension.left.span);
    return { ...type, factors: factorsOf(dimension.left, context) };
  }, element);
}

export function unpackedOver(element: DataType, dimensions: readonly Dimension[], context: Context): DataType {
  return dimensions.reduceRight<DataType>(
    (inner, dimension) => arrayOf(inner, ...boundsOf(dimension, context), false),
    element,
  );
}

export function boundsOf({ left, right }: Dimension, context: Context): [number, number] {
  if (right) return [bound(left, context), bound(right, context)];
  const size = integer(left, context);
  if (size < 1) throw new Unmodelled(`an array has ${size} elements`, left.span);
  return [0, size - 1];
}

/** As in every tool, a bound is a 32-bit integer: `W-1` is -1 also for an unsigned `W` of zero. */
export function bound(expr: Expr, context: Context): number {
  return Number(BigInt.asIntN(32, integerOf(evaluate(expr, context))));
}

function factorsOf(bound: Expr, context: Context): number[] | undefined {
  if (bound.kind !== "binary" || bound.op !== "-" || bound.left.kind !== "binary" || bound.left.op !== "*")
    return undefined;
  const factors = (expr: Expr): number[] =>
    expr.kind === "binary" && expr.op === "*"
      ? [...factors(expr.left), ...factors(expr.right)]
      : [integer(expr, context)];
  return factors(bound.left);
}

export function enumBase(expr: Of<"enum">, context: Context): DataType {
  return expr.base ? resolveType(expr.base, context) : INT;
}

/** `A[2]` declares A0 and A1; `A[3:5]` declares A3 to A5. */
export function namesOf({ name, range, span }: EnumMember, context: Context): string[] {
  if (!range) return [name];
  const [first, last] = boundsOf(range, context);
  limit("names in a range of an enum", Math.abs(last - first), span);
  return Array.from(
    { length: Math.abs(last - first) + 1 },
    (_, at) => `${name}${first < last ? first + at : first - at}`,
  );
}

function labelsOf(expr: Of<"enum">, context: Context): Map<bigint, string> {
  const labels = new Map<bigint, string>();
  for (const name of expr.members.flatMap((member) => namesOf(member, context))) {
    const entity = ifModelled(() => context.scope.find(name));
    if (entity?.kind === "constant") labels.set(entity.value.node.value, name);
  }
  return labels;
}

function struct({ members, union, signed }: Of<"struct">, context: Context): DataType {
  const fields = members.flatMap((member): Field[] => {
    const type = resolveType(member.type, context);
    return member.declarators.map(({ name, unpacked }) => ({
      name,
      offset: 0,
      type: unpackedOver(type, unpacked, context),
    }));
  });
  let width = 0;
  for (const field of fields.toReversed()) {
    if (!union) field.offset = width;
    width = Math.max(width, field.offset + field.type.width);
  }
  return { kind: "struct", fields, width, signed };
}
