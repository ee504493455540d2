/** Control characters, halves of a character, line separators, and the marks that reverse the direction of text. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u061C\u200E\u200F\u202A-\u202E\u2066-\u2069]/gu;
/**
 * The character that makes a CI runner take text for a command: `::name::` at a line's start, and `##[name]` or
 * `##vso[` anywhere. An assertion's delay, such as `##[1:N]` or `##[MIN:MAX]`, is none.
 */
const COMMAND_MARK = /:(?=:)(?<=^\s*:)|(?<=#)#(?=\[[a-z][a-z-]*(?:[\s\]]|$)|vso\[)/gi;

/** Text from a source, made safe for one line of a terminal or a CI log. Its length is kept, so that columns hold. */
export function printable(text: string): string {
  return text
    .replace(UNPRINTABLE, (character) => (character === "\t" || character === "\n" ? " " : "\uFFFD"))
    .replace(COMMAND_MARK, "\uFFFD");
}

/** JSON that is as safe to show as `printable` text, and still parses to the very same value. */
export function printableJson(value: unknown): string {
  const escape = (character: string): string =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, undefined, 2).replace(UNPRINTABLE, escape).replace(COMMAND_MARK, escape)}\n`;
}

/** At most `length` characters, the last of them an ellipsis if any were cut. */
export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `W=8, DEPTH=2` */
export function listParameters(parameters: Record<string, string> = {}): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}=${value}`)
    .join(", ");
}
