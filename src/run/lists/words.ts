// Splits a file list into words, as the simulators do.
import { InputError } from "../../source/input-error.js";
import { requireText } from "../../source/read-source.js";
import type { SourceFile, Span } from "../../source/source-file.js";

export interface Word {
  /** Without its quotes. Variables are still as they were written. */
  text: string;
  /** Undefined on the command line, where the shell has done the expanding. */
  at?: Span;
}

const BETWEEN_WORDS = /(?:\s|\\\n|(?:\/\/|#).*|\/\*[^]*?\*\/)*/y;
/** Within a word, `a//b` and `rtl/*.v` are paths. */
const WORD_END = /\s|$|\\\n|\/\/\s|(?<=\.s?vh?)\/[/*]|\/\*[ \t].*\*\//y;
/** The apostrophe of `8'hff` opens nothing. */
const QUOTED = /"((?:\\"|[^"\n])*)"|(?:(?<!\S)|(?<==)(?='"))'([^'\n]*)'/y;
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;

export function wordsOf(file: SourceFile): Word[] {
  const text = requireText(file);
  const words: Word[] = [];
  let at = 0;
  const match = (pattern: RegExp): RegExpExecArray | null => ((pattern.lastIndex = at), pattern.exec(text));
  const unclosed = (what: string, closer: string): InputError =>
    new InputError(`this ${what} is never closed.`, `add its \`${closer}\`.`, { file, start: at, end: at + 1 });
  for (;;) {
    at += match(BETWEEN_WORDS)![0].length;
    if (at === text.length) return words;
    if (text.startsWith("/*", at)) throw unclosed("comment", "*/");
    const start = at;
    let word = "";
    do {
      const quoted = match(QUOTED);
      if (quoted) {
        word += (quoted[1] ?? quoted[2]).replaceAll('\\"', '"');
        at += quoted[0].length;
        continue;
      }
      if (text[at] === '"') throw unclosed("quote", '"');
      // Any other backslash separates folders, as on Windows.
      if (text[at] === "\\" && /["' ]/.test(text.charAt(at + 1))) at++;
      word += text[at++];
    } while (!match(WORD_END));
    words.push({ text: word, at: { file, start, end: at } });
  }
}

/** Fills in environment variables. In Verilog text, a bare `$name` that is not set is a system function. */
export function expanded({ text, at }: Word, isVerilog = false): string {
  if (!at) return text;
  return text.replace(VARIABLE, (written, braced?: string, bracketed?: string, bare?: string) => {
    const name = braced ?? bracketed ?? bare!;
    if (Object.hasOwn(process.env, name)) return process.env[name]!;
    if (bare && isVerilog) return written;
    throw new InputError(
      `the environment variable \`${name}\` is not set.`,
      `set it as your build does (\`export ${name}=…\`), or write its value in the list.`,
      at,
    );
  });
}
