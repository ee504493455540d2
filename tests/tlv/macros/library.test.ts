import { describe, expect, it } from "vitest";
import { textOf } from "../../../src/source/source-file.js";
import { expand, FORMAT, linesOf, logic } from "./support.js";

const include = (path) => `   m4_include_lib(['https://example.com/${path}'])`;
const textAfter = (...lines) => expand(lines).design.text;

describe("the described libraries", () => {
  it("reads the workshop's registers one stage after the write, and blames the call", () => {
    const { design } = expand(["\\TLV", "   |cpu", "      m4+rf(@2, @3)"]);
    const at = design.text.indexOf(">>2$value");
    const origin = design.originOf(at, at + 9);
    expect([textOf(origin.span), origin.isShipped]).toEqual(["m4+rf(@2, @3)", true]);
  });

  it("chooses among equal names by the number of arguments", () => {
    expect(logic("m4+dmem(32, 8, $reset, $ad, $we, $wd, $re, $$data)").at(-1)).toMatch(/^\$data\[8-1:0\] = \(\$re\)/);
    expect(logic("m4+dmem(1, 2, 3)")).toEqual(["?"]);
  });

  it("lets the file's own macro win, but not a library's copy", () => {
    const own = ["\\TLV dmem(@_s)", "   $mine = 1;"];
    const call = ["\\TLV", "   m4+dmem(@1)"];
    expect(textAfter(...own, ...call)).toContain("$mine");
    const copy = { "risc-v_shell_lib.tlv": FORMAT + own.join("\n") };
    expect(expand(["\\SV", include("risc-v_shell_lib.tlv"), ...call], copy).design.text).toContain("$dmem_rd_data");
  });

  it("counts instructions, and declares the program for a design that reads it", () => {
    const program = ["   m4_asm(ADD, r1, r0, r0)", "   m4_asm(SW, r0, r1, 100)"];
    const text = textAfter("\\TLV", ...program, "   $a = *instrs\\[M4_NUM_INSTRS - 1\\];");
    expect(text).toContain("wire [1:0][31:0] instrs");
    expect(text).toContain("[2 - 1");
  });

  it("follows the Tiny Tapeout edition's program and sizes", () => {
    const text = textAfter(
      "\\m5",
      "   TLV_fn(riscv_sum_prog, {",
      "      ~assemble(['",
      "         # A comment (with a label:",
      "         loop:",
      "            ADD x1, x0, x0",
      "            BLT x1, x2, loop  # again",
      "      '])",
      "   })",
      "\\SV",
      include("mest-course/risc-v_shell_lib.tlv"),
      "\\TLV",
      "   m5+riscv_sum_prog()",
      "   |cpu",
      "      m4+imem(@1)",
      "      m4+rf(@1, @1)",
    );
    expect(text).toContain("/imem[1:0]");
    expect(text).toContain("/xreg[15:0]");
  });

  it("reaches a design through the board", () => {
    const lines = [
      "\\TLV mine(/_in)",
      "   $a = /_in$b;",
      "\\TLV",
      "   m5_if(1, ['m5+board(/top, /fpga, 7, $, , mine)'])",
    ];
    expect(linesOf(expand(lines).design)).toEqual(["\\TLV", "   /fpga_pins", "      /fpga", "         $a = /fpga$b;"]);
  });

  it("makes a heartbeat that restarts on its own pulse", () => {
    expect(logic("m4+fpga_heartbeat($beat, 1, 50)")[0]).toContain(">>1$beat");
  });

  it("frees only the switches that the design does not drive", () => {
    const text = textAfter("\\SV", "   m4_lab()", "\\TLV", "   *slideswitch = 1;");
    expect(text).toContain("assign push =");
    expect(text).not.toContain("assign slideswitch");
  });

  it("rewrites the course's program memory", () => {
    expect(logic("`READONLY_MEM($pc, $$instr[31:0]);")[0]).toMatch(/^\$instr\[31:0\] = \\\$hdltiming_unknown/);
  });
});

describe("Makerchip", () => {
  it.each([
    ["m5_makerchip_module", "top"],
    ["m4_top_module_def(bank)", "bank"],
    ["module top(input clk, input reset, input [31:0] cyc_cnt, output passed, output failed);", "top"],
    ["module top(input clk, input reset, output passed);", undefined],
  ])("knows whether %s is its header", (header, name) => {
    expect(expand(["\\SV", header]).makerchipModule).toBe(name);
  });

  it("supplies its Verilog files, unless the repository has them", () => {
    const lines = ["\\SV", '`include "sp_default.vh"', '`include "sqrt32.v";'];
    expect(linesOf(expand(lines).design)).toEqual(["\\SV", expect.stringMatching(/^function .* sqrt\(/)]);
    expect(linesOf(expand(lines, { "sqrt32.v": "" }).design)).toEqual(["\\SV", lines[2]]);
  });

  it("supplies its random source", () => {
    expect(textAfter("\\SV", "m4_makerchip_module", "wire a = RW_rand_vect[0];")).toContain(
      "wire [319:0] RW_rand_vect",
    );
    const pasted = "pseudo_rand #(.WIDTH(257)) pseudo_rand (clk, reset, raw[256:0]);";
    expect(textAfter("\\SV", pasted)).toContain("assign raw[256:0] = $hdltiming_free();");
  });
});
