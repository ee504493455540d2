// The branches of conditional directives that the defines leave out, and what they would hold.
import type { SourceFile } from "../../source/source-file.js";
import { once } from "../../util/once.js";
import type { ExcludedBranch, Item, Statement } from "./ast.js";
import type { Branch } from "./conditionals.js";
import { Cursor, ParseFailure } from "./cursor.js";
import { parseItem } from "./items.js";
import { preprocess, type PreprocessorHost } from "./preprocessor.js";
import { parseStatementsUntil } from "./statements.js";
import type { Token } from "./tokens.js";

/** Gives the branches between two of a file's tokens. One more reading, when it is asked for, serves them all. */
export function excludedBranches(
  file: SourceFile,
  host: PreprocessorHost,
  branches: readonly Branch[],
): (first: number, end: number) => ExcludedBranch[] {
  const whole = once(() => preprocess(file, { ...host, takesEveryBranch: true }));
  const bodyOf = (offset: number): ReturnType<ExcludedBranch["body"]> => {
    const { tokens, branches: taken } = whole();
    const branch = taken.find(({ span }) => span.start === offset);
    return branch && parseFragment([...tokens.slice(branch.first, branch.end), ...tokens.slice(-1)]);
  };
  return (first, end) =>
    branches
      .filter((branch) => !branch.isTaken && branch.first > first && branch.first < end)
      .map(({ span, condition }) => ({ span: { ...span }, condition, body: () => bodyOf(span.start) }));
}

function parseFragment(tokens: Token[]): (Item | Statement)[] | undefined {
  for (const parse of [parseItems, parseStatements])
    try {
      return parse(new Cursor(tokens));
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
    }
  return undefined;
}

function parseItems(cursor: Cursor): Item[] {
  const items: Item[] = [];
  while (!cursor.at("<end>")) parseItem(cursor, items, true);
  return items;
}

function parseStatements(cursor: Cursor): Statement[] {
  return parseStatementsUntil(cursor, "<end>");
}
