// The arrays of a module with each place that reads or writes them, whether they are modelled as memories or as bits.
import type { Span } from "../source/source-file.js";
import type { ArrayType, DataType } from "./data-type.js";
import type { Node } from "./node.js";

/** `count` elements of one dimension, of which the lowest is `node + delta`. */
export interface Subscript {
  node: Node;
  signed: boolean;
  delta: number;
  count: number;
}

/** One run of an always block or a continuous assignment. */
export interface Process {
  clock?: Node;
}

/** One reference, in one turn of the loops round it. */
export interface Reference {
  kind: "read" | "write";
  span: Span;
  process: Process;
  /** The condition under which its statement runs. */
  guard: Node;
  /** Outermost first. A dimension without one is taken whole. */
  subscripts: readonly Subscript[];
  /** Where `value` starts in the element. It is absent if the reference takes whole elements by the row. */
  offset?: number;
  value: Node;
}

export interface ArrayVariable {
  name: string;
  span: Span;
  /** Outermost first. */
  dimensions: ArrayType[];
  references: Reference[];
}

/** The unpacked dimensions, or else the first of a packed array of words. A plain vector has none. */
export function dimensionsOf(type: DataType): ArrayType[] {
  if (type.kind !== "array") return [];
  if (type.packed) return type.element.width > 1 ? [type] : [];
  return [type, ...dimensionsOf(type.element).filter(({ packed }) => !packed)];
}
