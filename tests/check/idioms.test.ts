// Correct idioms that must stay quiet, each beside a twin that must not, where there is one.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved, expectRepair } from "../support/analyse.js";
import { contractFor, faultyStage, stage, streamPorts } from "../support/designs.js";

const rulesIn = (source: string) => analyse(source).findings.map(({ rule }) => rule);

describe("inputs in no channel", () => {
  /** Passes an item on at once if it can, and holds it otherwise. */
  const fallThrough = (input: string, isCleared: string) => `module top (input clk, rst, s_valid, m_ready, ${input},
    output logic s_ready, m_valid);
    logic full;
    assign s_ready = !full, m_valid = full || s_valid;
    always_ff @(posedge clk) full <= !(rst || ${isCleared}) && m_valid && !m_ready; // expect: valid-dropped
  endmodule`;
  const isOff = (source: string) =>
    expectProved(source).modules[0].results.some(({ assumptions }) => assumptions.some(({ kind }) => kind === "clear"));

  test.each(["flush_i", "clear"])("%s stays off if it resets the state behind a valid", (input) => {
    expect(isOff(fallThrough(input, input))).toBe(true);
    expect(rulesIn(fallThrough("mode", "mode"))).toEqual(["valid-dropped"]);
  });

  test.each([
    ["kill_id", ""],
    ["flush_n", "!"],
  ])("and so does the field %s of a struct", (field, not) => {
    const type = `typedef struct packed { logic [1:0] cause; struct packed { logic ${field}; } stage; } ctrl_t;\n`;
    const source = type + fallThrough("input ctrl_t ctrl_i", `${not}ctrl_i.stage.${field}`);
    expect(isOff(source)).toBe(true);
    expect(rulesIn(edited(source, field, "mode"))).toEqual(["valid-dropped"]);
  });

  test("and so does one that is delayed on its way", () => {
    const source = edited(
      fallThrough("clear", "late"),
      "logic full;",
      "logic full, late; always_ff @(posedge clk) late <= clear;",
    );
    expect(isOff(source)).toBe(true);
  });

  test.each(["flush_i", "test_mode", "cfg_error_check_en", "mode"])("the name %s alone turns nothing off", (input) => {
    expectMarked(`module top (input clk, rst, ${input}, m_ready, output logic m_valid);
      always_ff @(posedge clk)
        if (rst) m_valid <= 0;
        else m_valid <= !(m_valid && (m_ready || ${input})); // expect: valid-dropped
    endmodule`);
  });

  test("a mux's select is steady, unless a contract frees it", () => {
    const mux = `module top (input sel, a_valid, b_valid, m_ready, output a_ready, b_ready, m_valid);
      assign m_valid = sel ? b_valid : a_valid; // expect: valid-dropped
      assign {b_ready, a_ready} = {sel, !sel} & {2{m_ready}};
    endmodule`;
    expectProved(mux);
    expectMarked({ "top.sv": mux, "top.timing.yaml": contractFor("top", "ports: { sel: free }") });
  });

  test("a demux's select is steady, unless the module itself moves it", () => {
    const demux = `module top (input clk, rst, sel, s_valid, a_ready, b_ready, output s_ready, a_valid, b_valid);
      logic turn;
      always_ff @(posedge clk) turn <= !rst && !turn; // expect: valid-dropped
      wire pick = turn;
      assign {b_valid, a_valid} = {pick, !pick} & {2{s_valid}};
      assign s_ready = pick ? b_ready : a_ready;
    endmodule`;
    expectRepair(demux, "pick = turn", "pick = sel");
  });
});

describe("handshakes", () => {
  test("ready may depend on valid, but not valid on ready", () => {
    const join = `module top (input a_valid, b_valid, m_ready, output a_ready, b_ready, m_valid);
      assign m_valid = a_valid && b_valid && m_ready; // expect: valid-waits-for-ready
      assign a_ready = b_valid && m_ready, b_ready = a_valid && m_ready;
    endmodule`;
    expectRepair(join, "a_valid && b_valid && m_ready", "a_valid && b_valid");
  });

  test("yumi comes only with an offer", () => {
    const source = `module top (input clk, rst, yumi_i, output v_o);
      logic full;
      always_ff @(posedge clk) full <= !rst && !yumi_i;
      assign v_o = full;
    endmodule`;
    expect(expectProved(source).modules[0].channels).toEqual(["out"]);
  });

  const follower = (valid: string, ready: string) => `module top (input clk, rst, ${ready}, output ${valid});
    logic due;
    always_ff @(posedge clk) due <= !rst && !due;
    assign ${valid} = due && ${ready};
  endmodule`;

  test.each([
    ["ready-then-valid", "v_o", "ready_then_i"],
    ["Decoupled", "io_out_valid", "io_out_ready"],
  ])("under %s, valid may follow ready", (_, valid, ready) => {
    expectProved(follower(valid, ready));
    expect(rulesIn(follower("out_valid", "out_ready"))).toEqual(["valid-waits-for-ready"]);
  });

  const blinker = (valid: string, ready: string, payload: string) => `
    module top (input clk, rst, ${ready}, output logic ${valid}, output logic [2:0] ${payload});
      always_ff @(posedge clk) {${payload}, ${valid}} <= rst ? '0 : {${payload}, ${valid}} + 1'b1;
    endmodule`;

  test.each([
    ["TileLink", "tl_a_valid", "tl_a_ready", "tl_a_opcode, tl_a_source"],
    ["Decoupled", "io_out_valid", "io_out_ready", "io_out_bits"],
    ["request/grant", "bus_req", "bus_gnt", "bus_addr"],
    ["a valid-only stream", "out_valid", "unrelated", "out_data"],
  ])("%s may withdraw an offer", (_, valid, ready, payload) => {
    expectProved(blinker(valid, ready, payload));
    expect(rulesIn(blinker("out_valid", "out_ready", "out_data"))).toEqual(["valid-dropped"]);
  });

  test("a grant may come without a request", () => {
    expectProved(`module top (input clk, rst, a_req, b_req, bus_gnt, output a_gnt, b_gnt, bus_req);
      assign bus_req = a_req || b_req;
      assign a_gnt = bus_gnt && !b_req, b_gnt = bus_gnt;
    endmodule`);
  });

  test("a sender with no ready paces itself, unless a contract describes it", () => {
    const source = `module top (input clk, rst, in_valid, m_ready, input [7:0] in_data,
      output logic m_valid, output logic [7:0] m_data);
      always_ff @(posedge clk) m_valid <= !rst && (in_valid || (m_valid && !m_ready));
      always_ff @(posedge clk) if (in_valid) m_data <= in_data; // expect: value-unstable
    endmodule`;
    expectProved(source);
    const contract = contractFor("top", "channels: { in: { valid: in_valid, data: [in_data] } }");
    expectMarked({ "top.sv": source, "top.timing.yaml": contract });
  });

  test("a response comes only after its request", () => {
    const source = `module top (input clk, rst, mem_req_ready, mem_rsp_valid, output mem_rsp_ready, mem_req_valid);
      logic waiting;
      assign mem_rsp_ready = 1;
      assign mem_req_valid = !waiting && !mem_rsp_valid; // expect: valid-dropped
      always_ff @(posedge clk) waiting <= !rst && !mem_rsp_valid && (waiting || mem_req_ready);
    endmodule`;
    expectProved(source);
    expectMarked(edited(source, "mem_rsp", "other"));
  });
});

describe("storage", () => {
  test("a skid buffer", () => {
    const skid = `module top (${streamPorts()});
      logic full;
      logic [7:0] spare;
      assign s_tready = !full;
      assign m_tvalid = full || s_tvalid;
      assign m_tdata = full ? spare : s_tdata;
      always_ff @(posedge clk) full <= !rst && m_tvalid && !m_tready;
      always_ff @(posedge clk) if (s_tvalid) spare <= s_tdata; // expect: value-unstable
    endmodule`;
    expectRepair(skid, "if (s_tvalid)", "if (s_tready)");
  });

  test("an arbiter with a lock flag", () => {
    const arbiter = `module top (input clk, rst, a_valid, b_valid, m_ready, input [7:0] a_data, b_data,
      output a_ready, b_ready, m_valid, output [7:0] m_data);
      logic locked, last;
      wire pick = locked ? last : b_valid;
      assign m_valid = a_valid || b_valid;
      assign m_data = pick ? b_data : a_data;
      assign {b_ready, a_ready} = {pick, !pick} & {2{m_ready}};
      always_ff @(posedge clk) {locked, last} <= rst ? '0 : {m_valid && !m_ready, pick};
    endmodule`;
    expectProved(arbiter);
    expect(rulesIn(edited(arbiter, "locked ? last : b_valid", "b_valid"))).toEqual(["value-unstable"]);
  });

  test("bytes count only under their strobe", () => {
    const source = `module top (input clk, rst, m_tready, output m_tvalid, output [1:0] m_tkeep, output [15:0] m_tdata);
      logic [7:0] ticks;
      always_ff @(posedge clk) ticks <= rst ? '0 : ticks + 1'b1; // expect: value-unstable
      assign m_tvalid = 1, m_tkeep = 2'b11, m_tdata = {ticks, 8'h2a};
    endmodule`;
    expectRepair(source, "2'b11", "2'b01");
  });

  test("a long reset flushes a deep pipeline, but not one that stands still", () => {
    const source = `module top (input clk, rst, in_valid, output out_valid);
      logic [39:0] line;
      always_ff @(posedge clk) if (!rst) line <= {line[38:0], in_valid}; // expect: valid-not-reset
      assign out_valid = line[39];
    endmodule`;
    expectRepair(source, "if (!rst) ", "");
  });

  test("an initial value stands in for a reset", () => {
    const source = `module top (input clk, rst, m_ready, output m_valid);
      logic full;
      always_ff @(posedge clk) if (!rst) full <= !(full && m_ready); // expect: valid-not-reset
      assign m_valid = full;
    endmodule`;
    expectRepair(source, "logic full;", "logic full = 0;");
  });
});

describe("ways of writing", () => {
  test.each([
    ["a vector", "wire [1:0] pair = {m_ready && pair[0], s_valid}; assign {s_ready, m_valid} = pair;"],
    [
      "a struct",
      `struct packed { logic back, forth; } link;
      assign link = '{back: m_ready && link.forth, forth: s_valid};
      assign s_ready = link.back, m_valid = link.forth;`,
    ],
    ["one process", "wire done = m_valid && m_ready; always_comb begin s_ready = done; m_valid = s_valid; end"],
    ["implicit nets", "assign done = m_valid && m_ready; assign s_ready = done, m_valid = s_valid;"],
  ])("valid does not depend on ready through %s", (_, body) => {
    const top = (text: string) =>
      `module top (input s_valid, m_ready, output logic s_ready, m_valid); ${text} endmodule`;
    expectProved(top(body));
    expect(rulesIn(top(edited(body, "s_valid", "s_valid && m_ready")))).toEqual(["valid-waits-for-ready"]);
  });

  test("'x as a default", () => {
    expectProved(`module top (${streamPorts()});
      assign m_tvalid = s_tvalid, s_tready = m_tready;
      always_comb begin
        m_tdata = 'x;
        if (s_tvalid) m_tdata = s_tdata;
      end
    endmodule`);
  });

  test("[-1:0] from a width of zero", () => {
    expectProved(`module top #(USER = 0) (${streamPorts()}, input [USER-1:0] s_tuser, output [USER-1:0] m_tuser);
      assign m_tvalid = s_tvalid, s_tready = m_tready, m_tdata = s_tdata, m_tuser = s_tuser;
    endmodule`);
  });

  test("a missing module in a dead generate branch", () => {
    const probe = "if (DEBUG) vendor_probe probe (.clk(clk)); // expect: not-analysed\nendmodule";
    const source = edited(stage({ parameters: "DEBUG = 1" }), "// expect: value-unstable\nendmodule", `\n${probe}`);
    expectRepair(source, "DEBUG = 1", "DEBUG = 0");
  });

  test("a macro from a file that is never included", () => {
    const source = edited(faultyStage(), "if (s_tvalid)", "if (`LOAD)");
    expectProved({ "defs.vh": "`define LOAD s_tready\n", "stage.sv": source });
    expectMarked({ "defs.vh": "`define LOAD s_tvalid\n", "stage.sv": source });
  });
});
