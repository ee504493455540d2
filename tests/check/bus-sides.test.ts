import { expect, test } from "vitest";
import { analyse, edited, expectQuiet } from "../support/analyse.js";

const TWO_CLOCKS = `interface axis;
  logic tvalid, tready;
  logic [7:0] tdata;
  modport source (output tvalid, tdata, input tready);
endinterface
module once (input clk, rst, output logic valid, input ready);
  logic sent;
  always_ff @(posedge clk)
    if (rst) {sent, valid} <= 0;
    else if (!sent) {sent, valid} <= 2'b11;
    else if (ready) valid <= 0;
endmodule
module both (input a_clk, b_clk, rst, axis.source a, axis.source b);
  assign a.tdata = 1;
  assign b.tdata = 2;
  once first (a_clk, rst, a.tvalid, a.tready);
  once second (b_clk, rst, b.tvalid, b.tready);
endmodule`;

test("two ports of one interface may run on different clocks", () => {
  const both = expectQuiet(TWO_CLOCKS).modules.find(({ name }) => name === "both");
  expect(both?.channels).toEqual(["a", "b"]);
  expect(both?.checks.proved).toBeGreaterThan(0);
});

const FAR_END = `module near_end (
  input clk, rst, input s_arvalid, input [3:0] s_araddr, output s_arready,
  output logic s_rvalid, input s_rready, input [1:0] far_b_ptr_i);
  logic [1:0] taken;
  assign s_arready = 1;
  assign s_rvalid = taken != far_b_ptr_i;
  always_ff @(posedge clk) taken <= rst ? 0 : taken + 2'(s_rvalid && s_rready);
endmodule`;

test("a `b` in the middle of a name does not make an input active low", () => {
  expectQuiet(FAR_END);
  const { findings } = analyse(edited(FAR_END, "far_b_ptr_i", "far_ptr_b_i"));
  expect(findings.map(({ rule }) => rule)).toEqual(["response-unrequested"]);
});

test("an incoming valid does not take the ready of an outgoing one", () => {
  const { modules } = expectQuiet(`module relay (input valid_i, output valid_o, input ready_and_i);
  assign valid_o = valid_i;
endmodule`);
  expect(modules[0].channels).toContain("out");
  expect(modules[0].checks.proved).toBeGreaterThan(0);
});
