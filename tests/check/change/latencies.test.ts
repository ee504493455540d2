import { expect, test } from "vitest";
import { analyseChange, edited, type Sources } from "../../support/analyse.js";
import { contractFor, stage } from "../../support/designs.js";

/** `y` and `done` follow `x` and `go` by `depth` cycles. */
const pipe = (depth: number | string, { guard = "", result = "q[DEPTH-1]", more = "" } = {}) => `
module pipe #(parameter DEPTH = ${depth}) (input clk, rst, en, go, input [7:0] x, output [7:0] y, output done);
  logic [7:0] q [DEPTH];
  logic [DEPTH-1:0] busy;
  always_ff @(posedge clk) ${guard} begin
    q[0] <= x + 1;
    for (int i = 1; i < DEPTH; i++) q[i] <= q[i-1];
    busy <= rst ? 0 : {busy, go};
  end
  ${more}
  assign y = ${result};
  assign done = busy[DEPTH-1];
endmodule`;

const user = (name: string, child = "pipe") => `
module ${name} (input clk, rst, en, go, input [7:0] x, output [7:0] y, output done);
  ${child} u_${name} (.*);
endmodule`;

const messages = (before: Sources, after: Sources) =>
  analyseChange(before, after)
    .findings.filter(({ rule }) => rule === "latency-changed")
    .map(({ message }) => message);
const MOVED = "This commit moves `y` from 3 to 4 cycles after `x`. It moves `done` likewise.";

test("is reported once, in the module that changed, with its instances", () => {
  const users = { "a.sv": user("a"), "b.sv": user("b"), "top.sv": user("top", "a") };
  const { findings } = analyseChange({ ...users, "pipe.sv": pipe(3) }, { ...users, "pipe.sv": pipe(4) });
  expect(findings).toMatchObject([
    {
      level: "warning",
      module: "pipe",
      subject: "y",
      message: `${MOVED} \`pipe\` is used by \`a.u_a\` and \`b.u_b\`.`,
      related: [
        { file: "a.sv", line: 3 },
        { file: "b.sv", line: 3 },
      ],
    },
  ]);
});

test("follows the other fields of a struct that has a flush", () => {
  const bundled = (depth: number) => `typedef struct packed { logic flush; logic [7:0] value; } job_t;
    module top (input clk, input job_t x, output [7:0] y);
      logic [${depth}-1:0][7:0] q;
      always_ff @(posedge clk) q <= x.flush ? '0 : {q, x.value};
      assign y = q[${depth}-1];
    endmodule`;
  expect(messages(bundled(3), bundled(4))).toEqual(["This commit moves `y` from 3 to 4 cycles after `x`."]);
});

test("counts through enables, and beside a counter", () => {
  expect(messages(pipe(3, { guard: "if (en)" }), pipe(4, { guard: "if (en)" }))).toEqual([MOVED]);
  const counted = { result: "q[DEPTH-1] ^ n", more: "logic [7:0] n; always_ff @(posedge clk) n <= n + en;" };
  expect(messages(pipe(3, counted), pipe(4, counted))).toEqual([MOVED]);
});

test("gives a range where paths of several lengths join", () => {
  const filter = { result: "q[0] + q[DEPTH-1]" };
  expect(messages(pipe(3, filter), pipe(4, filter))).toContain(
    "This commit moves `y` from 1–3 to 1–4 cycles after `x`.",
  );
});

test("follows a package, a renamed file, and a parent's parameter", () => {
  const withDepth = (depth: number) => ({
    "p.sv": `package p; localparam D = ${depth}; endpackage`,
    "pipe.sv": pipe("p::D"),
  });
  expect(messages(withDepth(3), withDepth(4))).toEqual([MOVED]);
  expect(messages({ "old.sv": pipe(3) }, { "rtl/new.sv": pipe(4) })).toEqual([MOVED]);
  const parent = (depth: number) => ({ "pipe.sv": pipe(1), "a.sv": user("a", `pipe #(${depth})`) });
  expect(analyseChange(parent(3), parent(4)).findings).toMatchObject([{ module: "a", message: MOVED }]);
});

test("sees a register behind a memory", () => {
  const ram = (read: string) => `
module ram (input clk, we, input [7:0] wa, ra, wd, output logic [7:0] rd);
  logic [7:0] words [256], early;
  always_ff @(posedge clk) begin if (we) words[wa] <= wd; early <= words[ra]; rd <= ${read}; end
endmodule`;
  expect(messages(ram("words[ra]"), ram("early"))).toEqual(["This commit moves `rd` from 1 to 2 cycles after `ra`."]);
});

test("is quiet where the contract changes with it, in the parents too", () => {
  const described = (depth: number) => ({
    "pipe.sv": pipe(depth),
    "a.sv": user("a"),
    "pipe.timing.yaml": contractFor("pipe", `events: { G: { when: go } }\nports: { x: G, y: G+${depth} }`),
  });
  expect(messages(described(3), described(4))).toEqual([]);
  expect(messages(described(3), { ...described(3), "pipe.sv": pipe(4) })).toHaveLength(1);
});

test("is quiet for other logic, a new module, a new enable, an input that feeds back, and a handshake", () => {
  expect(messages(pipe(3), edited(pipe(3), "x + 1", "x * 3"))).toEqual([]);
  expect(messages({}, pipe(4))).toEqual([]);
  const gated = (stages: number) => edited(pipe(3), "q[i] <= q[i-1]", `if (en || i > ${stages}) q[i] <= q[i-1]`);
  expect(messages(gated(1), gated(2))).toEqual([]);
  const summed = (tap: number) =>
    pipe(3, { result: `q[${tap}] + sum`, more: "logic [7:0] sum; always_ff @(posedge clk) sum <= sum + x;" });
  expect(messages(summed(1), summed(2))).toEqual([]);
  expect(messages(stage(), edited(stage(), "!m_tvalid || m_tready", "!m_tvalid"))).toEqual([]);
});
