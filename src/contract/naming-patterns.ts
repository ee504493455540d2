// Checks the patterns that a repository adds to the naming conventions, which a schema cannot.
import { InputError } from "../source/input-error.js";
import type { DataPath } from "../source/schema-problems.js";
import type { Span } from "../source/source-file.js";
import { naming, type NamingAdditions, type PatternKey } from "./conventions.js";

/** Throws an `InputError` for the first that is unusable. */
export function requireValidPatterns(additions: NamingAdditions, spanOf: (path: DataPath) => Span): void {
  const keys = Object.keys(additions) as (keyof NamingAdditions)[];
  for (const key of keys.filter((each): each is PatternKey => typeof naming()[each] === "string")) {
    const written = additions[key] ?? [];
    for (const [at, pattern] of [written].flat().entries()) {
      const fault = faultOf(pattern);
      const path = Array.isArray(written) ? [key, at] : [key];
      if (fault)
        throw new InputError(
          `the pattern \`${pattern}\` in \`naming.${key}\` ${fault.cause}.`,
          fault.remedy,
          spanOf(path),
        );
    }
  }
}

function faultOf(pattern: string): { cause: string; remedy: string } | undefined {
  let expression: RegExp;
  try {
    expression = new RegExp(pattern);
  } catch (error) {
    const detail = (error as Error).message.split(": ").at(-1)?.toLowerCase();
    return { cause: `is no regular expression: ${detail}`, remedy: "correct it; a glob's `*` is written `.*`." };
  }
  const unescaped = pattern.replace(/\\[^1-9]/g, "_");
  // Patterns are joined into one, where groups have other numbers and their names may clash.
  if (/\\[1-9]|\(\?<[^=!]/.test(unescaped))
    return { cause: "names a group or refers back to one", remedy: "write it with plain groups only." };
  if (expression.test("")) return { cause: "needs no character to match", remedy: "look for a stray `|`, `?` or `*`." };
  if (/[A-Z]/.test(unescaped))
    return { cause: "has a capital letter, but names are read in lower case", remedy: "write it in lower case." };
  return undefined;
}
