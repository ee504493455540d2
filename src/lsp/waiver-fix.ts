// The quick fix: a waiver on a line of its own, above the line that is blamed.
import type { CodeAction, Diagnostic, Range } from "vscode-languageserver";
import { grouped } from "../util/lists.js";
import { isContractFile, isTlvFile } from "../check/file-kinds.js";
import { Waivers } from "../check/waivers.js";
import { SourceFile } from "../source/source-file.js";
import type { Blamed } from "./diagnostics.js";
import type { OpenBuffer } from "./messages.js";

/** A waiver with no reason waives nothing. This one is easy to search for, and to see in a review. */
const REASON = "TODO: say why this is safe";

/** One for each rule and line in `range`. */
export function waiverFixes({ uri, file, text }: OpenBuffer, shown: readonly Diagnostic[], range: Range): CodeAction[] {
  const lines = text.split(/\r\n?|\n/);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const fitting = shown.filter(({ range: { start }, data }) => {
    const isUnchanged = data !== undefined && (data as Blamed).line === lines[start.line]?.replace(/^\uFEFF/, "");
    return isUnchanged && range.start.line <= start.line && start.line <= range.end.line;
  });
  return [...grouped(fitting, ({ code, range: { start } }) => `${code} ${start.line}`).values()].flatMap(
    (diagnostics) => {
      const rule = String(diagnostics[0].code);
      const { line } = diagnostics[0].range.start;
      const waiver = waiverAbove(file, lines, line, rule);
      if (waiver === undefined) return [];
      const at = { line, character: 0 };
      return {
        title: `Waive ${rule} on line ${line + 1}`,
        kind: "quickfix",
        diagnostics,
        edit: { changes: { [uri]: [{ range: { start: at, end: at }, newText: waiver + lineEnd }] } },
      };
    },
  );
}

/** Undefined where a new line would change the code, or would not cover the finding. */
function waiverAbove(path: string, lines: readonly string[], line: number, rule: string): string | undefined {
  const isTlv = isTlvFile(path);
  // TL-Verilog's format line must stay the first, and a comment would end a continued macro or string.
  if (line === 0 ? isTlv : lines[line - 1].endsWith("\\")) return undefined;
  // In TL-Verilog, a `!` in the first column counts as indentation.
  const indent = (isTlv ? /^!?[ \t]*/ : /^[ \t]*/).exec(lines[line])![0].replace("!", " ");
  const waiver = `${indent}${isContractFile(path) ? "#" : "//"} hdltiming: allow ${rule} -- ${REASON}`;
  const before = [...lines.slice(0, line), waiver, ""].join("\n");
  const file = new SourceFile(path, before + lines.slice(line).join("\n"));
  return new Waivers().apply([rule], { file, start: before.length, end: before.length }) && waiver;
}
