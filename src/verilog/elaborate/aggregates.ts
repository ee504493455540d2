// Concatenations, streams and assignment patterns.
import { mask } from "../../netlist/arithmetic.js";
import { indicesOf, isUnion, lengthOf, vector, type DataType } from "../../netlist/data-type.js";
import type { Node } from "../../netlist/node.js";
import type { Expr, ExprOf, Pattern } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { assigned, evaluate, integer } from "./expressions.js";
import { limit } from "./limits.js";
import { convert, logic, selfDetermined, valueOf, type Operand } from "./operand.js";
import { isReference, refer } from "./references.js";
import { resolveType } from "./types.js";
import { ifModelled, Unmodelled } from "./unmodelled.js";
import { asArray } from "./view.js";

const isUnpacked = (type: DataType): boolean => type.kind === "array" && !type.packed;
const highestFirst = (parts: Node[]): Node => logic.concat(parts.reverse());

export function concatenation(expr: ExprOf<"concat" | "replicate">, context: Context, expected?: DataType): Operand {
  const { span } = expr;
  const count = expr.kind === "replicate" ? integer(expr.count, context) : 1;
  if (count <= 0)
    return selfDetermined(vector(0), span, () => {
      // Only now: the arm of a `?:` that is not chosen may well have such a count.
      if (count < 0) context.scope.surroundings.object({ cause: `a value is repeated ${count} times`, span });
      return logic.constant(0, 0);
    });
  const element =
    expr.kind === "concat" && expected?.kind === "array" && !expected.packed ? expected.element : undefined;
  const parts = expr.parts.map((part) => {
    const operand = evaluate(part, context, element);
    return element && !isUnpacked(operand.type)
      ? selfDetermined(element, span, () => convert(operand, element))
      : operand;
  });
  const width = count * parts.reduce((sum, part) => sum + part.type.width, 0);
  limit("bits in a vector", width, span);
  const operand = selfDetermined(vector(width), span, () => logic.repeat(highestFirst(parts.map(valueOf)), count));
  if (parts.some((part) => part.dontCare)) {
    const masks = parts.map(({ type, dontCare }) => logic.constant(type.width, (dontCare ?? 0n) & mask(type.width)));
    operand.dontCare = logic.repeat(highestFirst(masks), count).value;
    operand.floats = parts.some((part) => part.floats);
  }
  return operand;
}

/** A stream is aligned to the left of its target. */
export function stream(expr: ExprOf<"stream">, context: Context, expected?: DataType): Operand {
  const packed = concatenation({ kind: "concat", parts: expr.parts, span: expr.span }, context);
  const padding = Math.max(0, (expected?.width ?? 0) - packed.type.width);
  return selfDetermined(vector(packed.type.width + padding), expr.span, () =>
    logic.concat([logic.constant(padding, 0), reorder(expr, valueOf(packed), context)]),
  );
}

/** Turns the blocks of a value round, as `<<` does. Unpacking undoes packing, so its short block is at the other end. */
export function reorder(
  { direction, slice, span }: ExprOf<"stream">,
  value: Node,
  context: Context,
  unpacking = false,
): Node {
  if (direction === ">>") return value;
  const named = slice && (isReference(slice) || slice.kind === "type") ? refer(slice, context) : undefined;
  const size = named?.kind === "type" ? named.type.width : slice ? integer(slice, context) : 1;
  if (size < 1) throw new Unmodelled("a stream has blocks of no size", span);
  const blocks: Node[] = [];
  for (let offset = 0; offset < value.width; offset += blocks[blocks.length - 1].width) {
    const width = unpacking && offset === 0 ? value.width % size || size : Math.min(size, value.width - offset);
    blocks.push(logic.slice(value, offset, width));
  }
  return highestFirst(blocks);
}

export function pattern(expr: Pattern, context: Context, expected?: DataType): Operand {
  const type = expr.type ? resolveType(expr.type, context) : expected;
  if (!type) throw new Unmodelled("an assignment pattern has no type here", expr.span);
  limit("bits in a vector", type.width, expr.span);
  return selfDetermined(type, expr.span, () =>
    expr.items[0]?.key === undefined ? byPosition(expr, type, context) : byKey(expr, type, context),
  );
}

function byPosition({ items, repeat, span }: Pattern, type: DataType, context: Context): Node {
  const array = asArray(type);
  const types =
    type.kind === "struct"
      ? type.fields.map((field) => field.type)
      : new Array<DataType>(lengthOf(array)).fill(array.element);
  const count = items.length * (repeat ? integer(repeat, context) : 1);
  if (count !== types.length)
    throw new Unmodelled(`an assignment pattern has ${count} values for ${types.length} places`, span);
  return highestFirst(types.map((part, at) => assigned(items[at % items.length].value, part, context)));
}

function byKey({ items, span }: Pattern, type: DataType, context: Context): Node {
  const fallback = items.find((item) => item.key === "default")?.value;
  const named = new Map<string | number, Expr>();
  const typed: [DataType, Expr][] = [];
  for (const { key, value } of items) {
    if (!key || key === "default") continue;
    if (type.kind === "struct" && key.kind === "name" && type.fields.some((field) => field.name === key.name))
      named.set(key.name, value);
    else {
      const referent = refer(key, context);
      if (referent.kind === "type") typed.push([referent.type, value]);
      else named.set(integer(key, context), value);
    }
  }
  const fallbackType = fallback && ifModelled(() => evaluate(fallback, context).type);
  const unnamed = (part: DataType): Node => {
    const value = typed.findLast(
      ([key]) => key.kind === part.kind && key.width === part.width && key.signed === part.signed,
    )?.[1];
    if (value) return assigned(value, part, context);
    // Type keys, and a default of another size, reach into the members of a struct.
    if (
      part.kind === "struct" &&
      (typed.length > 0 || (fallbackType && fallbackType.width !== part.width)) &&
      !isUnion(part)
    )
      return highestFirst(part.fields.map((field) => unnamed(field.type)));
    if (part.kind === "array" && !part.packed && typed.length > 0)
      return logic.repeat(unnamed(part.element), lengthOf(part));
    if (!fallback) throw new Unmodelled("an assignment pattern leaves a place without a value", span);
    // A default reaches into the unpacked arrays that it does not fit whole.
    if (part.kind === "array" && !part.packed && fallbackType && !isUnpacked(fallbackType))
      return logic.repeat(unnamed(part.element), lengthOf(part));
    return assigned(fallback, part, context);
  };
  const valueAt = (key: string | number, part: DataType): Node => {
    const value = named.get(key);
    return value ? assigned(value, part, context) : unnamed(part);
  };
  if (isUnion(type)) throw new Unmodelled("an assignment pattern for a union is not modelled", span);
  if (type.kind === "struct") return highestFirst(type.fields.map((field) => valueAt(field.name, field.type)));
  const array = asArray(type);
  if (named.size === 0) return logic.repeat(unnamed(array.element), lengthOf(array));
  return highestFirst(indicesOf(array).map((index) => valueAt(index, array.element)));
}
