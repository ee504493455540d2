import { describe, expect, test } from "vitest";
import { bindContract } from "../../src/contract/bind.js";
import { ContractBook } from "../../src/contract/contract-book.js";
import { SourceFile } from "../../src/source/source-file.js";
import { analyse } from "../support/analyse.js";
import { contractOfPorts } from "../support/bound-contract.js";
import { contractFor } from "../support/designs.js";
import { elaborate } from "../verilog/elaborate/support.js";

/** Its data register ignores the stall. */
const SLICE = `module top (input clk, rst, mode, s_axis_tvalid, m_axis_tready, input [3:0] s_axis_tdata,
  output s_axis_tready, output logic m_axis_tvalid, output logic [3:0] m_axis_tdata);
  assign s_axis_tready = !m_axis_tvalid || m_axis_tready;
  always @(posedge clk) m_axis_tdata <= s_axis_tdata;
  always @(posedge clk) if (rst) m_axis_tvalid <= 0; else if (s_axis_tready) m_axis_tvalid <= s_axis_tvalid;
endmodule`;
const WRITTEN = "channels:\n  m: { valid: m_axis_tvalid, ready: m_axis_tready, data: [m_axis_tdata] }\n";
const NAMED = "channels:\n  m: { protocol: axi-stream, prefix: m_axis_ }\n";

function bound(entry: string, source = SLICE) {
  const book = new ContractBook([new SourceFile("top.timing.yaml", contractFor("top", entry))]);
  return bindContract(elaborate(source), book);
}

describe.each(["free", "stable"])("a glob that says %s", (window) => {
  test.each([
    ["*", ""],
    ["m_axis_*", ""],
    ["s_*", ""],
    ["*data", ""],
    ["*ready", ""],
    ["?st", ""],
    ["cl?", ""],
    ["*", NAMED],
    ["*", WRITTEN],
  ])("hides no hazard: %s %s", (glob, channels) => {
    const contract = contractFor("top", `${channels}ports: { "${glob}": ${window} }`);
    const { findings } = analyse({ "top.sv": SLICE, "top.timing.yaml": contract });
    expect(findings).toContainEqual(expect.objectContaining({ rule: "value-unstable", subject: "m_axis_tdata" }));
  });

  test.each(["", NAMED, WRITTEN])("covers only the side inputs: %s", (declared) => {
    const { free, windows, resets, channels, waived } = bound(`${declared}ports: { "*": ${window} }`);
    const covered = [...free.filter(({ span }) => span).map(({ port }) => port), ...windows.map(({ port }) => port)];
    expect(covered.map(({ name }) => name)).toEqual(["mode"]);
    expect([resets.length, channels.length, waived.length]).toEqual([1, 2, 0]);
  });
});

test("a glob covers the fields of a struct that are on no channel", () => {
  const source = `typedef struct packed { logic a_valid; logic [3:0] a_data; logic mode; } req_t;
    module top (input req_t bus_req, output bus_a_ready); endmodule`;
  expect(bound('ports: { "*": stable }', source).windows.map(({ port }) => port.name)).toEqual(["bus_req.mode"]);
});

test("a glob with a time leaves out clock and reset", () => {
  const source = `module top (input clk_i, rst_ni, a_i, go, output logic y);
    always @(posedge clk_i) y <= rst_ni && a_i; endmodule`;
  const { windows, resets } = bound('events: { G: { when: go } }\nports: { "*_i": G, "*_ni": G, y: G+1 }', source);
  expect(windows.map(({ port }) => port.name)).toEqual(["a_i", "y"]);
  expect(resets).toMatchObject([{ port: { name: "rst_ni" }, activeLow: true }]);
});

test.each([
  ["ports: { m_axis_tvalid: free }", "m_axis_tvalid", "calls `m_axis_tvalid` free, so channel `m_axis` is not checked"],
  [
    "ports: { m_axis_tready: stable }",
    "m_axis_tready",
    "calls `m_axis_tready` stable, so channel `m_axis` is not checked",
  ],
  [
    "ports: { m_axis_tdata: free }",
    "m_axis_tdata",
    "calls `m_axis_tdata` free, so it is not checked as payload of `m_axis`",
  ],
  [
    "channels: { m: { valid: m_axis_tvalid, ready: m_axis_tready } }",
    "m_axis_tdata",
    "leaves `m_axis_tdata` out of the `data` of `m`, so it is not checked",
  ],
  [
    "events: { G: { when: s_axis_tvalid } }",
    "s_axis_tvalid",
    "makes event `G` of `s_axis_tvalid`, so channel `s_axis` is not checked",
  ],
])("what a contract takes out by name is listed: %s", (entry, subject, text) => {
  expect(bound(entry).waived).toMatchObject([
    { subject, text: `the contract ${text}`, span: { file: { path: "top.timing.yaml" } } },
  ]);
});

test.each([WRITTEN, NAMED])("a channel that is declared in full waives nothing: %s", (entry) => {
  expect(bound(entry).waived).toEqual([]);
});

test.each([
  ["output tx_valid, tx_data, tx_count, tx_rst, input tx_ready", ["tx_count", "tx_rst"], "marks it as a status"],
  ["output io_a_valid, io_a_bits_x, io_a_bits_kill, input io_a_ready", ["io_a_bits_kill"], "named like a flush"],
  ["output tx_valid, tx_data, tx_kind", ["tx_kind"], "has no ready"],
])("ports that are no payload are listed with the reason: %s", (ports, names, reason) => {
  const [{ excluded }] = contractOfPorts(ports).channels;
  expect(excluded.map(({ port }) => port.name)).toEqual(names);
  expect(excluded[0].reason).toContain(reason);
});
