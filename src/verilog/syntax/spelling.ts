// Source text as a message quotes it.
import { textOf, type Span } from "../../source/source-file.js";
import { words, type Token } from "./tokens.js";

const ENDS_OPERAND = words("<name> <system> <integer> <real> <based> <fill> <string> ) ] }");
const TIGHT_AFTER = words("( [ { . :: ' : +: -:");
const TIGHT_BEFORE = words(") ] } , . :: [ : +: -:");
const TIGHT_AFTER_OPERAND = words("( { ' <based>");

/** Without comments. */
export function onOneLine(span: Span): string {
  return textOf(span)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, " ")
    .replace(/\s+/g, " ")
    .trim();
}

/** An expression as an engineer would write it. Tokens from a macro have no text in any file. */
export function spelling(written: readonly Token[]): string {
  const tokens = withoutSpareParentheses(written);
  let selects = 0;
  return tokens
    .map(({ kind, text }, at) => {
      selects += kind === "[" ? 1 : kind === "]" ? -1 : 0;
      const word = kind === "<string>" ? `"${text}"` : text;
      if (at === 0) return word;
      const before = tokens[at - 1].kind;
      const isAlternative = selects === 0 && (kind === ":" || before === ":");
      const followsUnary = !ENDS_OPERAND.has(before) && (at === 1 || !ENDS_OPERAND.has(tokens[at - 2].kind));
      const isTight =
        TIGHT_AFTER.has(before) ||
        TIGHT_BEFORE.has(kind) ||
        followsUnary ||
        (ENDS_OPERAND.has(before) && TIGHT_AFTER_OPERAND.has(kind));
      return isTight && !isAlternative ? word : ` ${word}`;
    })
    .join("");
}

/** Macros put parentheses round each argument. Those round the whole, one name or another pair say nothing. */
function withoutSpareParentheses(tokens: readonly Token[]): Token[] {
  const closers = new Map<number, number>();
  const open: number[] = [];
  const spare = new Set<number>();
  for (const [at, { kind }] of tokens.entries()) {
    if (kind === "(") open.push(at);
    const start = kind === ")" ? open.pop() : undefined;
    if (start === undefined) continue;
    closers.set(start, at);
    const isCall = start > 0 && (ENDS_OPERAND.has(tokens[start - 1].kind) || tokens[start - 1].kind === "'");
    if (closers.get(start + 1) === at - 1) spare.add(start + 1).add(at - 1);
    if (!isCall && (at === start + 2 || (start === 0 && at === tokens.length - 1))) spare.add(start).add(at);
  }
  return tokens.filter((_, at) => !spare.has(at));
}
