import type { SourceFile, Span } from "../../source/source-file.js";
import {
  APOSTROPHE,
  BACKSLASH,
  BACKTICK,
  DOLLAR,
  DOT,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
  STAR,
  blankEnd,
  commentEnd,
  decimalEnd,
  escapedNameEnd,
  isBlank,
  isDigit,
  isWordCharacter,
  matchEnd,
  stringEnd,
  wordEnd,
} from "./characters.js";
import { MAX_TOKENS } from "./limits.js";
import { BARE_BASE, KEYWORDS, words, type Token } from "./tokens.js";

/** A text being read: a file, or a macro's expansion, all of whose tokens take the span `call`. */
export interface Input {
  text: string;
  at: number;
  file: SourceFile;
  call: Span | undefined;
}

/** Why reading stopped: at a backtick, at the end, with too many tokens, or after a comment that is a pragma. */
export type Stop = "backtick" | "end" | "full" | "translateOff" | "translateOn" | "protected";

const OPERATORS =
  words(`<<<= >>>= === !== ==? !=? <<< >>> <<= >>= <-> |-> |=> == != <= >= && || ** << >> ~& ~| ~^ ^~ ++ -- +=
  -= *= /= %= &= |= ^= -> +: -: :: ( ) [ ] { } , ; : . ? # @ = + - * / % & | ^ ~ ! < >`);
/** By first character, longest first. */
const OPERATORS_BY_START: string[][] = Array.from({ length: 128 }, () => []);
for (const operator of OPERATORS) OPERATORS_BY_START[operator.charCodeAt(0)].push(operator);

const REAL_TAIL = /(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*|(?:[munpf]?s|step)\b)?/y;
const BASE = /'[sS]?[bodhBODH]/y;
const DECIMAL_DIGITS = /\d[\d_]*|[xXzZ?]_*/y;
const OTHER_DIGITS = /[\da-fA-FxXzZ?_]+/y;
const FILL = /'[01xXzZ]/y;
const PRAGMA =
  /[\s/*]*(?:synopsys|synthesis|pragma|xilinx|altera|cadence|ambit|exemplar|mentor|synplify|lattice|\$s)\s+(?:(?:translate|synthesis)[_ ](off|on)|protect\s+begin_protected)\b/iy;
const SIGNIFICANT_WHEN_SKIPPING = /[`"\\]|\/[/*]/g;

/** Appends the tokens of one input after another. Comments and attributes leave none. */
export class Lexer {
  readonly tokens: Token[] = [];
  /** Nothing has come between the last token and the point where reading stopped, so a macro may continue it. */
  touching = false;

  read(input: Input): Stop {
    const { text } = input;
    const { tokens } = this;
    const first = input.at;
    let at = this.continueLastToken(input);
    let lastEnd = at > first || this.touching ? at : -1;
    let stop: Stop = "end";
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) {
        at++;
        continue;
      }
      if (tokens.length > MAX_TOKENS) return "full";
      const start = at;
      let kind: string;
      let spelling: string;
      if (isDigit(code)) {
        const integerEnd = decimalEnd(text, at);
        const next = text.charCodeAt(integerEnd);
        at = next === DOT || isWordCharacter(next) ? matchEnd(REAL_TAIL, text, integerEnd) : integerEnd;
        kind = at === integerEnd ? "<integer>" : "<real>";
        spelling = text.slice(start, at);
      } else if (isWordCharacter(code)) {
        at = wordEnd(text, at + 1);
        spelling = text.slice(start, at);
        kind = code === DOLLAR ? "<system>" : (KEYWORDS.get(spelling) ?? "<name>");
      } else if (code === BACKTICK) {
        stop = "backtick";
        break;
      } else if (code === SLASH && (at = commentEnd(text, start)) > start) {
        const pragma = pragmaOf(text, start, at);
        if (pragma) {
          stop = pragma;
          break;
        }
        if (at < text.length || text.charCodeAt(start + 1) === SLASH || text.endsWith("*/")) continue;
        kind = "<invalid>";
        spelling = "a comment that is never closed";
      } else if (code === APOSTROPHE) {
        if ((at = matchEnd(BASE, text, start)) > start) {
          const base = text.slice(start, at);
          const digitsStart = blankEnd(text, at);
          const end = digitsEnd(base, text, digitsStart);
          if (end > digitsStart) at = end;
          kind = "<based>";
          spelling = base + text.slice(digitsStart, end);
        } else {
          at = Math.max(matchEnd(FILL, text, start), start + 1);
          kind = at > start + 1 ? "<fill>" : "'";
          spelling = text.slice(start, at);
        }
      } else if (code === QUOTE) {
        at = stringEnd(text, start);
        const closed = at > start + 1 && text.charCodeAt(at - 1) === QUOTE;
        kind = closed ? "<string>" : "<invalid>";
        spelling = closed ? text.slice(start + 1, at - 1) : "a string that is never closed";
      } else if (code === BACKSLASH) {
        at = escapedNameEnd(text, start);
        kind = at > start + 1 ? "<name>" : "<invalid>";
        spelling = at > start + 1 ? text.slice(start + 1, at) : "a stray backslash";
      } else if (code === OPEN_PAREN && text.charCodeAt(at + 1) === STAR && this.startsAttribute(text, at)) {
        at = attributeEnd(text, start);
        if (at > start) continue;
        at += 2;
        kind = "<invalid>";
        spelling = "an attribute that is never closed";
      } else {
        const operator = operatorAt(text, at, code);
        at += operator?.length ?? 1;
        if (isBlank(code)) continue;
        kind = operator ?? "<invalid>";
        spelling = operator ?? `the character U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      }
      const { call, file } = input;
      tokens.push({
        kind,
        text: spelling,
        file,
        start: call ? call.start : start,
        end: call ? call.end : at,
        remedy: undefined,
      });
      lastEnd = code === BACKSLASH ? -1 : at;
    }
    this.touching = lastEnd === at;
    input.at = at;
    return stop;
  }

  /** Like `read`, but makes no tokens. */
  skip(input: Input): Stop {
    const { text } = input;
    this.touching = false;
    for (;;) {
      SIGNIFICANT_WHEN_SKIPPING.lastIndex = input.at;
      const found = SIGNIFICANT_WHEN_SKIPPING.exec(text);
      input.at = found ? found.index : text.length;
      if (!found) return "end";
      if (found[0] === "`") return "backtick";
      if (found[0] === '"') input.at = stringEnd(text, found.index);
      else if (found[0] === "\\") input.at = escapedNameEnd(text, found.index);
      else {
        input.at = commentEnd(text, found.index);
        const pragma = pragmaOf(text, found.index, input.at);
        if (pragma) return pragma;
      }
    }
  }

  private startsAttribute(text: string, at: number): boolean {
    return this.tokens.at(-1)?.kind !== "@" && text[blankEnd(text, at + 2)] !== ")";
  }

  /** Joins the parts of a number or a name that a macro call separates, as in 8'h`V and stage_`N. */
  private continueLastToken(input: Input): number {
    const { text } = input;
    const last = this.tokens.at(-1);
    if (!last) return input.at;
    let start = input.at;
    let end = start;
    if (last.kind === "<based>") {
      if (BARE_BASE.test(last.text)) start = blankEnd(text, start);
      else if (!this.touching) return start;
      end = digitsEnd(last.text, text, start);
      if (end < wordEnd(text, start)) return input.at;
    } else if (this.touching && last.kind === "<integer>") {
      end = decimalEnd(text, start);
    } else if (this.touching && last.kind === "<name>") {
      end = wordEnd(text, start);
      if (KEYWORDS.has(text.slice(start, end))) return start;
    }
    if (end === start) return input.at;
    last.text += text.slice(start, end);
    if (last.file === input.file) last.end = Math.max(last.end, input.call?.end ?? end);
    return end;
  }
}

function operatorAt(text: string, at: number, code: number): string | undefined {
  if (code >= 128) return undefined;
  const candidates = OPERATORS_BY_START[code];
  for (let index = 0; index < candidates.length; index++) {
    const operator = candidates[index];
    if (operator.length === 1) return operator;
    if (operator.charCodeAt(1) === text.charCodeAt(at + 1) && text.startsWith(operator, at)) return operator;
  }
  return undefined;
}

function digitsEnd(based: string, text: string, at: number): number {
  return matchEnd(/^'s?d/i.test(based) ? DECIMAL_DIGITS : OTHER_DIGITS, text, at);
}

function pragmaOf(text: string, start: number, end: number): Stop | undefined {
  PRAGMA.lastIndex = 0;
  const found = PRAGMA.exec(text.slice(start, end));
  if (!found) return undefined;
  if (!found[1]) return "protected";
  return found[1].toLowerCase() === "off" ? "translateOff" : "translateOn";
}

/** `start` if the attribute is not closed. Giving up early keeps the rest of the file readable. */
function attributeEnd(text: string, start: number): number {
  for (let at = start + 2; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code === STAR && text[at + 1] === ")") return at + 2;
    if (code === SEMICOLON || (code === OPEN_PAREN && text[at + 1] === "*")) break;
    if (code === QUOTE) at = stringEnd(text, at);
    else at = Math.max(at + 1, code === SLASH ? commentEnd(text, at) : at);
  }
  return start;
}
