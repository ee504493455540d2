// Cuts a file into the parts that define macros and the parts that make output.
import type { SourceFile, Span } from "../../source/source-file.js";
import { lineEnd } from "../../verilog/syntax/characters.js";
import { UNKNOWN_MARK } from "../expansion.js";
import { withoutViz } from "./comments.js";
import type { BlockMacro } from "./definitions.js";
import { readArguments } from "./syntax.js";
import { Text } from "./text.js";

export type Region = { kind: "output" | "m4" | "m5"; text: Text } | { kind: "macro"; macro: BlockMacro };

export interface FormatLine {
  version: string;
  usesMacros: boolean;
  span: Span;
}

export function formatLineOf(file: SourceFile): FormatLine | undefined {
  const match = /^((?:\s|\/\/.*\n)*)\\(m[45]_)?TLV_version[ \t]+(\w+).*/.exec(file.text);
  if (!match) return undefined;
  const span = { file, start: match[1].length, end: match[0].length };
  return { version: match[3], usesMacros: match[2] !== undefined, span };
}

/** The text after the format line, without `\viz` blocks. */
export function bodyOf(file: SourceFile, isShipped = false): Text {
  const text = Text.ofFile(file, file.text.replaceAll(UNKNOWN_MARK, "?"), isShipped);
  return withoutViz(text.slice(formatLineOf(file)?.span.end ?? 0));
}

/** Regions that make output stay together, since a conditional may span several. */
export function regionsOf(text: Text): Region[] {
  const source = text.value;
  const starts: { at: number; kind: Region["kind"] }[] = [{ at: 0, kind: "output" }];
  for (const match of source.matchAll(/^(?:\\(m[45])\b|\\TLV[ \t]+(\w+)[ \t]*\(|\\(?:SV_plus|SV|TLV)\b|m[45]\+)/gm)) {
    const kind = match[2] ? "macro" : ((match[1] as "m4" | "m5" | undefined) ?? "output");
    if (kind !== "output" || starts[starts.length - 1].kind !== "output") starts.push({ at: match.index, kind });
  }
  return starts.map(({ at, kind }, index) => {
    const end = starts[index + 1]?.at ?? source.length;
    if (kind === "macro") return { kind, macro: blockMacroOf(text.slice(at, end)) };
    return { kind, text: text.slice(kind === "output" ? at : lineEnd(source, at), end) };
  });
}

function blockMacroOf(text: Text): BlockMacro {
  const [header, name] = /^\\TLV[ \t]+(\w+)/.exec(text.value)!;
  const found = readArguments(text, text.value.indexOf("("));
  const parameters = found?.list.map((parameter) => parameter.text.value) ?? [];
  const { span, isShipped } = text.originOf(header.length - name.length, header.length);
  const body = text.slice(lineEnd(text.value, found?.end ?? 0), text.value.trimEnd().length);
  return { name, span, isShipped, parameters: parameters.join("") === "" ? [] : parameters, body };
}
