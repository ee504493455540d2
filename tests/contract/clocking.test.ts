import { expect, test } from "vitest";
import { edited, expectMarked, expectProved, expectRepair } from "../support/analyse.js";
import { contractOfPorts } from "../support/bound-contract.js";

function clockingOf(inputs: string, body: string, before = "") {
  const { clocks, resets } = contractOfPorts(`input ${inputs}, m_ready, output logic m_valid`, { body, before });
  return {
    clocks: clocks.map(({ port }) => port.name),
    resets: resets.map(({ port, activeLow }) => (activeLow ? "!" : "") + port.name),
  };
}

test.each([
  [
    "asynchronous",
    "a, b",
    "always @(posedge a or negedge b) if (!b) m_valid <= 0; else m_valid <= !m_ready;",
    "a",
    "!b",
  ],
  ["synchronous", "a, b", "always @(posedge a) if (b) m_valid <= 0; else m_valid <= !m_ready;", "a", "b"],
  ["a falling edge", "a, b", "always @(negedge a) if (!b) m_valid <= 0; else m_valid <= !m_ready;", "a", "!b"],
  [
    "use beats name",
    "clk, rst",
    "always @(posedge clk) if (!rst) m_valid <= 0; else m_valid <= !m_ready;",
    "clk",
    "!rst",
  ],
  ["by name if unused", "clk, rst_ni", "always @(posedge clk) m_valid <= !m_ready;", "clk", "!rst_ni"],
  [
    "behind a clock gate",
    "clk, clk_en, rst",
    "wire gated = clk & clk_en; always @(posedge gated) if (rst) m_valid <= 0; else m_valid <= !m_ready;",
    "clk",
    "rst",
  ],
  [
    "beside a clear",
    "clk, rst, clear",
    "always @(posedge clk) if (rst || clear) m_valid <= 0; else m_valid <= !m_ready;",
    "clk",
    "rst",
  ],
])("finds clock and reset: %s", (_, inputs, body, clock, reset) => {
  expect(clockingOf(inputs, body)).toEqual({ clocks: [clock], resets: [reset] });
});

test("finds them through an instance and an inverter", () => {
  const flop = `module flop (input c, r, d, output logic q);
    always @(posedge c or posedge r) if (r) q <= 0; else q <= d;
  endmodule`;
  expect(clockingOf("a, b", "flop f (a, !b, m_ready, m_valid);", flop)).toEqual({ clocks: ["a"], resets: ["!b"] });
});

test("judges each channel on its own clock", () => {
  const source = (name: string) => `
    always_ff @(posedge ${name}_clk)
      if (rst) {${name}_valid, ${name}_data} <= 0;
      else if (!${name}_valid || ${name}_ready) {${name}_valid, ${name}_data} <= {!${name}_valid, ${name}_data + 2'd1};`;
  expectProved(`module top (input a_clk, b_clk, rst, a_ready, b_ready,
    output logic a_valid, b_valid, output logic [1:0] a_data, b_data);
    ${source("a")} ${source("b")}
  endmodule`);
});

test("a crossing must hold its word until the other clock has taken it", () => {
  const crossing = `module top (input s_clk, m_clk, rst, s_valid, m_ready, input [3:0] s_data,
    output s_ready, m_valid, output logic [3:0] m_data);
    logic sent, taken;
    logic [1:0] sent_sync, taken_sync;
    assign s_ready = sent == taken_sync[1];
    assign m_valid = taken != sent_sync[1];
    always_ff @(posedge s_clk) begin
      taken_sync <= rst ? '0 : {taken_sync[0], taken};
      sent <= !rst && sent ^ (s_valid && s_ready);
      if (s_valid) m_data <= s_data; // expect: value-unstable
    end
    always_ff @(posedge m_clk) begin
      sent_sync <= rst ? '0 : {sent_sync[0], sent};
      taken <= !rst && taken ^ (m_valid && m_ready);
    end
  endmodule`;
  expectRepair(crossing, "if (s_valid)", "if (s_valid && s_ready)");
});

test("a reset on whose edge straps are sampled is still a reset", () => {
  const body = `logic mode; always @(posedge rst_n) mode <= strap;
    always @(posedge clk) if (!rst_n) m_valid <= 0; else m_valid <= !m_ready;`;
  expect(clockingOf("clk, rst_n, strap", body)).toEqual({ clocks: ["clk"], resets: ["!rst_n"] });
});

test.each(["", ", other_clk"])("a channel behind a clock mux follows the chosen clock%s", (other) => {
  const muxed = `module top (input fast_clk, slow_clk${other}, is_fast, rst, m_ready, output logic m_valid, beat);
    wire clk = is_fast ? fast_clk : slow_clk;
    always_ff @(posedge clk) m_valid <= !rst && !m_valid; // expect: valid-dropped
    always_ff @(posedge ${other ? "other_clk" : "clk"}) beat <= !beat;
  endmodule`;
  expectRepair(muxed, "!m_valid", "!(m_valid && m_ready)");
});

test("a scan clock does not join the domains that it is muxed into", () => {
  const body = `wire a = scan_en ? scan_clk : a_clk, b = scan_en ? scan_clk : b_clk;
    logic seen; always @(posedge a) seen <= m_ready; always @(posedge b) m_valid <= seen;`;
  const { clocks } = contractOfPorts("input a_clk, b_clk, scan_clk, scan_en, m_ready, output logic m_valid", { body });
  expect(new Set(clocks.map(({ group }) => group)).size).toBe(3);
});

test.each(["clk_ungated", "free_clk", "clk_always_on"])("%s ticks with the clock that is gated from it", (free) => {
  const split = `module top (input clk, ${free}, rst, m_ready, output logic m_valid, output logic [1:0] m_data);
    always_ff @(posedge ${free}) m_valid <= !rst && !(m_valid && m_ready);
    always_ff @(posedge clk) if (!m_valid || m_ready) m_data <= m_data + 1; // expect: value-unstable
  endmodule`;
  expectProved(split);
  expectMarked(edited(split, free, "clk_bus"));
});

test("the two sides of a crossing may be told apart by `i` and `o` alone", () => {
  const body = "logic seen; always @(posedge i_clk) seen <= m_ready; always @(posedge o_clk) m_valid <= seen;";
  const { clocks } = contractOfPorts("input i_clk, o_clk, m_ready, output logic m_valid", { body });
  expect(new Set(clocks.map(({ group }) => group)).size).toBe(2);
});
