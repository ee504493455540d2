// What the layout of an ASIC or FPGA project brings with it.
import { expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";

const statusOf = (sources: Record<string, string>) =>
  analyse(sources).modules.find(({ name }) => name === "top")?.status;

test("of equally near versions of a module, the one that needs no cells is used", () => {
  const version = (body: string) => `module keep (input a, output y); ${body} endmodule`;
  const sources = {
    "asic/keep.sv": version("BUF_X2 cell_0 (.A(a), .Y(y));"),
    "generic/keep.sv": version("assign y = a;"),
  };
  const top = `module top (input clk, s_valid, m_ready, output s_ready, m_valid);
    keep k (s_valid, m_valid); assign s_ready = m_ready;
  endmodule`;
  expect(statusOf({ ...sources, "rtl/top.sv": top })).toBe("analysed");
  expect(statusOf({ ...sources, "asic/top.sv": top })).toBe("partial");
});

test("a macro with several versions comes from the header that chooses among them", () => {
  const sources = {
    "lib/checks_off.svh": "`define CHECK(x)\n",
    "lib/checks_on.svh": "`define CHECK(x) assert property (x);\n",
    "rtl/top.sv": "module top (input a, output y); assign y = a; `CHECK(y == a) endmodule",
  };
  const chooser = '`ifdef SYNTHESIS\n`include "checks_off.svh"\n`else\n`include "checks_on.svh"\n`endif\n';
  expect(statusOf(sources)).toBe("partial");
  expect(statusOf({ ...sources, "lib/checks.sv": chooser })).toBe("analysed");
});

test("a .v file that is included in a module is not read by itself", () => {
  const part = { "part.v": "always @(posedge clk) y <= !y;\n" };
  expectQuiet({ ...part, "top.v": 'module top (input clk, output reg y);\n`include "part.v"\nendmodule' });
  expect(analyse(part).findings).toMatchObject([{ rule: "not-analysed", file: "part.v" }]);
});

test("pad and clock buffers are wires", () => {
  const design = `
    module top (input clk_p, clk_n, rst, m_ready, output m_valid, pin_p, pin_n);
      wire pad, clk;
      reg offer;
      IBUFGDS #(.DIFF_TERM("TRUE")) in (.I(clk_p), .IB(clk_n), .O(pad));
      BUFG tree (.I(pad), .O(clk));
      OBUFDS out (.I(!offer), .O(pin_p), .OB(m_valid));
      assign pin_n = 0;
      always @(posedge clk) offer <= !rst && !offer; // expect: valid-dropped
    endmodule`;
  expectMarked(design);
  const repaired = edited(design, "!rst && !offer", "!rst && !(offer && m_ready)");
  expectProved(repaired);
  expect(statusOf({ "top.v": edited(repaired, ".O(clk)", ".O(clk), .CE(rst)") })).toBe("partial");
});

test("a bench may assign a variable in several blocks", () => {
  const model = `
    module adc_tb (input sclk, cs_n, output reg [3:0] left);
      always @(negedge cs_n) left <= 15;
      always @(posedge sclk) left <= left - 1; // expect: multiple-drivers
    endmodule`;
  expectQuiet(model);
  expectMarked(edited(model, "adc_tb", "adc"));
});

test.each([
  "reg late; always @(posedge sclk) if ($realtime > 100) late = 1;",
  'reg loud; initial if ($test$plusargs("loud")) loud = 1;',
  "reg beat; always #5 beat = !beat;",
])("so may a model that only a simulator can run: %s", (extra) => {
  const rulesWith = (more: string) =>
    analyse(`module flash (input sclk, cs_n, output reg [3:0] left);
      always @(negedge cs_n) left <= 15;
      always @(posedge sclk) left <= left - 1;
      ${more}
    endmodule`).findings.map(({ rule }) => rule);
  expect(rulesWith(extra)).not.toContain("multiple-drivers");
  expect(rulesWith(`// synthesis translate_off\n${extra}\n// synthesis translate_on`)).toContain("multiple-drivers");
});

test("a child's pointer may be read while it offers nothing, but its payload may not", () => {
  const design = (value: string) => `
    module replies (input logic clk, rst, rsp_ready, input logic [1:0] upto, output logic rsp_valid, output logic [1:0] rsp_id);
      logic [1:0] done, other;
      assign {rsp_valid, rsp_id} = {done != upto, ${value}};
      always_ff @(posedge clk) if (rst) {done, other} <= 0; else if (rsp_valid && rsp_ready) {done, other} <= {done + 2'd1, other - 2'd1};
    endmodule
    module top (input logic clk, rst, s_valid, output logic s_ready);
      logic [1:0] sent, answered;
      logic offers;
      replies r (.clk, .rst, .upto(sent), .rsp_valid(offers), .rsp_ready(offers), .rsp_id(answered));
      always_ff @(posedge clk) sent <= rst ? 0 : sent + 2'(s_valid && s_ready);
      assign s_ready = 2'(sent + 1) != answered; // expect: outside-lifetime
    endmodule`;
  expectQuiet(design("done"));
  expectMarked(design("other"));
});

test.each(["qd", "lvl", "wm"])("rx_%s is a status and no payload", (word) => {
  expectProved(`
    module top (input logic clk, rst, rx_ready, output logic rx_valid, output logic [3:0] rx_${word});
      assign rx_valid = !rst;
      always_ff @(posedge clk) rx_${word} <= rx_${word} + 1;
    endmodule`);
});
