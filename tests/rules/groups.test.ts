import { describe, expect, test } from "vitest";
import { analyse, edited, type Sources } from "../support/analyse.js";

const withContract = (source: string, entry: string) => ({
  "top.sv": source,
  "top.timing.yaml": `version: 1\nmodules:\n  top:\n${entry.replace(/^/gm, "    ")}\n`,
});

const found = (rule: string, sources: Sources) => analyse(sources).findings.filter((finding) => finding.rule === rule);
const starved = (source: string, entry: string) =>
  found("starvation", withContract(source, entry)).map(({ subject }) => subject);

function expectKept(source: string, entry: string) {
  const { findings, modules } = analyse(withContract(source, entry));
  const ours = findings.filter(({ rule }) => ["starvation", "partial-join", "contract-invalid"].includes(rule));
  expect(ours.map(({ message }) => message)).toEqual([]);
  expect(modules.map(({ status, bounds }) => [status, bounds])).toEqual([["analysed", []]]);
}

describe("together", () => {
  const FORK = `module top (input logic in_valid, x_ready, y_ready, output logic in_ready, x_valid, y_valid);
  assign in_ready = x_ready && y_ready;
  assign x_valid = in_valid && y_ready;
  assign y_valid = in_valid && x_ready;
endmodule`;
  const blamed = (source: string, entry: string) =>
    found("partial-join", withContract(source, entry)).map(({ line, subject }) => `${line} ${subject}`);

  test("holds for a fork without a clock", () => expectKept(FORK, "together: [[in, x, y]]"));

  test("blames the offer that does not wait for the other receiver", () => {
    expect(blamed(edited(FORK, "in_valid && x_ready", "in_valid"), "together: [[in, x, y]]")).toEqual(["4 y_valid"]);
  });

  test("blames the channel that is left out while all are willing", () => {
    const source = edited(FORK, "in_ready = x_ready && y_ready", "in_ready = x_ready && y_ready && !in_valid");
    expect(blamed(source, "together: [in, x]")).toEqual(["2 in_ready"]);
  });

  test.each(["together: [[in, xx]]", "fair: [in, xx]"])("%s names the nearest channel", (entry) => {
    const findings = found("contract-invalid", withContract(FORK, entry));
    expect(findings.map(({ file, line, message, help }) => [file, line, message, help])).toEqual([
      ["top.timing.yaml", 4, expect.stringContaining("no channel `xx`"), expect.stringContaining("`x`")],
    ]);
  });

  test("needs two channels", () => {
    expect(found("contract-invalid", withContract(FORK, "together: [[in, in]]"))[0].message).toContain(
      "fewer than two",
    );
  });
});

describe("fair", () => {
  const MUX = `module top (
  input logic clk, rst, a_valid, a_last, b_valid, b_last, out_ready,
  output logic a_ready, b_ready, out_valid, out_last
);
  logic turn, busy;
  assign a_ready = out_ready && !turn;
  assign b_ready = out_ready && turn;
  assign out_valid = turn ? b_valid : a_valid;
  assign out_last = turn ? b_last : a_last;
  wire ends = turn ? b_last : a_last;
  always_ff @(posedge clk)
    if (rst) {turn, busy} <= 0;
    else if (out_valid && out_ready) {turn, busy} <= {turn ^ ends, !ends};
    else if (!out_valid && !busy) turn <= !turn;
endmodule`;

  test("excuses an endless packet and a sink that is never ready", () => expectKept(MUX, "fair: [a, b]"));

  test("excuses an end of packet that the contract leaves out", () =>
    expectKept(
      MUX,
      "channels:\n  a: { valid: a_valid, ready: a_ready, data: [] }\n  b: { valid: b_valid, ready: b_ready, data: [] }\nfair: [a, b]",
    ));

  test("finds a turn that does not pass at the end of a packet, and shows its write", () => {
    const [finding] = found("starvation", withContract(edited(MUX, "turn ^ ends", "turn && !ends"), "fair: [a, b]"));
    expect(finding.subject).toBe("b");
    expect(finding.message).toMatch(/repeats? forever/);
    expect([finding.line, ...finding.related.map(({ line }) => line)]).toEqual(expect.arrayContaining([7, 13]));
  });

  test("finds a wait for the end of a packet in a module that has no packets", () => {
    expect(starved(edited(MUX, "out_last = turn ? b_last : a_last", "out_last = 1"), "fair: [a, b]")).toHaveLength(1);
  });

  test("finds a turn that moves on during a stall", () => {
    expect(starved(edited(MUX, "!out_valid && !busy", "!busy"), "fair: [a, b]")).toHaveLength(1);
  });

  const PRIORITY = `module top (input logic a_valid, b_valid, swap, output logic a_ready, b_ready);
  assign a_ready = !(b_valid && swap);
  assign b_ready = !(a_valid && !swap);
endmodule`;

  test("does not rely on an input of which nothing is known", () => expectKept(PRIORITY, "fair: [a, b]"));
  test("takes a free strobe to come now and then", () => expectKept(PRIORITY, "ports: { swap: free }\nfair: [a, b]"));
  test("counts a stable setting, without a clock too", () => {
    expect(starved(PRIORITY, "ports: { swap: stable }\nfair: [a, b]")).toHaveLength(1);
  });
  test("counts an input that is assumed", () =>
    expect(starved(PRIORITY, 'assume: ["!swap"]\nfair: [a, b]')).toEqual(["b"]));

  const DEALER = `module top (input logic clk, rst, in_valid, in_dest, x_ready, y_ready, output logic in_ready, x_valid, y_valid);
  logic turn;
  assign {x_valid, y_valid} = {in_valid && !turn, in_valid && turn};
  assign in_ready = turn ? y_ready : x_ready;
  always_ff @(posedge clk) if (rst) turn <= 0; else if (in_valid && in_ready) turn <= !turn;
endmodule`;

  test("holds for receivers that are dealt to in turn", () => expectKept(DEALER, "fair: [x, y]"));
  test("finds a ready receiver that is passed over", () => {
    expect(starved(edited(DEALER, "turn <= !turn", "turn <= !x_ready"), "fair: [x, y]")).toEqual(["y"]);
  });
  test("excuses a receiver to which nothing is addressed", () =>
    expectKept(edited(DEALER, "turn <= !turn", "turn <= in_dest"), "fair: [x, y]"));

  const SHARED = `module top (input logic clk, rst, go, output logic x_valid, y_valid, turn);
  assign {x_valid, y_valid} = {2{!rst}};
  always_ff @(posedge clk) if (rst) turn <= 0; else if (go) turn <= !turn;
endmodule`;
  const SELECTED =
    'channels:\n  x: { valid: x_valid, ready: "go && !turn" }\n  y: { valid: y_valid, ready: "go && turn" }\nfair: [x, y]';
  test("holds for offers that share a port in turn", () => expectKept(SHARED, SELECTED));
  test("finds an offer that never gets the port", () => {
    expect(starved(edited(SHARED, "turn <= !turn", "turn <= 1"), SELECTED)).toEqual(["x"]);
  });

  test("excuses a wait for a second operand", () => {
    const source = `module top (input logic a_valid, b_valid, c_valid, output logic a_ready, b_ready, c_ready);
  assign {a_ready, b_ready, c_ready} = {!(b_valid && c_valid), c_valid, b_valid};
endmodule`;
    expect(starved(source, "fair: [a, b]")).toEqual(["a"]);
    expectKept(edited(source, "!(b_valid && c_valid)", "1'b1"), "fair: [a, b]");
  });
});
