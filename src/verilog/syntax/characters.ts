// Where each lexical element ends. Every function takes the offset of the element's first character.

const NEWLINE = 10;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const APOSTROPHE = 39;
export const OPEN_PAREN = 40;
export const STAR = 42;
export const COMMA = 44;
export const DOT = 46;
export const SLASH = 47;
export const SEMICOLON = 59;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
const UNDERSCORE = 95;
export const BACKTICK = 96;

const WORD_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));

export function isWordCharacter(code: number): boolean {
  return code < 128 && WORD_CHARACTERS[code] === 1;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Also the no-break space and the byte order mark, which editors leave behind. */
export function isBlank(code: number): boolean {
  return code <= SPACE || code === 0xa0 || code === 0xfeff;
}

export function wordEnd(text: string, at: number): number {
  while (at < text.length && isWordCharacter(text.charCodeAt(at))) at++;
  return at;
}

export function decimalEnd(text: string, at: number): number {
  while (at < text.length && (isDigit(text.charCodeAt(at)) || text.charCodeAt(at) === UNDERSCORE)) at++;
  return at;
}

export function blankEnd(text: string, at: number): number {
  while (at < text.length && isBlank(text.charCodeAt(at))) at++;
  return at;
}

export function escapedNameEnd(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) > SPACE) at++;
  return at;
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}

/** `at` itself if no comment starts there. */
export function commentEnd(text: string, at: number): number {
  const second = text.charCodeAt(at + 1);
  if (second === SLASH) return lineEnd(text, at);
  if (second !== STAR) return at;
  const close = text.indexOf("*/", at + 2);
  return close < 0 ? text.length : close + 2;
}

/** Past blanks and comments. */
export function triviaEnd(text: string, at: number): number {
  for (;;) {
    at = blankEnd(text, at);
    const end = text.charCodeAt(at) === SLASH ? commentEnd(text, at) : at;
    if (end === at) return at;
    at = end;
  }
}

/** A string that is never closed ends with its line. */
export function stringEnd(text: string, at: number): number {
  for (at++; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === NEWLINE) return at;
    if (code === BACKSLASH) at++;
  }
  return text.length;
}

/** The end of what the sticky `pattern` matches at `at`, or `at` itself. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}
