import { SourceFile } from "../../../src/source/source-file.js";
import { UNKNOWN_MARK } from "../../../src/tlv/expansion.js";
import { expandFile } from "../../../src/tlv/macros/expand.js";

export const FORMAT = "\\m5_TLV_version 1d: tl-x.org\n";

export function expandText(text, files = {}) {
  const findInclude = (name) => (Object.hasOwn(files, name) ? new SourceFile(name, files[name]) : undefined);
  return expandFile(new SourceFile("design.tlv", text), { findInclude });
}

export function expand(lines, files = {}) {
  return expandText(FORMAT + lines.join("\n") + "\n", files);
}

/** The lines that are not blank, with `?` for each unknown. */
export function linesOf(expansion) {
  const marks = new RegExp(`${UNKNOWN_MARK}\\d+${UNKNOWN_MARK}`, "g");
  return expansion.text.replace(marks, "?").split("\n").filter(Boolean);
}

/** What the lines of one `\TLV` region become, without their first level. */
export function logic(...lines) {
  const { design } = expand(["\\TLV", ...lines.map((line) => `   ${line}`)]);
  return linesOf(design)
    .slice(1)
    .map((line) => line.slice(3));
}
