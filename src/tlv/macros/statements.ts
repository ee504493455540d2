// M5's statements: the lines of a `\m5` region or a code block, whose macros are written without `m5_`.
import { lineEnd } from "../../verilog/syntax/characters.js";
import { Output } from "./output.js";
import type { Processor } from "./processor.js";
import { indentationOf, indentedBlockEnd, quoteEnd, readArguments, reindent } from "./syntax.js";
import { concatenate, type Text } from "./text.js";

/** Only a statement that starts with `~` has output. */
export function runStatements(processor: Processor, text: Text, output: Output): void {
  const source = text.value;
  const statement = /\s*(?:(\/\*\*)|(\/)|(~?)(\w*)(\(?))/y;
  for (let at = 0; at < source.length;) {
    statement.lastIndex = at;
    const [, blockComment, comment, tilde, name, parenthesis] = statement.exec(source)!;
    const after = statement.lastIndex;
    if (blockComment) at = source.includes("**/", after) ? source.indexOf("**/", after) + 3 : source.length;
    else if (comment) at = source[after] === "/" ? lineEnd(source, after) : indentedBlockEnd(source, after - 1);
    else if (!parenthesis && !(tilde && name)) at = lineEnd(source, after) + 1;
    else {
      const start = after - parenthesis.length - name.length;
      at = parenthesis ? (readArguments(text, after - 1)?.end ?? source.length) : after;
      const prefix = !name ? "m5_echo" : /^m[45]_/.test(name) ? "" : "m5_";
      const call = concatenate(text.originOf(start, at), [prefix, withTextBlocks(text.slice(start, at))]);
      processor.scan(call, tilde ? output : new Output());
    }
  }
}

/** A quote that opens at the end of a line holds its lines without their common indentation. */
function withTextBlocks(text: Text): Text {
  const block = /\['\n( *)/.exec(text.value);
  const end = block ? quoteEnd(text.value, block.index) : -1;
  if (!block || end < 0 || /[[{]\n/.test(text.value.slice(0, block.index))) return text;
  const body = reindent(text.slice(block.index + 2, end - 2), indentationOf(block[1]).length, "");
  const parts = [text.slice(0, block.index + 2), body.slice(1, body.value.trimEnd().length), text.slice(end - 2)];
  return concatenate(text.originOf(0, 1), parts);
}
