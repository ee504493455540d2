// Removes what is no logic: comments, and the JavaScript of `\viz` blocks.
import { lineEnd } from "../../verilog/syntax/characters.js";
import { blockCommentEnd, indentedBlockEnd } from "./syntax.js";
import { type Text, TextBuilder } from "./text.js";

export function withoutViz(text: Text): Text {
  const source = text.value;
  const result = new TextBuilder();
  let done = 0;
  for (const { index } of source.matchAll(/^!?[ \t]*\\viz\w*/gm)) {
    if (index < done) continue;
    result.add(text, done, index);
    done = index + vizLength(source.slice(index, indentedBlockEnd(source, index)));
  }
  return done === 0 ? text : result.add(text, done).build();
}

/** The quote or comment that holds a block may close on one of the block's own lines. */
function vizLength(block: string): number {
  let quotes = 0;
  let isInComment = false;
  for (const { 0: token, index } of block.matchAll(/\['|'\]|\/\*|\*\//g)) {
    if (token === "['") quotes++;
    else if (token === "/*") isInComment = true;
    else if (token === "*/") {
      if (!isInComment && block.slice(index + 2, lineEnd(block, index)).trim() === "") return index;
      isInComment = false;
    } else if (quotes > 0) quotes--;
    else if (/^'\]\s*(?:\)+\s*$|,\s*(?:\['|$))/.test(block.slice(index))) return index;
  }
  return block.length;
}

const PRAGMA = /^\/[/*]\s*(?:synopsys|synthesis|pragma|cadence)\s+translate_o(?:n|ff)\b/;

/** Code after a comment keeps its column. Pragmas stay in `\SV` regions, where they hide code from synthesis. */
export function withoutComments(text: Text): Text {
  const source = text.value;
  const tokens = /^\\(?:SV_plus|SV|TLV)\b|"(?:[^"\\\n]|\\.)*"|\/\/|\/\*/gm;
  const result = new TextBuilder();
  let isVerilog = true;
  let mayClose = true;
  let done = 0;
  for (let match; (match = tokens.exec(source));) {
    const { 0: token, index } = match;
    if (token[0] === "\\") isVerilog = token === "\\SV";
    if (token[0] !== "/" || (token === "/*" && !mayClose)) continue;
    const end = token === "//" ? lineEnd(source, index) : blockCommentEnd(source, index);
    if (end < 0) {
      mayClose = false;
      continue;
    }
    tokens.lastIndex = end;
    const comment = source.slice(index, end);
    if (isVerilog && PRAGMA.test(comment)) continue;
    result.add(text, done, index);
    done = end;
    if (token === "//") continue;
    const lines = comment.split("\n");
    const blanks = "\n".repeat(lines.length - 1) + " ".repeat(lines[lines.length - 1].length);
    result.write(blanks, text.originOf(index, end));
  }
  return result.add(text, done).build();
}
