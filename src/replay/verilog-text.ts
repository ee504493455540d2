// Names and words from the user's files, written so that they stay names and words in Verilog.
import { indicesOf, offsetOf, type DataType } from "../netlist/data-type.js";
import { KEYWORDS } from "../verilog/syntax/tokens.js";

const PLAIN = /^[A-Za-z_][\w$]*$/;
const PLAIN_PATH = /^[A-Za-z_][\w$]*(\[-?\d+\])*(\.[A-Za-z_][\w$]*(\[-?\d+\])*)*$/;

export function identifier(name: string): string {
  return PLAIN.test(name) && !KEYWORDS.has(name) ? name : `\\${name.replace(/[^!-~]/g, "_")} `;
}

/** The name of a signal or instance, which has the generate blocks or the interface that it is in. */
export function hierarchical(name: string): string {
  return PLAIN_PATH.test(name) && !KEYWORDS.has(name) ? name : identifier(name);
}

export function oneLine(text: string): string {
  return text.replace(/[^ -~]/g, (character) => (character === "→" ? "->" : character === "…" ? "..." : " "));
}

export function comment(text: string): string {
  return `// ${oneLine(text)}`.replace(/[\\ ]+$/, "");
}

/** For `$display` and its kin, which read `%` as a format. */
export function stringLiteral(text: string): string {
  return `"${oneLine(text).replaceAll("`", "'").replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}

export function literal(width: number, value: bigint): string {
  return width === 1 ? `1'b${value}` : `${width}'h${value.toString(16)}`;
}

/** With a space after it, or nothing for one bit. */
export function range(width: number): string {
  return width === 1 ? "" : `[${width - 1}:0] `;
}

/** The packed values that an unpacked array holds, highest first. Any other value is its own only element. */
export function elementsOf(type: DataType): { select: string; offset: number; type: DataType }[] {
  if (type.kind !== "array" || type.packed) return [{ select: "", offset: 0, type }];
  return indicesOf(type).flatMap((index) =>
    elementsOf(type.element).map((inner) => ({
      ...inner,
      select: `[${index}]${inner.select}`,
      offset: offsetOf(type, index) + inner.offset,
    })),
  );
}

export function unpackedDimensions(type: DataType): string {
  return type.kind === "array" && !type.packed ? `[${type.left}:${type.right}]${unpackedDimensions(type.element)}` : "";
}

/** Hands out identifiers that differ from each other and from those that are taken. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  fresh(wish: string): string {
    const stem = wish
      .replace(/[^\w]+/g, "_")
      .replace(/(.)_$/, "$1")
      .replace(/^(?=\d|$)/, "_");
    let name = stem;
    for (let count = 2; this.taken.has(name); count++) name = `${stem}_${count}`;
    this.taken.add(name);
    return name;
  }
}

export function block(opening: string, lines: readonly string[], closing: string): string[] {
  return [opening, ...lines.map((line) => line && `  ${line}`), closing];
}
