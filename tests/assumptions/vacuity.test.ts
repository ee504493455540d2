// A proof must have had something to judge, and must say where it was made smaller.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved } from "../support/analyse.js";

const SLICE = `
  module top (input logic clk, rst, test_en, s_axis_tvalid, m_axis_tready, input logic [7:0] s_axis_tdata,
    output logic s_axis_tready, m_axis_tvalid, output logic [7:0] m_axis_tdata);
    assign s_axis_tready = !m_axis_tvalid || m_axis_tready;
    always_ff @(posedge clk) if (rst) m_axis_tvalid <= 0; else if (s_axis_tready) m_axis_tvalid <= s_axis_tvalid && test_en;
    always_ff @(posedge clk) if (s_axis_tvalid) m_axis_tdata <= s_axis_tdata; // expect: value-unstable
  endmodule`;

const resultOf = (sources: Parameters<typeof analyse>[0], rule: string) =>
  analyse(sources).modules[0].results.find((result) => result.rule === rule);

describe("a trigger", () => {
  test("that the logic never reaches makes the check vacuous, and no proof", () => {
    const silent = edited(SLICE, "s_axis_tvalid && test_en", "m_axis_tvalid && test_en");
    expect(resultOf(silent, "value-unstable")).toMatchObject({ verdict: "vacuous" });
    expect(analyse(silent).modules[0].checks.vacuous).toBeGreaterThan(0);
  });

  test("that an `assume` rules out names that assumption", () => {
    const yaml = `version: 1\nmodules:\n  top: { assume: ["!test_en"] }\n`;
    expect(resultOf({ "top.sv": SLICE, "top.timing.yaml": yaml }, "value-unstable")).toMatchObject({
      verdict: "vacuous",
      assumptions: [{ kind: "assume", subject: "test_en", isGuessed: false }],
    });
  });

  test.each(["test_en", "error_check_en", "flush", "scan_mode"])("is not kept away by the name `%s`", (name) => {
    expectMarked(edited(SLICE, "test_en", name));
  });
});

test("an input that clears most of a queue and restarts it is a clear; one that clears a part is a mode", () => {
  const queue = (cleared: string) => `
    module top (input logic clk, rst, flush, fill, m_axis_tready, output logic m_axis_tvalid);
      logic [2:0] full;
      logic odd;
      assign m_axis_tvalid = |full;
      always_ff @(posedge clk) odd <= !rst && !odd;
      always_ff @(posedge clk)
        if (rst) full <= 0;
        else if (flush) full <= ${cleared}; // expect: valid-dropped
        else if (!m_axis_tvalid || m_axis_tready) full <= {full[1:0], fill};
    endmodule`;
  const { modules } = expectProved(queue("{2'b0, odd}"));
  expect(modules[0].results[0].assumptions).toMatchObject([{ kind: "clear", subject: "flush" }]);
  expectMarked(queue("{1'b0, odd, odd}"));
});

describe("a sender with no ready", () => {
  const design = (body: string) => `
    module top (input logic clk, rst, in_valid, m_axis_tready, input logic [7:0] in_data,
      output logic in_taken, m_axis_tvalid, output logic [7:0] m_axis_tdata);
      ${body}
    endmodule`;

  test("that goes straight through is taken to hold its item, and the proofs say so", () => {
    const source = design("assign {m_axis_tvalid, m_axis_tdata, in_taken} = {in_valid, in_data, m_axis_tready};");
    expectProved(source);
    for (const rule of ["valid-dropped", "value-unstable"])
      expect(resultOf(source, rule)).toMatchObject({ verdict: "proved", assumptions: [{ kind: "paced" }] });
  });

  test("is not kept from ever sending by a valid that its item lowers", () => {
    expectMarked(
      design(
        "assign m_axis_tvalid = !rst && !in_valid; // expect: valid-dropped\nassign {m_axis_tdata, in_taken} = 0;",
      ),
    );
  });
});

test("a cap on the requests that wait shows as a reduced size, unless the module keeps below it", () => {
  const source = `
    module top (input logic clk, rst, req_valid, rsp_ready, output logic req_ready, rsp_valid);
      logic [11:0] owed;
      assign req_ready = owed != LIMIT;
      assign rsp_valid = owed != 0;
      always_ff @(posedge clk) owed <= rst ? '0 : owed + 12'(req_valid && req_ready) - 12'(rsp_valid && rsp_ready);
    endmodule`;
  const withLimit = (limit: number) => ({
    "top.sv": edited(source, "LIMIT", `${limit}`),
    "top.timing.yaml": `version: 1
modules:
  top:
    channels:
      req: { valid: req_valid, ready: req_ready }
      rsp: { valid: rsp_valid, ready: rsp_ready, answers: req }
`,
  });
  expect(resultOf(withLimit(1000), "response-unrequested")?.reduced).toMatch(/at most 254 requests/);
  expect(resultOf(withLimit(3), "response-unrequested")).toMatchObject({ verdict: "proved", reduced: undefined });
});

describe("a scheduled result", () => {
  const files = (stages: string) => ({
    "top.sv": `
      module top (input logic clk, rst, go, input logic [15:0] a, b, output logic [31:0] y);
        logic [31:0] p;
        logic [1:0] v;
        always_ff @(posedge clk) v <= rst ? '0 : {v[0], go};
        always_ff @(posedge clk) begin ${stages} end
      endmodule`,
    "top.timing.yaml": "version: 1\nmodules:\n  top: { events: { G: { when: go } }, ports: { a: G, b: G, y: G+2 } }\n",
  });
  const rulesOf = (stages: string) => analyse(files(stages)).findings.map(({ rule }) => rule);

  test.each(["y <= 7;", "y <= rst ? '0 : y + 1;"])("must depend on its start: `%s`", (stage) => {
    expect(rulesOf(stage)).toEqual(["latency-mismatch"]);
  });

  test("must not depend on whether another start came before", () => {
    expect(rulesOf("p <= v[0] ? a + 1 : a; y <= p;")).toEqual(["initiation-interval"]);
  });

  test("that is due too late to search for is named as not analysed", () => {
    const near = files("p <= a; y <= p;");
    const { findings } = analyse({ ...near, "top.timing.yaml": edited(near["top.timing.yaml"], "G+2", "G+65536") });
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set(["not-analysed"]));
    expect(findings[0].message).toContain("too far to search");
  });

  test("may share one enable with the starts around it", () => {
    expectProved(files("if (go || |v) begin p <= a * b; y <= p; end"));
  });

  test("that is stale blames the data, and not the start that it waits for", () => {
    const [{ message }] = analyse(files("if (go) begin p <= a + 1; y <= p; end")).findings;
    expect(message).toMatch(/^`a` is read/);
  });
});
