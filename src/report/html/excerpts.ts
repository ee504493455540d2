import type { Location } from "../../check/result.js";
import type { FileTree } from "../../source/file-tree.js";
import { shortened } from "../printable.js";
import type { Excerpt } from "./page-data.js";

const LINES_ABOVE = 3;
const LINES_BELOW = 2;
/** Generated netlists have lines of thousands of characters. */
const MOST_CHARACTERS = 200;

export function excerptOf({ file, line, column, endColumn, source }: Location): Excerpt {
  const before = source.slice(0, column - 1);
  return {
    file,
    line,
    column,
    parts: [
      before.length > MOST_CHARACTERS ? `…${before.slice(-MOST_CHARACTERS)}` : before,
      shortened(source.slice(column - 1, endColumn - 1), MOST_CHARACTERS),
      shortened(source.slice(endColumn - 1), MOST_CHARACTERS),
    ],
  };
}

/** The lines around a location, unless its file has changed there since the check. */
export function surroundingsOf(at: Location, tree: FileTree | undefined): Pick<Excerpt, "above" | "below"> {
  const file = tree?.read(at.file);
  if (!file) return {};
  const last = file.position(Math.max(0, file.text.length - 1)).line;
  if (at.line > last || file.lineText(at.line) !== at.source) return {};
  const lines = (from: number, to: number): string[] =>
    Array.from({ length: to - from + 1 }, (_, index) => shortened(file.lineText(from + index), MOST_CHARACTERS));
  return {
    above: lines(Math.max(1, at.line - LINES_ABOVE), at.line - 1),
    below: lines(at.line + 1, Math.min(last, at.line + LINES_BELOW)),
  };
}
