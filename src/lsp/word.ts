// The name under the cursor.
import { partsOf } from "../check/comments.js";
import type { Repository } from "../check/repository.js";
import type { SourceFile, Span } from "../source/source-file.js";
import type { Definition } from "../verilog/syntax/ast.js";

/** A name with its members. Strings, numbers, macros and system names are matched too, so as to be passed over. */
const TOKEN = /"(?:\\.|[^"\\])*"|['`$\d][\w$]*|\\(\S+)|(\.\s*)?([A-Za-z_][\w$]*(?:\.[A-Za-z_][\w$]*)*)/g;

export interface Word {
  span: Span;
  /** Up to the member under the cursor, as in `req.addr`. */
  name: string;
  /** It follows a dot, so it is none of this module's own. */
  isForeign: boolean;
}

export function wordAt(file: SourceFile, offset: number): Word | undefined {
  const { line, column } = file.position(offset);
  const lineStart = offset - column + 1;
  const text = partsOf(file).code.slice(lineStart, lineStart + file.lineText(line).length);
  const token = [...text.matchAll(TOKEN)].find(
    (match) => match.index < column && column <= match.index + match[0].length,
  );
  if (!token) return undefined;
  const [whole, escaped, dot, path] = token as (string | undefined)[];
  const start = lineStart + token.index + (dot?.length ?? 0);
  if (escaped)
    return {
      span: { file, start, end: start + whole!.length },
      name: escaped,
      isForeign: text[token.index - 1] === ".",
    };
  if (!path) return undefined;
  const end = path.indexOf(".", Math.max(0, offset - start));
  const name = end < 0 ? path : path.slice(0, end);
  return { span: { file, start, end: start + name.length }, name, isForeign: dot !== undefined };
}

/** The module around a word, if it could be read. */
export function moduleAround({ library }: Repository, { file, start }: Span): Definition | undefined {
  const definition = library
    .parse(file.path)
    .definitions.findLast(({ span }) => span.file === file && span.start <= start);
  return definition?.kind === "module" && !definition.problem ? definition : undefined;
}

/** Whether one name is the other, or a member or a slice of it. */
export function isRelated(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return long.startsWith(short) && !/[\w$]/.test(long.charAt(short.length));
}
