// Reads the comments `hdltiming: allow RULE[, RULE] -- reason`, and finds the one that covers a finding.
import { RULES } from "../../rules/index.js";
import { didYouMean } from "../source/nearest-name.js";
import { type SourceFile, type Span, textOf } from "../source/source-file.js";
import { partsOf } from "./comments.js";

export interface Waiver {
  /** From `hdltiming:` to the end of that line of the comment. */
  span: Span;
  /** The line that it covers: its own if that has code, else the next below its block of comments. */
  line: number;
  rules: string[];
  reason: string;
  /** Why it waives nothing. */
  flaw?: { cause: string; remedy: string };
  /** Those of its rules that it has waived a finding of. */
  used: Set<string>;
}

/** At the start of a comment, of a line in one, or of a second comment on the line; in prose it is only a word. */
const DIRECTIVE = /(?<=(?:^|\/\/|\/\*|#)[ \t*!]*)hdltiming[ \t]*:[ \t]*allow\b(.*?)(?=[ \t]*(?:\*+\/)?$)/dgm;
const FORM = "write `hdltiming: allow RULE -- reason`.";

export class Waivers {
  private readonly byPath = new Map<string, Waiver[]>();

  in(file: SourceFile): Waiver[] {
    let waivers = this.byPath.get(file.path);
    if (!waivers) {
      waivers = file.text.includes("hdltiming") ? partsOf(file).comments.flatMap(waiversOf) : [];
      this.byPath.set(file.path, waivers);
    }
    return waivers;
  }

  /** The waiver for one of these rules on any line of a statement. All that fit count as used. */
  apply(names: readonly string[], { file, start, end }: Span): Waiver | undefined {
    const waivers = this.in(file).filter(({ flaw, rules }) => !flaw && rules.some((rule) => names.includes(rule)));
    if (waivers.length === 0) return undefined;
    const [first, last] = [start, Math.max(start, end - 1)].map((offset) => file.position(offset).line);
    const fitting = waivers.filter(({ line }) => first <= line && line <= last);
    for (const { used } of fitting) for (const name of names) used.add(name);
    return fitting.at(0);
  }
}

function waiversOf(comment: Span): Waiver[] {
  return [...textOf(comment).matchAll(DIRECTIVE)].map((match) => {
    const start = comment.start + match.index;
    const [names, ...rest] = match[1].split("--");
    const rules = names.split(/[\s,]+/).filter((name) => name !== "");
    const reason = rest.join("--").trim();
    const span = { file: comment.file, start, end: start + match[0].length };
    return {
      span,
      line: lineCoveredBy(comment),
      rules,
      reason,
      flaw: flawOf(rules, rest.length > 0, reason),
      used: new Set(),
    };
  });
}

function flawOf(rules: readonly string[], hasDashes: boolean, reason: string): Waiver["flaw"] {
  const ids = RULES.map(({ id }) => id);
  if (rules.length === 0) return { cause: "it names no rule", remedy: FORM };
  // Without the dashes, what follows the first name may be meant as the reason.
  const unknown = (hasDashes ? rules : rules.slice(0, 1)).find((rule) => !ids.includes(rule));
  if (unknown !== undefined)
    return {
      cause: `there is no rule \`${unknown}\``,
      remedy: didYouMean(unknown, ids, "`hdltiming explain` lists the rules."),
    };
  return reason === "" ? { cause: "it gives no reason after `--`", remedy: FORM } : undefined;
}

function lineCoveredBy({ file, start, end }: Span): number {
  const { code } = partsOf(file);
  const { line, column } = file.position(start);
  if (code.slice(start - column + 1, start).trim() !== "") return line;
  const gap = code.slice(end).search(/\S/);
  if (gap < 0) return line;
  // A blank line ends the block, unless it stands inside a comment.
  const blank = [...file.text.slice(end, end + gap).matchAll(/\n[ \t]*\n/g)].some(
    ({ index }) => !partsOf(file).comments.some((other) => other.start <= end + index && end + index < other.end),
  );
  return blank ? line : file.position(end + gap).line;
}
