// Marks for what could not be expanded, and the last step from expanded text to an `Expansion`.
import { markOf, UNKNOWN_MARK, type Expansion, type Origin, type Unknown } from "../expansion.js";
import { withoutComments, withoutViz } from "./comments.js";
import { Text } from "./text.js";

const MARKS = new RegExp(`${UNKNOWN_MARK}(\\d+)${UNKNOWN_MARK}|${UNKNOWN_MARK}`, "g");
const ENDS_IN_OPERATOR = /[=?:,({+&|^<>*-]$/;

export class Unknowns {
  private readonly all: { unknown: Unknown; argumentText: string }[] = [];

  /** `argumentText` is kept in case the mark turns out to stand alone on its line. */
  mark(unknown: Unknown, origin: Origin, argumentText = ""): Text {
    this.all.push({ unknown, argumentText });
    return Text.computed(markOf(this.all.length - 1), origin);
  }

  /** The unknown that keeps a value from being computed. A gap counts before a stand-in. */
  within(value: string): Unknown | undefined {
    if (!value.includes(UNKNOWN_MARK)) return undefined;
    const found = [...value.matchAll(MARKS)].flatMap((match) => this.all[Number(match[1])]?.unknown ?? []);
    return found.find((unknown) => unknown.cause) ?? found[0];
  }

  /** Lists only the unknowns whose marks are left once the comments are gone. */
  finish(expanded: Text): Expansion {
    const code = withoutComments(withoutViz(expanded))
      .replace(/^!/gm, () => " ")
      .replace(/(?<![ \t])[ \t]+$/gm, () => "");
    const unknowns: Unknown[] = [];
    const text = code.replace(MARKS, (match) => {
      const entry = this.all[Number(match[1])];
      if (!entry) return "";
      const { blockArguments = entry.argumentText, ...unknown } = entry.unknown;
      const isBlock = standsAlone(code.value, match.index, match.index + match[0].length);
      unknowns.push(isBlock ? { ...unknown, blockArguments: blockArguments.replace(MARKS, " ") } : unknown);
      return markOf(unknowns.length - 1);
    });
    return { text: text.value, unknowns, originOf: (start, end) => text.originOf(start, end) };
  }
}

/** Whether a range is all of its line, and not the rest of the statement above. */
function standsAlone(source: string, start: number, end: number): boolean {
  if (end < source.length && source[end] !== "\n") return false;
  const before = source.slice(Math.max(0, start - 1000), start);
  const above = before.trimEnd();
  return before.includes("\n", above.length) && !ENDS_IN_OPERATOR.test(above.slice(-1));
}
