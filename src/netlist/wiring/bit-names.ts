import { isUnion, type DataType } from "../data-type.js";
import type { Range } from "./operands.js";

/** The selects that name some bits of a value, as in `[2].addr[3:0]`; or the smallest part that holds them all. */
export function selectsOf(type: DataType, { offset, width }: Range): string {
  if (width >= type.width) return "";
  if (type.kind === "struct" && !isUnion(type)) {
    const field = type.fields.find((each) => each.offset <= offset && offset + width <= each.offset + each.type.width);
    return field ? `.${field.name}${selectsOf(field.type, { offset: offset - field.offset, width })}` : "";
  }
  if (type.kind !== "array") return "";
  const size = type.element.width;
  const indexOf = (bit: number): number => type.right + Math.floor(bit / size) * (type.left >= type.right ? 1 : -1);
  const [left, right] = [indexOf(offset + width - 1), indexOf(offset)];
  return left === right
    ? `[${left}]${selectsOf(type.element, { offset: offset % size, width })}`
    : `[${left}:${right}]`;
}

/** Sorted, with those that touch made one. */
export function joined(ranges: readonly Range[]): Range[] {
  const runs: Range[] = [];
  for (const { offset, width } of ranges.toSorted((a, b) => a.offset - b.offset)) {
    const last = runs.at(-1);
    if (last && offset <= last.offset + last.width) last.width = Math.max(last.width, offset + width - last.offset);
    else runs.push({ offset, width });
  }
  return runs;
}

/** Cuts a range at the borders of a struct's fields, so that each piece has a name. */
export function fieldsOf(type: DataType, range: Range): Range[] {
  if (type.kind !== "struct" || isUnion(type) || range.width >= type.width) return [range];
  return type.fields.flatMap((field) => {
    const offset = Math.max(range.offset, field.offset);
    const width = Math.min(range.offset + range.width, field.offset + field.type.width) - offset;
    const pieces = width > 0 ? fieldsOf(field.type, { offset: offset - field.offset, width }) : [];
    return pieces.map((piece) => ({ ...piece, offset: piece.offset + field.offset }));
  });
}
