import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import { analyse, edited, type Sources } from "../support/analyse.js";

const deadlocks = (sources: Sources) => analyse(sources).findings.filter(({ rule }) => rule === "deadlock");

function expectLive(sources: Sources) {
  const { findings, modules } = analyse(sources);
  expect(findings.filter(({ rule }) => rule === "deadlock").map(({ message }) => message)).toEqual([]);
  expect(modules.filter(({ status }) => status !== "analysed")).toEqual([]);
}

const FIFO = `
module fifo #(parameter int DEPTH = 1, START = 0) (
  input logic clk, rst, in_valid, out_ready, output logic in_ready, out_valid
);
  logic [4:0] count;
  assign in_ready = count != DEPTH;
  assign out_valid = count != 0;
  always_ff @(posedge clk) count <= rst ? START : count + (in_valid && in_ready) - (out_valid && out_ready);
endmodule`;

const PEERS = `
module peer #(parameter bit SENDS = 1) (input logic clk, rst, kick, tx_ready, rx_valid, output logic tx_valid, rx_ready);
  logic sending;
  logic [7:0] age;
  assign tx_valid = sending;
  assign rx_ready = !sending;
  always_ff @(posedge clk) age <= rst ? 0 : age + 1;
  always_ff @(posedge clk)
    if (rst) sending <= SENDS;
    else if (tx_valid && tx_ready || rx_valid && rx_ready) sending <= !sending;
endmodule
module top (input logic clk, rst, kick);
  logic ab_valid, ab_ready, ba_valid, ba_ready;
  peer #(1) a (.clk, .rst, .kick, .tx_valid(ab_valid), .tx_ready(ab_ready), .rx_valid(ba_valid), .rx_ready(ba_ready));
  peer #(1) b (.clk, .rst, .kick, .tx_valid(ba_valid), .tx_ready(ba_ready), .rx_valid(ab_valid), .rx_ready(ab_ready));
endmodule`;

describe("two peers", () => {
  test("that both send first get one warning, with the cycle as related locations", () => {
    const [finding, ...others] = deadlocks(PEERS);
    expect(others).toEqual([]);
    expect(finding.level).toBe("warning");
    expect(finding.related.map(({ line }) => line).sort((a, b) => a - b)).toEqual([6, 6, 10, 14, 15]);
    expect(Object.keys(finding.trace?.signals ?? {})).toEqual(expect.arrayContaining(["a.sending", "b.sending"]));
    expect(finding.trace?.signals["a.tx_valid"].at(-1)).toBe("1");
  });

  test("get an error if their channels are written", () => {
    const contract = `version: 1
modules:
  peer:
    channels:
      tx: { valid: tx_valid, ready: tx_ready }
      rx: { valid: rx_valid, ready: rx_ready }`;
    expect(deadlocks({ "top.sv": PEERS, "top.timing.yaml": contract }).map(({ level }) => level)).toEqual(["error"]);
  });

  test("that both receive first can never begin", () => {
    expect(deadlocks(edited(PEERS, "#(1)", "#(0)")).map(({ message }) => message)).toEqual([
      expect.stringContaining("sends nothing"),
    ]);
  });

  test("are idle if an input can start one", () =>
    expectLive(edited(edited(PEERS, "#(1)", "#(0)"), "else if (tx_valid", "else if (kick && !sending || tx_valid")));

  test("are not stuck if an input can free one", () =>
    expectLive(edited(PEERS, "= !sending;\n  always", "= !sending || kick;\n  always")));

  test("are not stuck if a long timeout frees one", () =>
    expectLive(edited(PEERS, "= !sending;\n  always", "= !sending || &age;\n  always")));

  test("are stuck although a counter runs beside them", () => {
    expect(deadlocks(edited(PEERS, "= !sending;\n  always", "= !sending && age[3];\n  always"))).toHaveLength(1);
  });

  test("are not stuck if a value that is not modelled may free one", () => {
    const sources = edited(
      PEERS,
      "assign rx_ready = !sending;",
      "logic hint; vendor v (.clk, .y(hint)); assign rx_ready = !sending || hint;",
    );
    expect(deadlocks(sources)).toEqual([]);
  });

  test("leave their parent analysed if only such a value leads to the wait", () => {
    const sources = edited(PEERS, "sending <= SENDS;", "sending <= hint;").replace(
      "logic sending;",
      "logic sending, hint; vendor v (.clk, .y(hint));",
    );
    const { findings, modules } = analyse(sources, {
      rules: Object.fromEntries(RULES.filter(({ id }) => id !== "deadlock").map(({ id }) => [id, "off"])),
    });
    expect(findings).toEqual([]);
    expect(modules.find(({ name }) => name === "top")?.checks.withheld).toBe(0);
  });

  test("are left alone under a size of zero that nobody uses", () => {
    const sized = (width: number) =>
      edited(
        PEERS,
        "module top (",
        `module top #(parameter int WIDTH = ${width}) (input logic [WIDTH-1:0] bus, `,
      ).replace("peer #(1) b", "peer #(WIDTH == 0 || WIDTH == 77) b");
    expect(deadlocks(sized(0))).toEqual([]);
    expect(deadlocks(sized(77))).toHaveLength(1);
  });

  test("are reported once, however many modules are above them", () => {
    expect(deadlocks(`${PEERS}\nmodule chip (input logic clk, rst, kick); top t (.*); endmodule`)).toHaveLength(1);
  });
});

describe("a ring of buffers", () => {
  const ring = (start: number) => `${FIFO}
module top (input logic clk, rst);
  logic [2:0] v, r;
  for (genvar i = 0; i < 3; i++) begin : g
    fifo #(2, ${start}) f (.clk, .rst, .in_valid(v[i]), .in_ready(r[i]), .out_valid(v[(i+1)%3]), .out_ready(r[(i+1)%3]));
  end
endmodule`;
  test("that is full lists all three", () =>
    expect(deadlocks(ring(2))[0].message.match(/is not ready for/g)).toHaveLength(3));
  test("that has no token never begins", () => expect(deadlocks(ring(0))).toHaveLength(1));
  test("that has room and tokens turns", () => expectLive(ring(1)));

  const fed = `${FIFO}
module top (input logic clk, rst, in_valid, output logic in_ready);
  logic a_valid, a_ready, b_valid, b_ready, entry_ready;
  assign b_ready = entry_ready;
  assign in_ready = entry_ready && !b_valid;
  fifo #(2) a (.clk, .rst, .in_valid(b_valid || in_valid), .in_ready(entry_ready), .out_valid(a_valid), .out_ready(a_ready));
  fifo #(2) b (.clk, .rst, .in_valid(a_valid), .in_ready(a_ready), .out_valid(b_valid), .out_ready(b_ready));
endmodule`;
  test("that admits items only into gaps keeps a gap", () => expectLive(fed));
  test("that prefers new items fills up", () => {
    const greedy = edited(
      edited(fed, "entry_ready && !b_valid", "entry_ready"),
      "b_ready = entry_ready",
      "b_ready = entry_ready && !in_valid",
    );
    expect(deadlocks(greedy)).toHaveLength(1);
  });
});

describe("a fork and a join", () => {
  const design = (depth: number) => `${FIFO}
module split (input logic in_valid, a_ready, b_ready, output logic in_ready, a_valid, b_valid);
  assign {in_ready, a_valid, b_valid} = {a_ready && b_ready, in_valid && b_ready, in_valid && a_ready};
endmodule
module batch (input logic clk, rst, in_valid, out_ready, output logic in_ready, out_valid);
  logic [3:0] count;
  assign in_ready = !out_valid;
  always_ff @(posedge clk)
    if (rst) {out_valid, count} <= 0;
    else if (in_valid && in_ready) {out_valid, count} <= {count == 7, count + 4'd1};
    else if (out_valid && out_ready) {out_valid, count} <= {count != 1, count - 4'd1};
endmodule
module zip (input logic a_valid, b_valid, out_ready, output logic a_ready, b_ready, out_valid);
  assign {out_valid, a_ready, b_ready} = {a_valid && b_valid, out_ready && b_valid, out_ready && a_valid};
endmodule
module top (input logic clk, rst, in_valid, out_ready, output logic in_ready, out_valid);
  logic [3:0] v, r;
  split s (.in_valid, .in_ready, .a_valid(v[0]), .a_ready(r[0]), .b_valid(v[1]), .b_ready(r[1]));
  batch p (.clk, .rst, .in_valid(v[0]), .in_ready(r[0]), .out_valid(v[2]), .out_ready(r[2]));
  fifo #(${depth}) q (.clk, .rst, .in_valid(v[1]), .in_ready(r[1]), .out_valid(v[3]), .out_ready(r[3]));
  zip z (.a_valid(v[2]), .a_ready(r[2]), .b_valid(v[3]), .b_ready(r[3]), .out_valid, .out_ready);
endmodule`;
  test("stop if one branch has no room for the other's batch", () => expect(deadlocks(design(7))).toHaveLength(1));
  test("go on if it has, however long the outside stalls", () => expectLive(design(8)));
});

describe("a credit loop", () => {
  const design = `
module sender (input logic clk, rst, in_valid, in_drop, credit_valid, output logic in_ready, flit_valid, flit_drop);
  logic [1:0] credits;
  assign in_ready = credits != 0;
  assign {flit_valid, flit_drop} = {in_valid && in_ready, in_drop};
  always_ff @(posedge clk) credits <= rst ? 2 : credits + credit_valid - flit_valid;
endmodule
module receiver (input logic clk, rst, flit_valid, flit_drop, output logic credit_valid);
  always_ff @(posedge clk) credit_valid <= !rst && flit_valid && !flit_drop;
endmodule
module top (input logic clk, rst, in_valid, in_drop, output logic in_ready);
  logic flit_valid, flit_drop, credit_valid;
  sender s (.*);
  receiver r (.*);
endmodule`;
  test("that loses credits holds up its input", () => expect(deadlocks(design)).toHaveLength(1));
  test("that returns each one is only idle", () => expectLive(edited(design, " && !flit_drop", "")));
});

test("two channels that are received in the other order stop", () => {
  const design = `
module source (input logic clk, rst, x_ready, y_ready, output logic x_valid, y_valid);
  assign x_valid = !y_valid;
  always_ff @(posedge clk) y_valid <= !rst && (y_valid ? !y_ready : x_ready);
endmodule
module sink (input logic clk, rst, x_valid, y_valid, output logic x_ready, y_ready);
  assign x_ready = !y_ready;
  always_ff @(posedge clk) y_ready <= rst ? 1'b1 : y_ready ? !y_valid : x_valid;
endmodule
module top (input logic clk, rst);
  logic x_valid, x_ready, y_valid, y_ready;
  source a (.*);
  sink b (.*);
endmodule`;
  expect(deadlocks(design)).toHaveLength(1);
  expectLive(edited(design, "rst ? 1'b1", "rst ? 1'b0"));
});

test("a chain has no check to make", () => {
  const chain = `${FIFO}
module top (input logic clk, rst, in_valid, output logic in_ready);
  logic v, r;
  fifo a (.clk, .rst, .in_valid, .in_ready, .out_valid(v), .out_ready(r));
  fifo b (.clk, .rst, .in_valid(v), .in_ready(r), .out_valid(), .out_ready(1'b0));
endmodule`;
  expectLive(chain);
});

describe("a client that sends once", () => {
  const design = `
module client (input logic clk, rst, job_ready, sum_valid, output logic job_valid, sum_ready);
  enum logic [1:0] { SEND, WAIT, DONE } state;
  assign {job_valid, sum_ready} = {state == SEND, state == WAIT};
  always_ff @(posedge clk)
    if (rst) state <= SEND;
    else if (job_valid && job_ready) state <= WAIT;
    else if (state == WAIT && sum_valid) state <= DONE;
endmodule
module server (input logic clk, rst, job_valid, sum_ready, output logic job_ready, sum_valid);
  logic [1:0] got;
  assign {job_ready, sum_valid} = {got != 2, got == 2};
  always_ff @(posedge clk) got <= rst || sum_valid && sum_ready ? 0 : got + (job_valid && job_ready);
endmodule
module top (input logic clk, rst);
  logic job_valid, job_ready, sum_valid, sum_ready;
  client c (.*);
  server s (.*);
endmodule`;
  const answered = edited(design, "{got != 2, got == 2}", "{got != 1, got == 1}");

  test("waits forever for a server that wants a second request", () => expect(deadlocks(design)).toHaveLength(1));
  test("is idle once it has its answer", () => expectLive(answered));
  test("is idle then even if it stays ready", () => expectLive(edited(answered, "state == WAIT}", "state != SEND}")));
  test("is idle if it needs no answer and is always ready", () =>
    expectLive(edited(design, "state == WAIT}", "1'b1}")));
});

test("two views of one handshake are no cycle", () => {
  const source = `${FIFO}
module sink (input logic in_valid, urgent, output logic in_ready);
  assign in_ready = 1'b0;
endmodule
module top (input logic clk, rst, in_valid, output logic in_ready);
  logic v, r;
  fifo a (.clk, .rst, .in_valid, .in_ready, .out_valid(v), .out_ready(r));
  sink b (.in_valid(v), .urgent(in_valid && in_ready), .in_ready(r));
endmodule`;
  const contract = `version: 1
modules:
  sink:
    channels:
      in: { valid: in_valid, ready: in_ready }
      rush: { valid: "in_valid && urgent", ready: in_ready, hold: false }`;
  expectLive({ "top.sv": source, "top.timing.yaml": contract });
});
