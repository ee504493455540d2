import { describe, expect, test } from "vitest";
import { analyse, expectProved } from "../support/analyse.js";

const PORTS = `input logic clk, clk2, rst, en, we, input logic [3:0] be, input logic [3:0] a, b, input logic [11:0] w,
  input logic [31:0] d`;
const OUTPUTS = { x: "[31:0] x", y: "[31:0] y", q: "[63:0][31:0] q" };

function design(body: string, memory: string, rest = "") {
  const outputs = Object.entries(OUTPUTS)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(body))
    .map(([, port]) => `, output logic ${port}`);
  return {
    "top.sv": `module top #(parameter N = 4) (${PORTS}${outputs.join("")});\n${body}\nendmodule`,
    "top.timing.yaml": `version: 1\nmodules:\n  top:\n    memories: { ${memory} }\n    ${rest}\n`,
  };
}
const findings = (body: string, memory: string) =>
  analyse(design(body, memory)).findings.map(({ rule, message }) => `${rule}: ${message}`);

const M = "logic [31:0] m [16];";
const ON = "always_ff @(posedge clk)";
const STORE = `${ON} if (we) m[a] <= d;`;

describe("the least number of ports", () => {
  test.each([
    ["a continuous read", `${M} ${STORE} assign x = m[b];`, 2],
    ["a read and a write of one address", `${M} ${STORE} ${ON} x <= m[a];`, 2],
    ["the arms of a conditional", `${M} ${STORE} assign x = we ? 0 : en ? m[a] : m[b];`, 1],
    ["a wire used under a condition", `${M} ${STORE} wire [31:0] t = m[b]; ${ON} if (!we) x <= t + 1;`, 1],
    ["a masked read", `${M} ${STORE} assign x = m[b] & {32{!we}};`, 1],
    ["a wire that nothing uses", `${M} ${STORE} wire [31:0] t = m[0];`, 1],
    ["an overridden read", `${M} ${STORE} always_comb begin x = m[a]; if (en) x = m[b]; end`, 2],
    ["an overridden write", `${M} ${ON} begin m[a] <= 0; if (en) m[a] <= d; end`, 1],
    ["a word that is held", `${M} ${ON} begin m[a] <= we ? d : m[a]; if (!we) x <= m[b]; end`, 1],
    ["case arms", `${M} ${ON} case (be) 0: m[a] <= d; 1: m[b] <= d; 2: x <= m[a]; 3: x <= m[b]; endcase`, 1],
    ["byte lanes", `${M} ${ON} for (int i = 0; i < 4; i++) if (be[i]) m[a][8*i+:8] <= d[8*i+:8];`, 1],
    ["lanes in blocks", `${M} for (genvar i = 0; i < 4; i++) ${ON} if (be[i]) m[a][8*i+:8] <= d[7:0];`, 1],
    ["a decoder", `${M} ${ON} for (int j = 0; j < 64; j++) if (w == j) m[4'(d >> j)] <= d;`, 1],
    ["a variable lane", `${M} ${ON} m[a][8*be[1:0]+:8] <= d[7:0];`, 1],
    ["a reset loop", `${M} ${ON} if (rst) for (int i = 0; i < 16; i++) m[i] <= i; else m[a] <= d; assign x = m[b];`, 2],
    [
      "a reset of its own",
      `${M} logic rst_q; ${ON} rst_q <= rst; ${ON} if (rst_q) m <= '{default: 0}; else m[a] <= d;`,
      1,
    ],
    ["an initial loop", `${M} initial for (int i = 0; i < 16; i++) m[i] = i; assign x = m[a];`, 1],
    [
      "a function",
      `${M} ${STORE} function [31:0] f(input [3:0] i); return m[i]; endfunction assign x = f(a) + f(b);`,
      3,
    ],
    ["a table of wires", "wire [31:0] m [2]; assign m[0] = 7, m[1] = d, x = m[en], y = m[we];", 2],
    ["a read as an index", `${M} ${STORE} ${ON} if (!we) x <= m[m[a][3:0]];`, 2],
    ["fixed indices", `logic [31:0] m [3]; ${ON} begin m[0] <= d; m[1] <= m[0]; end assign x = m[1];`, 4],
    ["a packed array", `logic [15:0][31:0] m; ${STORE} assign x = m[a], y = m[b];`, 3],
    ["a range", `${M} ${STORE} logic [31:0] t [3]; assign t = m[b+:3]; assign x = t[0] + t[1] + t[2];`, 4],
    ["an address outside", `${M} ${ON} begin m[a] <= d; x <= m[b + 16]; end`, 1],
    ["one address on two clocks", `${M} ${STORE} ${ON} x <= m[b]; always_ff @(posedge clk2) y <= m[b];`, 3],
    ["writes on two clocks", `${M} always @(posedge clk) m[a] <= d; always @(posedge clk2) m[b] <= d;`, 2],
    ["a falling edge", `${M} always_ff @(negedge clk) m[a] <= d; assign x = m[b];`, 2],
    [
      "turns",
      `${M} logic t, u; ${ON} begin t <= !rst && !t; u <= rst || t; if (t) m[a] <= d; if (u) x <= m[b]; end`,
      1,
    ],
    ["a generate block", `for (genvar i = 0; i < 2; i++) begin : g ${M} ${STORE} assign x[16*i+:16] = m[b]; end`, 2],
  ])("%s", (_, body, ports) => {
    expectProved(design(body, `m: { ports: ${ports} }`));
    if (ports > 1) expect(findings(body, `m: { ports: ${ports - 1} }`)[0]).toMatch(/^memory-ports/);
  });
});

describe("banks", () => {
  const unrolled = (size: string, count: number, index: string) =>
    `logic [31:0] m ${size}; ${ON} for (int j = 0; j < ${count}; j++) if (we) m${index} <= d; else q[j] <= m${index};
  for (genvar j = ${count}; j < 64; j++) assign q[j] = 0;`;

  test.each([
    ["an offset", unrolled("[16]", 4, "[a + j]"), "2", "N", "2 ports would do, or 4 banks."],
    ["a stride", unrolled("[32]", 4, "[a + 2*j]"), "4", "8", "2 ports would do, or 8 banks."],
    ["three banks", unrolled("[48]", 3, "[3*a + j]"), "2", "3", "or 3 banks."],
    ["a ring of twelve", unrolled("[12]", 3, "[(a + j) % 12]"), "2", "3", "or 3 banks."],
    ["a stencil", unrolled("[3072]", 6, "[w - j]"), "4", "6", "or 6 banks."],
    ["a lower bound", unrolled("[5:16]", 3, "[a + j]"), "2", "3", "or 3 banks."],
    ["negative indices", unrolled("[-4:3]", 2, "[j - 1]"), "1", "2", "at -1 and"],
    ["two dimensions", unrolled("[4][6]", 6, "[a + j/3][b + j%3]"), "[2, 2]", "[2, 3]", "`banks: [2, 3]`"],
    ["64 lanes of 4,096 words", unrolled("[4096]", 64, "[12'(w + j)]"), "32", "64", "or 64 banks."],
  ])("%s", (_, body, few, enough, advice) => {
    expect(findings(body, `m: { banks: ${few} }`)).toEqual([expect.stringContaining(advice)]);
    expectProved(design(body, `m: { banks: ${enough} }`));
  });

  test("an index that wraps round leaves the pattern of three banks", () => {
    expect(findings(unrolled("[18]", 3, "[4'(a + j)]"), "m: { banks: 3 }")).toEqual([
      expect.stringMatching(/Bank 0 of `m` has 1 port, but gets 2 accesses in cycle 0: .* at 15 and .* at 0\./),
    ]);
  });

  test("a gather of many unrelated addresses", () => {
    const body = `logic [31:0] m [4096]; ${ON} m[w] <= d; ${ON} for (int j = 0; j < 64; j++) q[j] <= m[12'({d, d, w} >> j)];`;
    expect(findings(body, "m: { banks: 4, ports: 8 }")).toEqual([expect.stringMatching(/^memory-ports/)]);
  });

  test("ports and banks multiply", () => {
    const body = unrolled("[4096]", 64, "[w + j]");
    expectProved(design(body, "m: { banks: 8, ports: 8 }"));
    expect(findings(body, "m: { banks: 8, ports: 7 }")).toEqual([expect.stringContaining("8 ports would do")]);
  });

  test("each dimension must divide", () => {
    expect(findings("logic [7:0] m [4][10];", "m: { banks: [2, 4] }")).toEqual([
      "memory-banking: Dimension 2 of `m` has 10 elements, which 4 banks do not divide. 2 or 5 banks would.",
    ]);
  });
});

describe("write conflicts", () => {
  test.each([
    ["two ports in a block", `${ON} begin if (we) m[a] <= d; if (en) m[b] <= 0; end`],
    ["two enables for one index", `${ON} begin if (we) m[a] <= d; if (en) m[a] <= 0; end`],
    ["two writes in a row", `${ON} begin m[a] <= d; m[a] <= 0; end`],
    ["copies of one statement", `${ON} for (int j = 0; j < 2; j++) m[a] <= j;`],
    ["lanes that overlap", `${ON} begin m[a][8:0] <= 0; m[a][15:8] <= 1; end`],
  ])("%s", (_, body) => {
    expect(findings(M + body, "m: { ports: 2 }")).toEqual([expect.stringMatching(/^memory-write-conflict: Address/)]);
  });

  test("an assumption keeps addresses apart", () => {
    expectProved(design(`${M} ${ON} begin m[a] <= d; m[b] <= 0; end`, "m: { ports: 2 }", 'assume: ["a != b"]'));
  });
});

describe("a faulty contract", () => {
  test.each([
    ["mm: {}", "has no memory `mm`", "did you mean `m`?"],
    ["d: {}", "`d` is not an array of words", ""],
    ["m: { banks: [2, 2] }", "has 1 dimension, but `banks` lists 2", ""],
    ["m: { ports: N-4 }", "comes to 0", ""],
  ])("%s", (memory, message, help) => {
    expect(analyse(design(M + STORE, memory)).findings).toMatchObject([
      { rule: "contract-invalid", message: expect.stringContaining(message), help: expect.stringContaining(help) },
    ]);
  });
});

test("a memory behind code that is not modelled is not called missing", () => {
  const { findings, modules } = analyse(design(`if (absent::ON) begin : g ${M} ${STORE} end`, "m: {}"));
  expect(findings.map(({ rule }) => rule)).not.toContain("contract-invalid");
  expect(modules).toMatchObject([{ status: "partial" }]);
});

test("too many accesses are not called proved", () => {
  const body = `logic [7:0] m [2048]; ${ON} if (en) m <= '{default: 0};`;
  expect(analyse(design(body, "m: { banks: 2048 }")).modules).toMatchObject([{ status: "partial" }]);
});
