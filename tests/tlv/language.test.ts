// What TL-X forbids is found at its line, and what it allows is staged without a gap.
import { describe, expect, test } from "vitest";
import { analyse, expectMarked, expectQuiet } from "../support/analyse.js";

const PORTS = "module m #(N = 4) (input clk, reset, go, input [7:0] x, output [7:0] y);";
const file = (body: string, header = PORTS, before = "") => ({
  "m.tlv": `\\m4_TLV_version 1d: tl-x.org\n${before}\\SV\n${header}\n\\TLV${body}\n\\SV\nendmodule\n`,
});
const makerchip = (body: string) => file(body, "m4_makerchip_module");
const messages = (sources: Record<string, string>) => expectMarked(sources).findings.map(({ message }) => message);

describe("indentation", () => {
  test("a shifted block is one finding, and what follows is still checked", () => {
    const found = messages(
      file(`
   |pipe
     @1 // expect: tlv-syntax
        $aa[7:0] = *x;
        *y = $bb; // expect: tlv-early-use
      @2
         $bb[7:0] = $aa;`),
    );
    expect(found[0]).toBe("This line is indented by 5, where its level has 6.");
  });

  test.each([
    ["tabs", "\n\t|pipe // expect: tlv-syntax\n\t\t@1\n\t\t\t*y = *x;"],
    ["a statement that is too deep", "\n   $aa[7:0] = *x;\n      *y = $aa; // expect: tlv-syntax"],
    ["a stage in a stage", "\n   |pipe\n      @1\n         @2 // expect: tlv-syntax\n            *y = *x;"],
    ["no stage", "\n   |pipe\n      $aa = 1; // expect: tlv-syntax\n      $bb = 1;\n   *y = *x;"],
    ["no semicolon", "\n   $aa[7:0] = *x // expect: tlv-syntax\n   *y = $aa;"],
    ["a flush continuation", "\n   *y = *go ? *x\n   : 0; // expect: tlv-syntax"],
    ["a path from a sibling", "\n   /aa\n      $vv[7:0] = *x;\n   /bb\n      *y = /aa$vv; // expect: tlv-syntax"],
  ])("%s", (_, body) => void expectMarked(file(body)));

  test("allows impure marks, comments, continuations and \\source", () => {
    expectQuiet(
      file(`
   |pipe // a comment
 /* anywhere */
      \\source lib.tlv 3
         @0
!           $aa[7:0] = *go
             ? *x
                         : 8'd2*N;
            *y = $aa;`),
    );
  });
});

describe("staging", () => {
  test("an early use names both stages and the alignment that would do", () => {
    expect(
      messages(
        file(`
   |pipe
      @-1
         $aa[7:0] = >>1$bb + $cc; // expect: tlv-early-use
      @++
         $cc[7:0] = *x;
      @+=2
         $bb[7:0] = $aa;
         *y = $bb;`),
      ),
    ).toEqual([
      "`$bb` is assigned in @2 and `>>1$bb` in @-1 needs it in @0; did you mean `>>3$bb`?",
      "`$cc` is assigned in @0 and used in @-1; did you mean `>>1$cc`?",
    ]);
  });

  test("a condition that comes too late is reported once, at its line", () => {
    expect(
      messages(
        file(`
   |pipe
      ?$ok // expect: tlv-early-use
         @0
            $aa = 1;
            $bb = 1;
      @1
         $ok = *go;
         *y = *x;`),
      ),
    ).toEqual(["`$ok` is assigned in @1 and used in @0, as a when condition."]);
  });

  test("only pipelines of different names need an alignment", () => {
    expectMarked(
      file(`
   $reset = *reset;
   /core[1:0]
      |pipe
         @0
            $reset = /top$reset; // expect: tlv-alignment
            $aa[7:0] = *x;
            $bb[7:0] = /top/core[1 - #core]|pipe$aa;
   *y = /core[0]|pipe>>1$bb;`),
    );
  });

  test("a finding in a macro stands in its body, with the call", () => {
    const macro = "\\TLV use(@_at)\n   @_at\n      *y = $aa; // expect: tlv-early-use\n";
    const { findings } = expectMarked(
      file("\n   |pipe\n      m4+use(@0)\n      @1\n         $aa[7:0] = *x;", PORTS, macro),
    );
    expect(findings[0].related.map(({ line }) => line)).toEqual([11, 9]);
  });
});

describe("assignments", () => {
  test("two of one name collide, unless they take other bits, fields or replicas", () => {
    expectMarked(file("\n   $aa[7:0] = *x;\n   $aa[3:0] = 0; // expect: multiple-drivers\n   *y = $aa;"));
    expectQuiet(
      file(
        `
   $aa[7:4] = *x[3:0];
   $aa[3:0] = *x[7:4];
   **pair_t $pair.low = $aa[3:0];
   $pair.high = $aa[7:4];
   /lane[N-1:0]
   /lane[{0:0}]
      $sum[7:0] = /top$pair;
   /lane[{N-1:1}]
      $sum[7:0] = /lane[#lane - 1]$sum + lane;
   \\always_comb
      $$cc[7:0] = 0;
      if (*go) $$cc[7:0] = /lane[N-1]$sum;
      else $cc = 1;
   *y = $cc;`,
        `typedef struct packed { logic [3:0] high, low; } pair_t;\n${PORTS}`,
      ),
    );
  });

  test("an unassigned signal is an error behind ports, and stimulus under Makerchip unless it looks misspelt", () => {
    expectMarked(file("\n   *y = $aa; // expect: undriven"));
    const { findings } = expectMarked(
      makerchip(`
   $is_beq = $rand1[3] && $value1 && $data_i;
   {$value2, $data_o} = 0;
   *passed = $is_beg; // expect: undriven`),
    );
    expect(findings).toMatchObject([{ level: "warning", subject: "$is_beg" }]);
  });

  test("$ANY pulls each name that is used, through scopes", () => {
    const pulled = (name: string) =>
      file(`
   |aa
      @0
         $value[7:0] = *x;
   |bb
      @0
         $ANY = /top|aa<>0$ANY; ${name === "value" ? "" : "// expect: undriven"}
   |cc
      @0
         $ANY = *go ? /top|bb>>1$ANY : >>1$ANY;
         *y = $${name};`);
    expectQuiet(pulled("value"));
    expectMarked(pulled("other"));
  });
});

test("Makerchip's verdicts may be left out, and its counter read from anywhere", () => {
  expectQuiet(makerchip("\n   $aa = (*cyc_cnt[3:0] == 0);"));
  expectQuiet(file("\n   *y = *top.cyc_cnt > 40;"));
  expectQuiet(file("\n   *y = *x;", `${PORTS}\nwire [7:0] copy = m.x;`));
});

describe("what is not understood", () => {
  const outcome = (sources: Record<string, string>) => {
    const { findings, modules } = analyse(sources);
    return [
      findings.map(({ rule, line }) => `${rule}:${line}`),
      modules.map(({ name, status }) => `${name} ${status}`),
    ];
  };

  test("an unknown macro may assign in its scope, and nowhere else", () => {
    expect(
      outcome(
        file("\n   |aa\n      m4+mystery(@1)\n      @1\n         *y = $vv;\n   |bb\n      @1\n         $ww = $vv;"),
      ),
    ).toEqual([["not-analysed:6", "undriven:11"], ["m partial"]]);
  });

  test("an unknown stage is never guessed", () => {
    expect(
      outcome(
        file(
          "\n   |aa\n      @M4_LATE\n         $vv[7:0] = $ww;\n      @1\n         $ww[7:0] = $vv;\n         *y = $ww;",
        ),
      ),
    ).toEqual([["not-analysed:6"], ["m partial"]]);
  });

  test("a statement that is no Verilog costs only itself", () => {
    expect(outcome(file("\n   $aa[7:0] = *x + ;\n   *y = $aa;\n   $bb = !$bb;\n   *y[0] = $cc;"))[0]).toEqual(
      expect.arrayContaining(["not-analysed:5", "undriven:8"]),
    );
  });

  test("an earlier version is named, and skipped", () => {
    expect(outcome({ "old.tlv": "\\TLV_version 1a: tl-x.org\n\\SV\nmodule m(input a);\nendmodule\n" })).toEqual([
      ["not-analysed:1"],
      ["old.tlv skipped"],
    ]);
  });

  test("a macro that nothing calls is checked for what no caller could change", () => {
    const { modules } = expectMarked({
      "lib.tlv": `\\m4_TLV_version 1d: tl-x.org
\\TLV late(@_st, |_other, $_in)
   @1
      $aa = $bb && $_in && $given; // expect: tlv-early-use
      $cc = /top|_other$dd && *enable[WIDTH];
   @2
      $bb = 1;
   @_st
      $ee = $bb;
`,
    });
    expect(modules).toMatchObject([{ name: "late()", status: "analysed" }]);
  });
});
