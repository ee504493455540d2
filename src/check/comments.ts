// Tells a file's comments from its code, for waivers and for the identity of a statement.
import type { SourceFile, Span } from "../source/source-file.js";
import { isContractFile } from "./file-kinds.js";

/** Strings and escaped names are matched too, so that nothing inside them is taken for a comment. */
const HDL = /(\/\/.*|\/\*[^]*?(?:\*\/|$))|"""[^]*?"""|"(?:\\[^]|[^"\\\n])*"|\\[\w$]\S*/g;
/** For a scan that needs no places. */
export const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** In YAML a quote opens a string only where a value starts. */
const YAML = /((?<!\S)#.*)|(?<=(?:^|[:,[{-])[ \t]*)(?:"(?:\\[^]|[^"\\])*"|'(?:''|[^'])*')/gm;

interface Parts {
  comments: Span[];
  /** The text with spaces in place of its comments, so that offsets and lines hold. */
  code: string;
}

const known = new WeakMap<SourceFile, Parts>();

export function partsOf(file: SourceFile): Parts {
  let parts = known.get(file);
  if (parts) return parts;
  const comments: Span[] = [];
  const pattern = isContractFile(file.path) ? YAML : HDL;
  const code = file.text.replace(pattern, (text, comment: string | undefined, start: number) => {
    if (comment === undefined) return text;
    comments.push({ file, start, end: start + text.length });
    return text.replace(/[^\n]/g, " ");
  });
  known.set(file, (parts = { comments, code }));
  return parts;
}

/** What is left of a span however it is laid out. */
export function bareTextOf({ file, start, end }: Span): string {
  return partsOf(file).code.slice(start, end).replace(/\s/g, "");
}
