// Whatever an edit does to a file, the run ends with a report whose places are in that file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../support/analyse.js";

const DESIGN = `\\m4_TLV_version 1d: tl-x.org
\\TLV sum(@_at, $_out)
   @_at
      $_out[7:0] = /lane[0]$aa + /lane[$pick]>>1$aa;
\\SV
   module m(input clk, reset, go, input [7:0] x, output [7:0] y);
\\TLV
   |in
      @0
         $pick = *go;
         /lane[1:0]
            ?*go
               $aa[7:0] = *x + #lane;
      m4+sum(@1, $total)
   |out
      @++
         $ANY = /top|in>>1$ANY;
         ?$pick
            $Count[7:0] <= *reset ? 0 : $Count + $total;
         \\always_comb
            $$bb[7:0] = $Count;
         $cc[7:0] = $pick ? $bb : $RETAIN;
\\SV_plus
   assign *y = |out>>1$cc;
   endmodule
`;

const PIECES = [
  ...'$$[](){}@?|/\\*#;=\t\n"`',
  "   ",
  ">>99999999",
  "<<1",
  "$ANY",
  "[*]",
  "**t ",
  "\n\\TLV\n",
  "m4+x(",
  "['",
  "\uE000",
];
const edit = fc.record({ at: fc.nat(DESIGN.length), cut: fc.nat(6), put: fc.constantFrom("", ...PIECES) });

test("random edits neither crash the front end nor lead outside the file", () => {
  const survives = (edits: { at: number; cut: number; put: string }[]) => {
    const text = edits.reduce((was, { at, cut, put }) => was.slice(0, at) + put + was.slice(at + cut), DESIGN);
    for (const { file, line, message } of analyse({ "m.tlv": text }, { rules: { "outside-lifetime": "off" } })
      .findings) {
      expect(message).not.toMatch(/hdltiming failed|\uE000|NaN|undefined(?! macro)/);
      expect([file, line <= text.split("\n").length]).toEqual(["m.tlv", true]);
    }
  };
  expect(analyse({ "m.tlv": DESIGN }).modules).toMatchObject([{ status: "analysed" }]);
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), survives), { seed: 1, numRuns: 200 });
});
