// Selects on either side of an assignment. Bits outside a value read as zero, and writes to them are lost.
import { BIT, arrayOf, offsetOf, type ArrayType, type DataType } from "../../netlist/data-type.js";
import { isZero } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import { choicesOf, type Choices } from "./choices.js";
import { limit } from "./limits.js";
import { integerOf, logic, selfDetermined, valueOf, type Operand } from "./operand.js";
import type { Value } from "./scope.js";
import { Unmodelled } from "./unmodelled.js";

/** How an assignment is made, which each select passes on. */
export interface Writing {
  guard: Node;
  blocking: boolean;
  span: Span;
}

/** One element, or with `count` a range whose lowest index is `index + delta`. */
export interface Selection {
  index: Operand;
  delta?: number;
  count?: number;
  span: Span;
}

/** A variable, a constant, or a part of one. */
export interface View {
  kind: "view";
  type: DataType;
  read(offset: number, width: number): Node;
  write(offset: number, value: Node, writing: Writing): void;
  /** Set for a memory, whose words are reached by an address that counts from its lowest index. */
  word?(address: () => Node): View;
  /** Set for an array whose references are noted. `pick` makes the selection from the plain view. */
  narrow?(selection: Selection, pick: (base: View, index: Operand) => View): View;
}

export function narrowed(base: View, selection: Selection, pick: (base: View, index: Operand) => View): View {
  return base.narrow ? base.narrow(selection, pick) : pick(base, selection.index);
}

export function readOnly(type: DataType, span: Span, build: () => Node): View {
  let node: Node | undefined;
  return {
    kind: "view",
    type,
    read: (offset, width) => logic.slice((node ??= build()), offset, width),
    write: (): never => {
      throw new Unmodelled("the target of an assignment is not a variable", span);
    },
  };
}

export function constantView({ node, type }: Value, span: Span): View {
  return readOnly(type, span, () => node);
}

export function operandOf(view: View, span: Span): Operand {
  return selfDetermined(view.type, span, () => view.read(0, view.type.width));
}

export function partOf(base: View, start: number, type: DataType): View {
  return {
    kind: "view",
    type,
    read: (offset, width) => readClipped(base, start + offset, width),
    write: (offset, value, writing) => writeClipped(base, start + offset, value, writing),
  };
}

/** Views side by side, the first one highest. */
export function joined(parts: View[], type: DataType): View {
  const each = <Result>(offset: number, visit: (part: View, offset: number) => Result): Result[] => {
    let start = 0;
    return parts.toReversed().map((part) => visit(part, offset - (start += part.type.width) + part.type.width));
  };
  return {
    kind: "view",
    type,
    read: (offset, width) => logic.slice(logic.concat(each(0, (part) => part.read(0, part.type.width))), offset, width),
    write: (offset, value, writing) => void each(offset, (part, at) => writeClipped(part, at, value, writing)),
  };
}

/** Anything can be indexed as the vector of its bits. */
export function asArray(type: DataType): ArrayType {
  return type.kind === "array" ? type : arrayOf(BIT, type.width - 1, 0, true);
}

export function elementOf(base: View, index: Operand): View {
  const array = asArray(base.type);
  if (!base.word) return select(base, index, 0, 1, array.element);
  return base.word(() => shifted(index, -Math.min(array.left, array.right)));
}

/** `count` elements, whose lowest index is `index + delta`. */
export function select(base: View, operand: Operand, delta: number, count: number, type: DataType): View {
  const index = selfDetermined(operand.type, operand.span, () => valueOf(operand));
  const array = asArray(base.type);
  const startOf = (lowest: number): number => offsetOf(array, array.left >= array.right ? lowest : lowest + count - 1);
  const fixed = (): number | undefined =>
    valueOf(index).op === "const" ? startOf(Number(integerOf(index)) + delta) : undefined;
  // The values of `index + bias` at which the selection touches the array.
  const least = Math.min(array.left, array.right) - count + 1 - delta;
  const bias = index.type.signed ? Math.max(0, -least) : 0;
  const first = Math.max(0, least + bias);
  const last = Math.min(Math.max(array.left, array.right) - delta, 2 ** index.type.width - 1) + bias;
  let found: Choices | undefined;
  const choices = (): Choices => {
    found ??= choicesOf(shifted(index, bias), first, last);
    limit("choices for a variable index", found.last - found.first, index.span);
    return found;
  };
  return {
    kind: "view",
    type,
    read(offset, width): Node {
      const start = fixed();
      if (start !== undefined) return readClipped(base, start + offset, width);
      const { selector, first: from, last: to, position } = choices();
      return logic.choose(selector, from, to, width, (at) =>
        readClipped(base, startOf(position(at) - bias + delta) + offset, width),
      );
    },
    write(offset, value, writing): void {
      const start = fixed();
      if (start !== undefined) return writeClipped(base, start + offset, value, writing);
      const { selector, first: from, last: to, position } = choices();
      const step = 2 ** lowZeros(selector);
      for (let at = Math.ceil(from / step) * step; at <= to; at += step) {
        const guard = logic.and(writing.guard, logic.is(selector, at));
        if (!isZero(guard))
          writeClipped(base, startOf(position(at) - bias + delta) + offset, value, { ...writing, guard });
      }
    },
  };
}

/** An index plus a number, wide enough that a negative result is beyond every array. */
function shifted(index: Operand, by: number): Node {
  if (by === 0 && !index.type.signed) return valueOf(index);
  const width = Math.max(index.type.width, 32);
  return logic.add(logic.resize(valueOf(index), width, index.type.signed), logic.constant(width, by));
}

function lowZeros(node: Node): number {
  return node.op === "concat" && isZero(node.args[0]) ? node.args[0].width : 0;
}

function readClipped(base: View, offset: number, width: number): Node {
  const from = Math.max(0, offset);
  const to = Math.min(base.type.width, offset + width);
  if (to - from === width) return base.read(offset, width);
  const zero = logic.constant(width, 0);
  return from < to ? logic.splice(zero, from - offset, base.read(from, to - from)) : zero;
}

function writeClipped(base: View, offset: number, value: Node, writing: Writing): void {
  const from = Math.max(0, offset);
  const to = Math.min(base.type.width, offset + value.width);
  if (from < to) base.write(from, logic.slice(value, from - offset, to - from), writing);
}
