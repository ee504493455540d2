// Finds what a file defines and may instantiate, without preprocessing or parsing it.
import type { SourceFile } from "../../source/source-file.js";
import type { Definition } from "./ast.js";
import {
  BACKSLASH,
  BACKTICK,
  COMMA,
  HASH,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
  commentEnd,
  escapedNameEnd,
  isDigit,
  isWordCharacter,
  stringEnd,
  triviaEnd,
  wordEnd,
} from "./characters.js";
import { KEYWORDS, SYSTEMVERILOG_KEYWORDS } from "./tokens.js";

export interface FileScan {
  /** From every branch of every conditional. `offset` is that of the name. */
  definitions: { kind: Definition["kind"]; name: string; offset: number }[];
  macros: string[];
  /** Holds every module that the file names in an instance, and other names too. */
  instantiated: Set<string>;
}

const DEFINITION_KINDS = new Map<string, Definition["kind"]>([
  ["module", "module"],
  ["macromodule", "module"],
  ["interface", "interface"],
  ["package", "package"],
]);

/** The trees before and after a change share most of their files. */
const scans = new WeakMap<SourceFile, FileScan>();

export function scanFile(file: SourceFile): FileScan {
  if (!scans.has(file)) scans.set(file, scanText(file.text));
  return scans.get(file)!;
}

function scanText(text: string): FileScan {
  const definitions: FileScan["definitions"] = [];
  const macros = new Set<string>();
  const instantiated = new Set<string>();
  // The last two tokens if they are words, as offsets, since few words are ever needed as strings.
  let lastStart = -1;
  let lastEnd = -1;
  let earlierStart = -1;
  let earlierEnd = -1;
  let lastSymbol = SEMICOLON;

  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    const start = at++;
    if (code <= SPACE) continue;
    if (code === BACKSLASH || isWordCharacter(code)) {
      at = code === BACKSLASH ? escapedNameEnd(text, at) : wordEnd(text, at);
      if (code === BACKSLASH && at === start + 1) continue;
      const kind = mayStartDefinition(code, at - start) ? DEFINITION_KINDS.get(text.slice(start, at)) : undefined;
      if (kind) {
        const before = lastStart < 0 ? "" : text.slice(lastStart, lastEnd);
        const inPortList = kind === "interface" && lastStart < 0 && (lastSymbol === OPEN_PAREN || lastSymbol === COMMA);
        const named =
          inPortList || before === "virtual" || before === "extern" ? undefined : definedName(text, at, kind);
        if (named) definitions.push({ kind, ...named });
      }
      earlierStart = lastStart;
      earlierEnd = lastEnd;
      lastStart = start;
      lastEnd = at;
      continue;
    }
    if (code === SLASH) {
      at = Math.max(at, commentEnd(text, start));
      if (at > start + 1) continue;
    }
    if (lastStart >= 0) {
      if (code === HASH || code === BACKTICK) addCandidate(instantiated, text, lastStart, lastEnd);
      if (earlierStart >= 0 && (code === OPEN_PAREN || code === OPEN_BRACKET || code === BACKTICK)) {
        addCandidate(instantiated, text, earlierStart, earlierEnd);
      }
    }
    if (code === QUOTE) at = stringEnd(text, start);
    else if (code === BACKTICK) {
      at = text.startsWith('\\`"', at) ? at + 3 : text[at] === '"' || text[at] === "`" ? at + 1 : wordEnd(text, at);
      if (at - start === 7 && text.startsWith("`define", start)) {
        const nameStart = triviaEnd(text, at);
        at = wordEnd(text, nameStart);
        if (at > nameStart) macros.add(text.slice(nameStart, at));
      }
    }
    lastStart = earlierStart = -1;
    lastSymbol = code;
  }
  return { definitions, macros: [...macros], instantiated };
}

/** By first letter and length, to spare most words a look-up. */
function mayStartDefinition(code: number, length: number): boolean {
  const letter = String.fromCharCode(code);
  if (letter === "m") return length === "module".length || length === "macromodule".length;
  return letter === "i" ? length === "interface".length : letter === "p" && length === "package".length;
}

function definedName(text: string, at: number, kind: Definition["kind"]): { name: string; offset: number } | undefined {
  for (;;) {
    const offset = triviaEnd(text, at);
    const escaped = text.charCodeAt(offset) === BACKSLASH;
    at = escaped ? escapedNameEnd(text, offset) : wordEnd(text, offset);
    const name = text.slice(escaped ? offset + 1 : offset, at);
    if (!escaped && (name === "automatic" || name === "static")) continue;
    // A name that a macro pastes together is not known yet.
    if (name === "" || text.startsWith("``", at)) return undefined;
    const isKeyword = !escaped && (kind === "module" ? isVerilogKeyword(name) : KEYWORDS.has(name));
    return isKeyword ? undefined : { name, offset };
  }
}

function addCandidate(candidates: Set<string>, text: string, start: number, end: number): void {
  const code = text.charCodeAt(start);
  if (code === BACKSLASH) candidates.add(text.slice(start + 1, end));
  else if (!isDigit(code) && !isVerilogKeyword(text.slice(start, end))) candidates.add(text.slice(start, end));
}

/** An old module may be named like one of SystemVerilog's keywords. */
function isVerilogKeyword(word: string): boolean {
  return KEYWORDS.has(word) && !SYSTEMVERILOG_KEYWORDS.has(word);
}
