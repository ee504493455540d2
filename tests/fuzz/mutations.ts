// Seeded edits of the kinds that break parsers: cuts, copies, stray punctuation and extreme numbers.
import fc from "fast-check";

const NUMBERS = ["0", "-1", "1", "33", "65536", "4294967296", "99999999999999999999", "1e9", "1.5", "'x", "0'd0"];

export const VERILOG_PIECES = [
  ..."()[]{};,.:#@'\"`\\$*=?\n",
  ...["/*", "*/", "//", "(*", "``", '`"', "'{", "::", ".*", "+:", "[]", "[$]", "\\\n", "`define A(x) `A(x x)\n", "`A("],
  ..."`ifdef `else `endif `define `include `undef `protected module endmodule begin end generate function case for if typedef struct enum interface package import parameter genvar signed real inside default inout"
    .split(" ")
    .map((word) => ` ${word} `),
];

export const TLV_PIECES = [
  ...'$$[](){}@?|/\\*#;=\t\n"`',
  ...["   ", ">>99999999", "<<1", "<>0", "$ANY", "$RETAIN", "[*]", "**t ", "\n\\TLV\n", "\n\\SV\n", "\n\\m5\n"],
  ...["\n\\SV_plus\n", "m4+x(", "m5_", "m4_define(", "m5_var(", "m4_eval(", "['", "']", "@++", "@-1", "/top"],
];

export const YAML_PIECES = [
  ..."[]{}:,-#&*!|>?%'\"\t\n+()",
  ...["  ", ": ", "- ", "&a ", "*a", "<<: ", "null", "~", "true", "[]", "{}", '""', "!!binary ", "!!set ", "\n---\n"],
  ...["__proto__", "constructor", "toString", ".inf", ".nan", "G", "next", "stable", "free", "`A", "$bits(", "**"],
];

const place = fc.noBias(fc.nat(1 << 24));
const edit = fc.record({ kind: fc.noBias(fc.nat(7)), at: place, other: place });
export const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
type Edit = { kind: number; at: number; other: number };

export function mutated(text: string, changes: Edit[], pieces: string[]) {
  return changes.reduce((was, change) => applied(was, change, pieces), text);
}

function applied(text: string, { kind, at, other }: Edit, pieces: string[]) {
  const pick = (list: string[]) => list[other % list.length];
  const replaced = (pattern: RegExp, by: (all: string[]) => string) => {
    const found = [...text.matchAll(pattern)];
    if (found.length === 0) return text;
    const { index, 0: old } = found[at % found.length];
    return text.slice(0, index) + by(found.map(([each]) => each)) + text.slice(index + old.length);
  };
  const offset = at % (text.length + 1);
  if (kind === 0) return text.slice(0, offset) + text.slice(offset + 1 + (other % 12));
  if (kind === 1) return text.slice(0, offset) + pick(pieces) + text.slice(offset);
  if (kind === 2) return replaced(/\b\d+\b/g, () => pick(NUMBERS));
  if (kind === 3) return replaced(/.*\n/g, () => "");
  if (kind === 4) return replaced(/.*\n/g, pick);
  return replaced(/\w+/g, kind === 5 ? () => pick(pieces) : pick);
}
