// A parent answers for what its children assume.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";

const COUNT = "logic [3:0] n; always_ff @(posedge clk) n <= rst ? '0 : n + 4'd1;";
const contract = (text: string) => `version: 1\nmodules:\n  ${text}\n`;

describe("a demand on a child's inputs", () => {
  const WRAPPERS = {
    wires: "counter i (.*);",
    gates: "counter i (.*, .inc(inc && en), .dec(dec && en));",
    registers: `logic up, down;
      always_ff @(posedge clk) {up, down} <= rst ? '0 : {inc, dec};
      counter i (.*, .inc(up), .dec(down));`,
  };
  const design = (wrapper: string, assertion: string) => `
    module counter (input logic clk, rst, inc, dec, output logic [3:0] q);
      always_ff @(posedge clk) q <= rst ? '0 : inc ? q + 1 : dec ? q - 1 : q;
      ${assertion}
    endmodule
    module wrapper (input logic clk, rst, en, inc, dec, output logic [3:0] q);
      ${wrapper}
    endmodule
    module top (input logic clk, rst, output logic [3:0] q);
      ${COUNT}
      wrapper u (.*, .en(1'b1), .inc(n[0]), .dec(n[2])); // expect: assumption-broken
    endmodule`;
  const FORMS = {
    error: (wrapper: string) => ({
      "top.sv": design(wrapper, ""),
      "top.timing.yaml": contract(`counter: { assume: ["!(inc && dec)"] }`),
    }),
    warning: (wrapper: string) => ({
      "top.sv": design(wrapper, "assert property (@(posedge clk) disable iff (rst) !(inc && dec));"),
    }),
  };

  describe.each(Object.entries(WRAPPERS))("behind a wrapper's %s", (_, wrapper) => {
    test.each(Object.entries(FORMS))("gives one %s, where the real drivers are", (level, form) => {
      const files = form(wrapper);
      expect(expectMarked(files).findings.map((finding) => finding.level)).toEqual([level]);
      const { modules } = expectProved({ ...files, "top.sv": edited(files["top.sv"], "n[2]", "n[2] && !n[0]") });
      expect(modules.find(({ name }) => name === "top")?.results).toMatchObject([{ rule: "assumption-broken" }]);
    });
  });

  test("a `legal` counts only while the valid is high", () => {
    const source = `
      module sink (input logic clk, rst, v, input logic [1:0] op, output logic r, output logic [1:0] seen);
        assign r = 1;
        always_ff @(posedge clk) if (v) seen <= op;
      endmodule
      module top (input logic clk, rst, output logic [1:0] seen);
        ${COUNT}
        sink u (.*, .v(n[2]), .op(n[1:0]), .r()); // expect: assumption-broken
      endmodule`;
    const yaml = contract(`sink: { channels: { cmd: { valid: v, ready: r, data: [op], legal: ["op != 3"] } } }`);
    expectMarked({ "top.sv": source, "top.timing.yaml": yaml });
    expectProved({ "top.sv": edited(source, "n[2]", "n[2] && !n[0]"), "top.timing.yaml": yaml });
  });

  test("a `stable` input behind a wrapper is checked once", () => {
    const { modules } = expectMarked({
      "top.sv": `
        module scale (input logic clk, input logic [1:0] ratio, output logic [7:0] q);
          always_ff @(posedge clk) q <= q + ratio;
        endmodule
        module wrapper (input logic clk, input logic [1:0] ratio, output logic [7:0] q);
          scale i (.*);
        endmodule
        module top (input logic clk, rst, output logic [7:0] q);
          ${COUNT} // expect: assumption-broken
          wrapper u (.*, .ratio(n[1:0]));
        endmodule`,
      "top.timing.yaml": contract("scale: { ports: { ratio: stable } }"),
    });
    expect(modules.find(({ name }) => name === "top")?.results).toHaveLength(1);
  });
});

describe("a child's check that rests on a guess", () => {
  const SOURCE = `
    module source (input logic clk, rst, invert, m_axis_tready, output logic m_axis_tvalid, output logic [7:0] m_axis_tdata);
      logic [7:0] k;
      always_ff @(posedge clk) {m_axis_tvalid, k} <= rst ? '0 : {1'b1, k + 8'(m_axis_tvalid && m_axis_tready)};
      assign m_axis_tdata = invert ? ~k : k;
    endmodule
    module summer (input logic clk, rst, invert, output logic taken, output logic [7:0] sum);
      logic v, r;
      logic [7:0] d;
      source s (.*, .m_axis_tvalid(v), .m_axis_tready(r), .m_axis_tdata(d));
      assign taken = v && r;
      always_ff @(posedge clk)
        if (rst) {r, sum} <= '0;
        else if (v) {r, sum} <= {!r, sum + (r ? d[7:4] : d[3:0])};
    endmodule
    module top (input logic clk, rst, output logic [7:0] sum);
      logic invert, taken;
      always_ff @(posedge clk) invert <= !rst && !invert; // expect: value-unstable
      summer u (.*);
    endmodule`;

  test("is repeated in the ancestor that drives the input, as a warning", () => {
    const { findings, modules } = expectMarked(SOURCE);
    expect(findings.map(({ level }) => level)).toEqual(["warning"]);
    expect(modules.find(({ name }) => name === "top")?.results).toMatchObject([{ instance: "u.s" }]);
  });

  test("is proved there with no guess if the driver waits for the handshake", () => {
    const { modules } = expectProved(edited(SOURCE, "!invert;", "(invert ^ taken);"));
    expect(modules.find(({ name }) => name === "top")?.results).toMatchObject([{ instance: "u.s", assumptions: [] }]);
  });
});

describe("an input that a contract omits", () => {
  const files = (stages: string, driver: string) => ({
    "top.sv": `
      module unit (input logic clk, go, negate, input logic [7:0] a, output logic [7:0] y);
        logic [7:0] p;
        always_ff @(posedge clk) begin ${stages} end
      endmodule
      module top (input logic clk, rst, output logic [7:0] y);
        ${COUNT}
        unit u (.*, .go(n[1:0] == 0), .a(8'(n)), .negate(${driver})); // expect: assumption-broken
      endmodule`,
    "top.timing.yaml": contract("unit: { events: { G: { when: go } }, ports: { a: G, y: G+2 } }"),
  });
  const LATE = "p <= a; y <= negate ? -p : p;";

  test("is listed in the child, and must hold until the result has read it", () => {
    const { modules } = expectMarked(files(LATE, "n[0]"));
    const [{ assumptions }] = modules.find(({ name }) => name === "unit")!.results;
    expect(assumptions).toMatchObject([{ kind: "stable", subject: "negate", isGuessed: true }]);
    expectProved(files(LATE, "n[1]"));
  });

  test("may change at once if it is read only with the start", () => {
    expectQuiet(files("p <= negate ? -a : a; y <= p;", "n[0]"));
    expect(analyse(files(LATE, "n[0]")).findings).toHaveLength(1);
  });
});
