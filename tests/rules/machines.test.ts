import { Chalk } from "chalk";
import { describe, expect, test } from "vitest";
import { waveform } from "../../src/report/waveform.js";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";

const PORTS = "input logic clk, rst, go, ack";

/** The arm of `FLUSH` is what each test varies. */
const machine = (arm: string, declarations = "", ports = "") => `
module top (${PORTS}${ports});
  enum logic [1:0] { IDLE, SEND, FLUSH } state;
  ${declarations}
  wire busy = state != IDLE;
  always_ff @(posedge clk)
    if (rst) state <= IDLE;
    else case (state)
      IDLE: if (go) state <= SEND;
      SEND: if (ack) state <= FLUSH; else if (!go) state <= IDLE;
      ${arm}
    endcase
endmodule`;
const MARK = "// expect: dead-end-state";
const FORGOTTEN = machine(`FLUSH: ; ${MARK}`);
const listed = (source: string, machines: string) => ({
  "top.sv": source,
  "top.timing.yaml": `version: 1\nmodules:\n  top:\n    machines: ${machines}\n`,
});

describe("forms of machine", () => {
  const forms: Record<string, [source: string, from: string, to: string, subject: string]> = {
    "localparams in two processes": [
      `module top (${PORTS});
        localparam [1:0] IDLE = 0, SEND = 1, FLUSH = 2;
        reg [1:0] state_reg = IDLE, state_next;
        always @* begin
          state_next = IDLE;
          case (state_reg)
            IDLE: if (go) state_next = SEND;
            SEND: state_next = ack ? FLUSH : SEND;
            FLUSH: if (ack) state_next = FLUSH; else state_next = FLUSH; ${MARK}
          endcase
        end
        always @(posedge clk) begin state_reg <= state_next; if (rst) state_reg <= IDLE; end
      endmodule`,
      "else state_next = FLUSH;",
      "",
      "state_reg",
    ],
    macros: [
      `\`define IDLE 2'd0
      \`define SEND 2'd1
      \`define FLUSH 2'd2
      module top (${PORTS});
        reg [1:0] state;
        always @(posedge clk or posedge rst)
          if (rst) state <= \`IDLE;
          else if (state == \`IDLE && go) state <= \`SEND;
          else if (state == \`SEND) state <= \`FLUSH; ${MARK}
          // more
      endmodule`,
      "// more",
      "else state <= `IDLE;",
      "state",
    ],
    "one-hot with indices": [
      `module top (${PORTS});
        localparam IDLE = 0, SEND = 1, FLUSH = 2;
        logic [2:0] state, next;
        always_comb begin
          next = '0;
          unique case (1'b1)
            state[IDLE]: if (go) next[SEND] = 1'b1; else next[IDLE] = 1'b1;
            state[SEND]: next[FLUSH] = 1'b1;
            state[FLUSH]: if (ack) next[FLUSH] = 1; else next[FLUSH] = 1'b1; ${MARK}
          endcase
        end
        always_ff @(posedge clk) if (rst) begin state <= '0; state[IDLE] <= 1'b1; end else state <= next;
      endmodule`,
      "next[FLUSH] = 1;",
      "next[IDLE] = 1;",
      "state",
    ],
    "one-hot values": [
      edited(
        FORGOTTEN,
        "enum logic [1:0] { IDLE, SEND, FLUSH } state;",
        "localparam IDLE = 3'b001, SEND = 3'b010, FLUSH = 3'b100; reg [2:0] state;",
      ),
      "FLUSH: ;",
      "FLUSH: state <= IDLE;",
      "state",
    ],
    "a field of a struct": [
      `module top (${PORTS});
        typedef enum logic [1:0] { IDLE, SEND, FLUSH } state_e;
        struct packed { state_e state; logic [3:0] count; } r, n;
        always_comb begin
          n = r;
          case (r.state)
            IDLE: if (go) n.state = SEND;
            SEND: n.state = FLUSH;
            FLUSH: n.count = 0; ${MARK}
          endcase
        end
        always_ff @(posedge clk) r <= rst ? '{ state: IDLE, count: 0 } : n;
      endmodule`,
      "n.count = 0",
      "n.state = IDLE",
      "r.state",
    ],
    "a generate block": [
      edited(edited(FORGOTTEN, "  enum", "  if (1) begin : lane enum"), "endcase", "endcase end"),
      "FLUSH: ;",
      "FLUSH: state <= IDLE;",
      "lane.state",
    ],
  };
  test.each(Object.entries(forms))("%s", (_, [source, from, to, subject]) => {
    const [finding] = expectMarked(source).findings;
    expect(finding).toMatchObject({ level: "warning", subject });
    expect(finding.trace?.labels?.[subject][finding.trace.signals[subject].at(-1) ?? ""]).toBe("FLUSH");
    expectQuiet(edited(source, from, to));
    const contract = `{ ${subject}: { final: [FLUSH] } }`;
    expectProved(listed(source, contract));
  });

  test("plain numbers", () => {
    const numbered = edited(FORGOTTEN, "enum logic [1:0] { IDLE, SEND, FLUSH }", "reg [1:0]")
      .replaceAll("IDLE", "0")
      .replaceAll("SEND", "1")
      .replaceAll("FLUSH", "2");
    expect(expectMarked(numbered).findings[0].message).toContain("enters `2`");
    expectProved(listed(numbered, "{ state: { final: [2] } }"));
  });

  test("a one-hot state with no arm loses the state", () => {
    const source = forms["one-hot with indices"][0]
      .replace(/state\[FLUSH\]:.*/, "")
      .replace("state[SEND]: next[FLUSH] = 1'b1;", `$& ${MARK}`);
    expect(expectMarked(source).findings[0].message).toContain("has no bit set after `FLUSH`");
  });

  test("a register inside a child, which a contract lists", () => {
    const source = `
      module flop (input logic clk, rst, input logic [1:0] d, output logic [1:0] q);
        always_ff @(posedge clk) q <= rst ? 0 : d;
      endmodule
      module top (${PORTS});
        enum logic [1:0] { IDLE, SEND, FLUSH } state, next;
        flop u (.clk, .rst, .d(next), .q(state));
        always_comb begin
          next = state;
          case (state)
            IDLE: if (go) next = SEND;
            SEND: next = FLUSH;
          endcase
        end
      endmodule`;
    expect(analyse(listed(source, "{ state: {} }")).findings).toMatchObject([
      { rule: "dead-end-state", level: "error" },
    ]);
    expectProved(listed(source, "{ state: { final: [FLUSH] } }"));
  });

  test("a pipesignal", () => {
    const source = `\\m5_TLV_version 1d: tl-x.org
\\SV
   module top(input logic clk, input logic reset, input logic go, output logic busy);
   localparam IDLE = 0, SEND = 1, FLUSH = 2;
\\TLV
   $state[1:0] = *reset ? IDLE : >>1$state == IDLE && *go ? SEND : >>1$state == SEND ? FLUSH : >>1$state;
   *busy = $state != IDLE;
\\SV
   endmodule
`;
    expect(analyse({ "top.tlv": source }).findings).toMatchObject([{ rule: "dead-end-state", line: 6 }]);
    expectQuiet({ "top.tlv": edited(source, ": >>1$state;", ": IDLE;") });
  });
});

describe("dead-end-state finds", () => {
  const COUNTER = "logic [2:0] count; always_ff @(posedge clk) count <= rst || state != FLUSH ? 0 : count + 1;";
  test.each([
    [
      "an exit that compares beyond its counter's width",
      `FLUSH: if (count == LIMIT) state <= IDLE;`,
      `parameter LIMIT = 8; ${COUNTER}`,
    ],
    ["an exit that contradicts itself", "FLUSH: if (ack) begin if (!ack && go) state <= IDLE; end", ""],
    [
      "an exit that waits for a flag which only another state sets",
      "FLUSH: if (seen) state <= IDLE;",
      "logic seen; always_ff @(posedge clk) seen <= !rst && state == IDLE;",
    ],
  ])("%s", (_, arm, declarations) => {
    expect(expectMarked(machine(`${arm} ${MARK}`, declarations)).findings[0].label).toBe("this exit is never taken");
  });

  test("a missing arm, at the transition into it", () => {
    expectMarked(edited(machine("default: ;"), "else if (!go) state <= IDLE;", `else if (!go) state <= IDLE; ${MARK}`));
  });

  test("a trap behind an input that must change, or an error input", () => {
    expectMarked(edited(FORGOTTEN, "if (ack)", "if (!go && ack)"));
    expectMarked(edited(FORGOTTEN, "ack", "error"));
  });

  test("even a state with a final name, as an error, once a contract lists the machine", () => {
    const source = edited(FORGOTTEN, "FLUSH", "HALT");
    expectQuiet(source);
    expect(expectMarked(listed(source, "{ state: {} }")).findings[0].level).toBe("error");
  });

  test("a missing arm in a machine that never comes back, unless it starts as a boot sequence does", () => {
    const source = edited(machine(""), "else if (!go) state <= IDLE;", MARK);
    expectMarked(edited(source, "IDLE", "FETCH"));
    expectQuiet(edited(source, "IDLE", "POWER_UP"));
  });

  test("a state that is counted into", () => {
    expectMarked(`module top (${PORTS});
      reg [1:0] step;
      always @(posedge clk)
        if (rst) step <= 0;
        else case (step)
          0: if (go) step <= step + 1;
          1: step <= ack ? 0 : step + 1; ${MARK}
        endcase
    endmodule`);
  });

  test("a state whose name only sounds final", () => {
    expectMarked(edited(FORGOTTEN, "FLUSH", "WAIT_DONE"));
    expectMarked(edited(edited(FORGOTTEN, "FLUSH", "STOP"), "SEND", "START"));
    expectMarked(edited(machine(`FLUSH: if (ack) state <= FLUSH; ${MARK}`), "FLUSH", "DONE"));
  });

  test("nothing with a counter that gets there", () => {
    expectProved(listed(machine("FLUSH: if (count == 7) state <= IDLE;", COUNTER), "{ state: {} }"));
  });
});

describe("dead-end-state leaves alone", () => {
  test.each(["flush", "clear_i", "soft_rst", "sw_reset_i", "error", "mode"])("an exit through `%s`", (input) => {
    const source = edited(machine("FLUSH: ;", "", `, input logic ${input}`), "if (rst)", `if (rst || ${input})`);
    expectProved(listed(source, "{ state: {} }"));
  });

  test("an exit that hangs on a value taken during reset", () => {
    const source = machine(
      "FLUSH: if (mode) state <= IDLE;",
      "logic mode; always_ff @(posedge clk) if (rst) mode <= ack;",
    );
    expectProved(listed(source, "{ state: {} }"));
  });

  test("an exit through a module with no source", () => {
    const source = machine("FLUSH: if (over) state <= IDLE;", "logic over; timer u (.clk, .over);");
    expect(analyse(source).findings.map(({ rule }) => rule)).toEqual(["not-analysed"]);
  });

  test.each(["ERROR", "StHalt", "S_DONE", "LOCKED", "FsmErr", "STOP", "WaitForEver"])("a state called %s", (name) => {
    expectQuiet(edited(FORGOTTEN, "FLUSH", name));
  });

  test.each([
    ["an explicit self-loop", "FLUSH: state <= FLUSH;", ""],
    ["states that cycle among themselves", "FLUSH: state <= SEND;", ""],
    ["an exit that a parameter switches off", "FLUSH: if (RETRY && ack) state <= IDLE;", "parameter RETRY = 0;"],
    [
      "the same through a wire",
      "FLUSH: if (again) state <= IDLE;",
      'parameter MODE = "once"; wire again = MODE != "once" && ack;',
    ],
    [
      "the same through a generate block",
      "FLUSH: if (again) state <= IDLE;",
      "parameter ONCE = 1; wire again; if (ONCE) assign again = 0; else assign again = ack;",
    ],
  ])("%s", (_, arm, declarations) => {
    expectQuiet(machine(arm, declarations));
  });

  test("a machine that a parent's sizes keep in its first state", () => {
    expectQuiet(`
      module picker #(parameter WAYS = 4) (input logic clk, rst, input logic [1:0] wanted);
        enum logic { IDLE, SWITCH } state;
        always_ff @(posedge clk)
          if (rst) state <= IDLE;
          else case (state)
            IDLE: if (wanted % WAYS != 0) state <= SWITCH;
            SWITCH: state <= IDLE;
          endcase
      endmodule
      module top (input logic clk, rst, input logic [1:0] wanted);
        picker #(.WAYS(1)) u (.*);
      endmodule`);
  });

  test("a state that no run reaches", () => {
    expectProved(listed(edited(machine("FLUSH: ;"), "if (ack)", "if (ack && !busy)"), "{ state: {} }"));
  });

  test("a state that the contract's assumption keeps out of reach", () => {
    expectProved(listed(machine("FLUSH: ;"), '{ state: {} }\n    assume: ["!ack"]'));
  });

  test("a state that only a run reaches which the module forbids in an assertion", () => {
    const source = machine("FLUSH: ;", "assume property (@(posedge clk) !ack);");
    expectQuiet(source);
  });

  test("the last state of a sequence that runs once", () => {
    expectQuiet(edited(edited(FORGOTTEN, "else if (!go) state <= IDLE;", ""), "IDLE", "POWER_UP"));
  });

  test("a saturating counter and a sticky flag", () => {
    expectQuiet(`module top (${PORTS});
      localparam ZERO = 0, MOST = 7;
      logic [2:0] count;
      logic busy;
      always_ff @(posedge clk) begin
        if (rst) count <= ZERO; else if (count == MOST) count <= MOST; else count <= count + 1;
        if (rst) busy <= 0; else if (busy == 0 && go) busy <= 1;
      end
    endmodule`);
  });
});

describe("checks that no contract asks for", () => {
  test("do not count when they pass", () => {
    const [{ checks }] = expectQuiet(machine("FLUSH: state <= IDLE;")).modules;
    expect(checks).toEqual({ proved: 0, violated: 0, bounded: 0, withheld: 0 });
  });

  test("count as bounded when a trap is too far away to reach", () => {
    const source = edited(
      machine("FLUSH: ;", "logic [23:0] age; always_ff @(posedge clk) age <= rst ? 0 : age + 1;"),
      "if (ack)",
      "if (&age)",
    );
    expect(expectQuiet(source).modules[0].bounds).toMatchObject([
      { rule: "dead-end-state", subject: "state in FLUSH" },
    ]);
  });
});

describe("transient-cycle", () => {
  const TRANSIENT = "{ state: { transient: [SEND, FLUSH] } }";

  test("blames the transition that closes the cycle, and names its states", () => {
    const source = machine("FLUSH: if (go) state <= IDLE;\n else state <= SEND; // expect: transient-cycle");
    expect(expectMarked(listed(source, TRANSIENT)).findings[0].message).toContain("`SEND` → `FLUSH` → `SEND`");
  });

  test("allows waiting, and a cycle through another state", () => {
    expectProved(listed(machine("FLUSH: state <= go ? FLUSH : IDLE;"), TRANSIENT));
  });

  test("allows a cycle that no run takes", () => {
    expectProved(listed(machine("FLUSH: state <= busy ? IDLE : SEND;"), TRANSIENT));
  });
});

describe("a contract", () => {
  test.each([
    ["{ stat: {} }", "did you mean `state`?"],
    ["{ state: { final: [FLUSJ] } }", "did you mean `FLUSH`?"],
    ["{ state: { transient: [SEND, NOWHERE] } }", "its states are IDLE, SEND, FLUSH."],
    ["{ state: { final: [9] } }", "its states are IDLE, SEND, FLUSH."],
    ["{ go: {} }", "name the register that holds the state."],
  ])("with %s is invalid", (machines, help) => {
    const { findings } = analyse(listed(machine("FLUSH: state <= IDLE;"), machines));
    expect(findings).toMatchObject([{ rule: "contract-invalid", file: "top.timing.yaml", help }]);
  });
});

test("another rule's trace gives states by name", () => {
  const source = edited(
    machine("FLUSH: state <= IDLE;", "assign m_valid = state == SEND;", ", output logic m_valid, input logic m_ready"),
    "ack)",
    "ack || m_ready)",
  );
  const { trace } = analyse(source).findings.find(({ rule }) => rule === "valid-dropped") ?? {};
  expect(trace?.signals.state.slice(0, 2)).toEqual(["0", "1"]);
  expect(trace?.labels?.state).toMatchObject({ "0": "IDLE", "1": "SEND" });
  expect(trace && waveform(trace, new Chalk({ level: 0 })).join("\n")).toMatch(/state +IDLE SEND/);
});

test("a waveform drops the words that long state names share", () => {
  const labels = { state: { "0": "WRITE_STATE_IDLE", "1": "WRITE_STATE_BURST" } };
  const trace = { cycles: 3, signals: { state: ["0", "1", "3"] }, widths: { state: 2 }, labels, steps: [] };
  expect(waveform(trace, new Chalk({ level: 0 }))[1]).toMatch(/state +IDLE BURST 3$/);
});
