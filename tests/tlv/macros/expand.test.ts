import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { textOf } from "../../../src/source/source-file.js";
import { expand, expandText, FORMAT, linesOf, logic } from "./support.js";

describe("text macros", () => {
  it.each([
    ["m4_define(M4_N, 3)m4_define(M4_N, 4)>>M4_N$aa", ">>4$aa"],
    ["m4_def(n, 2, K, 5)m4_n M4_K'b0", "2 5'b0"],
    ["m4_define(['PLAIN'], 7)PLAIN PLAINER", "7 PLAINER"],
    ["m4_pushdef(['m4_x'], 1)m4_pushdef(['m4_x'], 2)m4_x m4_popdef(['m4_x'])m4_x", "2 1"],
    ["m5_var(n, 1)m5_set(n, m5_calc(m5_n + 2 ** 3 * 2))m5_increment(n)$a['']m5_n", "$a18"],
    ["m5_macro(add, ['$1 + $2'])m5_add($a, f($b, $c))", "$a + f($b, $c)"],
    ["m4_define_hier(['M4_ROW'], 6, 1)/M4_ROW_HIER M4_ROW_CNT M4_ROW_INDEX_RANGE", "/row[5:1] 5 2:0"],
    ["m4_ifelse(a, b, 1, c, c, 2, 3) m5_if(0, 1, 2) m5_if_neq(a, b, ['8'b0'])", "2 2 8'b0"],
    ["m5_if_defined_as(MAKERCHIP, 1, yes, no) m4_ifelse(M4_MAKERCHIP, 1, yes, no)", "no no"],
    ["m4_forloop(['m4_i'], 1, 4, ['m4_i;'])", "1;2;3;"],
    [">>m4_align(@1 >> 1, @4)$a", ">>-2$a"],
    ["m4_argn(2, m4_shift(a, b, c))", "c"],
    ["$a = $b['0] + 1'b0; // m4+rf( ['", "$a = $b['0] + 1'b0;"],
    ["$m4_valid = 1;", "$m4_valid = 1;"],
  ])("expands %s", (written, expected) => {
    expect(logic(written)).toEqual([expected]);
  });

  it("runs the statements of an \\m5 region, with functions and code blocks", () => {
    const { design } = expand([
      "\\m5",
      "   / var(width, 1) is a comment (",
      "   var(width, 8)  /// so is this",
      "   fn(top_bit, Bits, {",
      "      if(m5_Bits > 4, [",
      "         ~calc(m5_Bits - 1)",
      "      ])",
      "      ~if(m5_Bits > 4, ['m5_calc(m5_Bits - 1)'])",
      "      ~else([",
      "         ~(3)",
      "      ])",
      "   })",
      "\\TLV",
      "   $a[m5_top_bit(m5_width):m5_top_bit(2)] = 0;",
    ]);
    expect(linesOf(design)).toEqual(["\\TLV", "   $a[7:3] = 0;"]);
  });
});

describe("comments", () => {
  it("keeps the columns of code, and the user's mistakes", () => {
    const { design } = expand(["\\TLV", "/**/$a = 1;", "!  $b = *b;", "\t$c = 1; /* x", " y */ $d = 1;"]);
    expect(linesOf(design)).toEqual(["\\TLV", "    $a = 1;", "   $b = *b;", "\t$c = 1;", "      $d = 1;"]);
  });

  it("removes a comment that macros build, but no pragma or string", () => {
    const kept = ["// synopsys translate_off", '$display("a // b");'];
    const { design } = expand(["\\SV", "m5_if(1, ['/']['*'])", "m4_lost", "m5_if(1, ['*']['/'])", ...kept]);
    expect(linesOf(design)).toEqual(["\\SV", ...kept]);
    expect(design.unknowns).toEqual([]);
  });

  it("skips JavaScript", () => {
    expect(logic("\\viz_js", "   a['x' + (m4_no", "", "   b: 1", "$a = 1;")).toEqual(["$a = 1;"]);
  });
});

describe("\\TLV macros", () => {
  const nested = [
    "\\TLV inner($_out, _value)",
    "   $_out = _value + $_outer;",
    "\\TLV outer(@_at, $_in)",
    "   @_at",
    "      m5+inner($sum, $_in)",
    "\\TLV",
    "   |pipe",
    "      m5+outer(@2,",
    "               >>1$aa)",
  ];

  it("indents bodies to their calls, and replaces whole parameters", () => {
    const { design, uncalled } = expand(nested);
    expect(linesOf(design)).toEqual(["\\TLV", "   |pipe", "      @2", "         $sum = >>1$aa + $_outer;"]);
    expect(uncalled).toEqual([]);
  });

  it("knows where each part was written, and through which calls", () => {
    const { design } = expand(nested);
    const originOf = (part) => design.originOf(design.text.indexOf(part), design.text.indexOf(part) + part.length);
    for (const part of [">>1$aa", "$sum", "$_outer"]) expect(textOf(originOf(part).span)).toBe(part);
    expect(originOf("$_outer").calls.map((call) => textOf(call).slice(0, 8))).toEqual(["m5+outer", "m5+inner"]);
  });

  it("takes indented blocks as arguments", () => {
    const lines = ["m5+ifelse(1, 2,", "   \\TLV", "      $a = 1;", "   ,", "   \\TLV", "      $b = f(1, 2);", "   )"];
    expect(logic(...lines)).toEqual(["$b = f(1, 2);"]);
  });

  it("repeats a block, and gives its counter the prefix", () => {
    expect(logic("m5+forloop(lane, 0, 2,", "   \\TLV", "      /lane['']m4_lane", "   )")).toEqual(["/lane0", "/lane1"]);
  });

  it("expands what nothing calls with stand-ins that are no gap", () => {
    const { uncalled } = expand(["\\TLV spare(|_p, @_s, $_x)", "   |_p", "      @_s", "         $_x = m5_calc(@_s);"]);
    expect(linesOf(uncalled[0].body)).toEqual(["\\TLV", "   |arg_p", "      @?", "         $arg_x = ?;"]);
    expect(uncalled[0].body.unknowns.map((unknown) => unknown.cause)).toEqual([undefined, undefined]);
  });

  it("reads only the definitions of an included library, also by its URL", () => {
    const library = `${FORMAT}\\m5\n   var(n, 3)\n\\TLV one()\n   $a = m5_n;\n\\TLV\n   $demo = 1;\n`;
    const lines = ["\\SV", "m4_include_lib(https://example.com/me/repo/main/lib/a.tlv)", "\\TLV", "   m5+one()"];
    const { design } = expand(lines, { "lib/a.tlv": library });
    expect(linesOf(design)).toEqual(["\\SV", "\\TLV", "   $a = 3;"]);
  });
});

describe("unknowns", () => {
  it("marks block calls apart from inline ones", () => {
    const { design } = expand(["\\TLV", "   m4+flow(/top, |in)", "   m4_thing($x)", "   $a =", "      m4_value"]);
    expect(design.unknowns.map(({ cause, blockArguments }) => [cause, blockArguments])).toEqual([
      ["the macro `m4+flow` is not known", "/top, |in"],
      ["the macro `m4_thing` is not known", "$x"],
      ["the macro `m4_value` is not known", undefined],
    ]);
  });

  it("takes no arm of an unknown condition, and forgets what the arms define", () => {
    expect(logic("m5_var(n, 1)", "m5_if(m5_who, ['m5_set(n, 2)$a = 1;'])", "@m5_n")).toEqual(["?", "@?"]);
  });

  it("does not guess at what an unread library defines", () => {
    const include = "m4_include_lib(['https://example.com/mine.tlv'])";
    expect(logic(include, "m5_default_var(n, 1)", "@m5_n", "m4+rf(@1, @2)")).toEqual(["@?", "?"]);
    expect(logic(include)).toEqual([]);
  });

  it("runs no command", () => {
    const { design } = expand(["\\TLV", "   $a = m4_esyscmd(echo 1);"]);
    expect(design.unknowns[0].cause).toContain("would run a command");
  });
});

describe("bad input", () => {
  it.each([
    ["m4_define(['m4_a'], ['m4_a'])m4_a", "nests more than 250 calls deep"],
    ["m4_define(['m4_a'], ['m4_a($1$1)'])m4_a(x)", "more than 200000 pieces"],
    ["m5_macro(a, ['m5_if($1, ['m5_a(m5_decr($1))m5_a(m5_decr($1))'])'])m5_a(40)", "more than 20000 calls"],
    ["m5_repeat(2000000000, [''])", "more than 20000 calls"],
    ["m4+rf(@1, ", "never closed"],
    ["m5_calc(1 / 0)", "cannot compute"],
  ])("loses only the call in %s", (written, cause) => {
    const { design } = expand(["\\TLV", `   ${written}`, "   $a = 1;"]);
    expect(linesOf(design)).toEqual(["\\TLV", "   ?", "   $a = 1;"]);
    expect(design.unknowns[0].cause).toContain(cause);
  });

  it("refuses a file that reaches the limits again and again", () => {
    expect(expand(["\\TLV", ...Array(9).fill("   m5_repeat(99999, x)")]).failure?.cause).toContain("come to an end");
  });

  it("needs the format line of version 1d, which may follow blank lines", () => {
    expect(expandText("").failure?.cause).toContain("format line");
    expect(expandText("\\TLV_version 1b: tl-x.org\n").failure?.cause).toContain("1b");
    expect(expandText(`\uFEFF\n\n${FORMAT}\\TLV\n`).failure).toBeUndefined();
  });

  it("never throws, and places all that it makes within a file", () => {
    const words =
      String.raw`[' '] ( ) , { } [ ] ~ // /* */ " $1 $@ a 1 @1 m4+a m4+ m4+rf m4_a m5_ m4_define( m5_var( m5_if(
      m5_fn( m5_calc( m4_define_hier( m4_include( m5_else( m4_dnl \TLV \viz_js m5_\ constructor`.split(/\s+/);
    const breaks = [" ", "\n", "\n   ", "\n      ", "\n\\TLV\n", "\n\\TLV a(", "\n\\m5\n", "\n\\SV\n", "\uE000"];
    const parts = fc.array(fc.constantFrom(...words, ...breaks), { maxLength: 40, size: "max" });
    fc.assert(
      fc.property(parts, (list) => {
        const { design } = expandText(FORMAT + list.join(""));
        for (let at = 0; at < design.text.length; at++) {
          const { file, start, end } = design.originOf(at, at + 3 > design.text.length ? at + 1 : at + 3).span;
          if (!(start >= 0 && start <= end && end <= file.text.length)) return false;
        }
        return true;
      }),
      { numRuns: 3000, seed: 1 },
    );
  });
});
