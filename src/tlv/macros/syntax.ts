// Finds where quotes, comments, indented blocks and argument lists end.
import { lineEnd } from "../../verilog/syntax/characters.js";
import { type Text, TextBuilder } from "./text.js";

/** The columns of one level of TL-Verilog. */
export const LEVEL = "   ";

/** A `//` that is not part of a URL. */
export const LINE_COMMENT = String.raw`(?<!https?:)\/\/`;

export interface RawArgument {
  /** "tlv" is an indented `\TLV` block; "code" and "scope" are M5's statements in `[…]` and `{…}`. */
  kind: "text" | "tlv" | "code" | "scope";
  text: Text;
  /** A block of statements that is marked `*`, to be run at once. */
  isEager?: boolean;
}

export function indentationOf(line: string): string {
  return /^!?[ \t]*/.exec(line)![0].replace("!", " ");
}

/** The offset after the `']` that closes the quote at `start`, or -1. */
export function quoteEnd(source: string, start: number): number {
  const quotes = /\['|'\]/g;
  quotes.lastIndex = start;
  let depth = 0;
  for (let match; (match = quotes.exec(source));) {
    depth += match[0] === "['" ? 1 : -1;
    if (depth === 0) return quotes.lastIndex;
  }
  return -1;
}

/** The offset after the block comment at `start`, or -1. */
export function blockCommentEnd(source: string, start: number): number {
  const end = source.indexOf("*/", start + 2);
  return end < 0 ? -1 : end + 2;
}

/** The end of the last line that is deeper than the line of `start`. Blank and comment lines do not end a block. */
export function indentedBlockEnd(source: string, start: number): number {
  const lineStart = source.lastIndexOf("\n", start) + 1;
  let end = lineEnd(source, start);
  const depth = indentationOf(source.slice(lineStart, end)).length;
  for (let at = end; at < source.length;) {
    const next = lineEnd(source, at + 1);
    const line = source.slice(at + 1, next);
    at = next;
    if (/^\s*(\/\/|$)/.test(line)) continue;
    const indentation = indentationOf(line);
    if (indentation.length <= depth && !indentation.includes("\t")) break;
    end = next;
  }
  return end;
}

/** Takes up to `remove` columns from the start of each line but the first, and puts `add` there. */
export function reindent(text: Text, remove: number, add: string): Text {
  return text.replace(/(?<=\n)(?=.)(?:!(?= ))? */g, ([blanks]) => {
    // A line that is too shallow stays so by as many columns, so that the mistake is still seen.
    const missing = Math.max(0, remove - blanks.length);
    return add.slice(0, Math.max(0, add.length - missing)) + " ".repeat(Math.max(0, blanks.length - remove));
  });
}

const ARGUMENT_TOKEN = new RegExp(
  String.raw`\['|${LINE_COMMENT}|\/\*|[(),]|\\TLV(?=[ \t]*(?:\n|\/\/))|\*?(?:<\w+>)?[[{](?=[ \t]*(?:\n|\/\/\/))`,
  "g",
);

/** Splits the list that opens at `open`, without its comments. Undefined if it is never closed. */
export function readArguments(text: Text, open: number): { list: RawArgument[]; end: number } | undefined {
  const source = text.value;
  const list: RawArgument[] = [];
  let current = new TextBuilder();
  let block: RawArgument | undefined;
  let done = open + 1;
  let depth = 0;
  for (let at = done; ;) {
    ARGUMENT_TOKEN.lastIndex = at;
    const match = ARGUMENT_TOKEN.exec(source);
    if (!match) return undefined;
    const [token] = match;
    const start = match.index;
    at = start + token.length;
    if (token === "['") at = Math.max(at, quoteEnd(source, start));
    else if (token === "(") depth++;
    else if (token === ")" && depth > 0) depth--;
    else if (token === "//" || token === "/*") {
      const end = token === "//" ? lineEnd(source, start) : blockCommentEnd(source, start);
      if (end < 0) continue;
      current.add(text, done, start);
      done = at = end;
    } else if (depth > 0 && token === ",") continue;
    else if (token === "," || token === ")") {
      list.push(block ?? { kind: "text", text: current.add(text, done, start).build().trim() });
      if (token === ")") return { list, end: at };
      current = new TextBuilder();
      block = undefined;
      done = at;
    } else {
      const found = token === "\\TLV" ? tlvBlock(text, start) : codeBlock(text, start, token);
      if (!found) continue;
      if (depth === 0 && source.slice(done, start).trim() === "") block = found.block;
      else if (token !== "\\TLV" && depth === 0) continue;
      at = found.end;
    }
  }
}

function tlvBlock(text: Text, start: number): { block: RawArgument; end: number } {
  const source = text.value;
  const end = indentedBlockEnd(source, start);
  const depth = indentationOf(source.slice(source.lastIndexOf("\n", start) + 1, start)).length;
  return { block: { kind: "tlv", text: reindent(text.slice(lineEnd(source, start), end), depth, "") }, end };
}

/** It ends at the first closing bracket that starts a line and is shallower than its statements. */
function codeBlock(text: Text, start: number, token: string): { block: RawArgument; end: number } | undefined {
  const source = text.value;
  const isScope = token.endsWith("{");
  const bodyStart = start + token.length;
  // A Verilog concatenation may be laid out alike, but does not begin with a statement.
  const firstStatement = /.*\s*\n( +)(?:[~/]|\w+\()/y;
  firstStatement.lastIndex = bodyStart;
  const depth = firstStatement.exec(source)?.[1].length;
  if (depth === undefined) return undefined;
  const closer = new RegExp(String.raw`\n {0,${depth - 1}}${isScope ? "\\}" : "\\]"}`, "g");
  closer.lastIndex = bodyStart;
  const end = closer.exec(source);
  if (!end) return undefined;
  const body = text.slice(bodyStart, end.index);
  return { block: { kind: isScope ? "scope" : "code", text: body, isEager: token[0] === "*" }, end: closer.lastIndex };
}
