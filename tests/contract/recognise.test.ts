import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectQuiet } from "../support/analyse.js";
import { contractOfPorts } from "../support/bound-contract.js";
import { faultyStage } from "../support/designs.js";

/** Each channel as "direction valid/ready: payloads". */
function channelsOf(ports: string, before = "") {
  return contractOfPorts(ports, { before }).channels.map(
    ({ isOutgoing, valid, ready, data }) =>
      `${isOutgoing ? "out" : "in"} ${valid.name}/${ready?.name ?? "-"}: ${data.map(({ name }) => name).join(" ")}`,
  );
}

describe("spellings", () => {
  test.each([
    ["tx_valid", "tx_ready", "tx_data"],
    ["valid", "ready", "data"],
    ["valid_o", "ready_i", "data_o"],
    ["o_tx_valid", "i_tx_ready", "o_tx_data"],
    ["tx_vld", "tx_rdy", "tx_opcode"],
    ["tx_val", "tx_rdy", "tx_msg"],
    ["TX_VALID", "TX_READY", "TX_DATA"],
    ["txValid", "txReady", "txData"],
    ["valid_out", "ready_in", "data_out"],
    ["wvalid_o", "wready_i", "wdata_o"],
    ["M_AXIS_TVALID", "M_AXIS_TREADY", "M_AXIS_TDATA"],
  ])("%s, %s, %s", (valid, ready, data) => {
    expect(channelsOf(`output ${valid}, input ${ready}, output [7:0] ${data}`)).toEqual([
      `out ${valid}/${ready}: ${data}`,
    ]);
  });

  test("directions alone tell two channels apart", () => {
    const ports =
      "input valid_i, output ready_o, input [7:0] data_i, output valid_o, input ready_i, output [7:0] data_o";
    expect(channelsOf(ports)).toEqual(["in valid_i/ready_o: data_i", "out valid_o/ready_i: data_o"]);
  });

  test("ports that repeat a channel's payloads under a longer prefix are another interface", () => {
    const own = "output mem_valid, input mem_ready, output [7:0] mem_addr, mem_wdata";
    expect(channelsOf(`${own}, mem_next_addr, mem_next_wdata, output mem_next_read`)).toEqual([
      "out mem_valid/mem_ready: mem_addr mem_wdata",
    ]);
    expect(channelsOf(`${own}, mem_src_addr, mem_src_len`)).toEqual([
      "out mem_valid/mem_ready: mem_addr mem_wdata mem_src_addr mem_src_len",
    ]);
  });

  test("a payload goes to the longest prefix", () => {
    const ports = "output a_valid, a_hdr_valid, input a_ready, a_hdr_ready, output [7:0] a_data, a_hdr_data";
    expect(channelsOf(ports)).toEqual(["out a_valid/a_ready: a_data", "out a_hdr_valid/a_hdr_ready: a_hdr_data"]);
  });
});

describe("shapes", () => {
  test("a vector is a row of channels", () => {
    expect(channelsOf("output [1:0] m_valid, input [1:0] m_ready, output [1:0][7:0] m_data")).toEqual([
      "out m_valid[0]/m_ready[0]: m_data[0]",
      "out m_valid[1]/m_ready[1]: m_data[1]",
    ]);
  });

  test("a flat payload is cut into equal lanes", () => {
    expect(channelsOf("output [1:0] m_tvalid, input [1:0] m_tready, output [15:0] m_tdata")).toEqual([
      "out m_tvalid[0]/m_tready[0]: m_tdata[7:0]",
      "out m_tvalid[1]/m_tready[1]: m_tdata[15:8]",
    ]);
  });

  test("the fields of a request and a response struct", () => {
    const types = `typedef struct packed { logic a_valid; logic [7:0] a_data; } req_t;
      typedef struct packed { logic a_ready; } rsp_t;`;
    expect(channelsOf("output req_t bus_req_o, input rsp_t bus_rsp_i", types)).toEqual([
      "out bus_req_o.a_valid/bus_rsp_i.a_ready: bus_req_o.a_data",
    ]);
  });

  test("a struct with no handshake is one payload", () => {
    const type = "typedef struct packed { logic [3:0] id, count; } job_t;";
    expect(channelsOf("output m_valid, input m_ready, output job_t m_job", type)).toEqual([
      "out m_valid/m_ready: m_job",
    ]);
  });

  test("interfaces take their directions from modports", () => {
    const stream = `interface stream; logic valid, ready; logic [7:0] data;
      modport source (output valid, data, input ready); modport sink (input valid, data, output ready);
    endinterface`;
    expect(channelsOf("stream.sink rx, stream.source tx", stream)).toEqual([
      "in rx.valid/rx.ready: rx.data",
      "out tx.valid/tx.ready: tx.data",
    ]);
  });
});

describe("buses", () => {
  const lite = `output m_awvalid, m_wvalid, m_bready, m_arvalid, m_rready,
    input m_awready, m_wready, m_bvalid, m_arready, m_rvalid,
    output [31:0] m_awaddr, m_wdata, m_araddr, output [3:0] m_wstrb, input [1:0] m_bresp, input [31:0] m_rdata`;
  const full = `${lite}, output [7:0] m_awlen, m_arlen, output m_wlast, input m_rlast`;

  test("AXI4-Lite has five channels", () => {
    expect(channelsOf(lite)).toEqual([
      "out m_awvalid/m_awready: m_awaddr",
      "out m_wvalid/m_wready: m_wdata m_wstrb",
      "in m_bvalid/m_bready: m_bresp",
      "out m_arvalid/m_arready: m_araddr",
      "in m_rvalid/m_rready: m_rdata",
    ]);
  });

  test.each([
    ["AXI4-Lite", lite, []],
    ["AXI4", full, ["m_wlast", "m_rlast"]],
  ])("%s pairs responses with requests", (title, ports, lasts) => {
    const { channels } = contractOfPorts(ports);
    expect(Object.fromEntries(channels.map(({ name, answers }) => [name, answers.map((to) => to.name)]))).toEqual({
      m_aw: [],
      m_w: [],
      m_b: ["m_aw", "m_w"],
      m_ar: [],
      m_r: ["m_ar"],
    });
    expect(channels.flatMap(({ last }) => last?.name ?? [])).toEqual(lasts);
    for (const { origin } of channels)
      expect(origin).toMatchObject({ kind: "standard", title: expect.stringContaining(`${title} `) });
  });

  test("AXI-Stream takes only its own signals, and needs no ready", () => {
    expect(channelsOf("input s_tvalid, s_tlast, s_tuser, s_extra, input [7:0] s_tdata")).toEqual([
      "in s_tvalid/-: s_tdata s_tlast s_tuser",
    ]);
  });
});

describe("what is no channel, or no payload", () => {
  test("status ports and ports that point the other way", () => {
    const ports = "output m_valid, m_full, m_almost_empty, output [3:0] m_count, m_data, input m_ready, m_hint";
    expect(channelsOf(ports)).toEqual(["out m_valid/m_ready: m_data"]);
  });

  test("without a prefix, only well-known words are payload", () => {
    expect(channelsOf("output valid, input ready, output [7:0] data, errors")).toEqual(["out valid/ready: data"]);
  });

  test.each(["output [7:0] entry_valid", "output entry_valid_mask", "output m_valid, input [3:0] m_ready"])(
    "%s",
    (ports) => expect(channelsOf(ports)).toEqual([]),
  );

  test("a monitor sends nothing", () => {
    const ports = "input clk, rst, bus_valid, bus_ready, input [7:0] bus_data, output logic [7:0] sum";
    expect(channelsOf(ports)).toEqual(["in bus_valid/bus_ready: bus_data"]);
    expectQuiet(`module top (${ports});
      always_ff @(posedge clk) if (rst) sum <= 0; else if (bus_valid && bus_ready) sum <= sum + bus_data;
    endmodule`);
  });
});

describe("levels", () => {
  test("a standard bus makes an error", () => {
    expect(expectMarked(faultyStage()).findings).toMatchObject([{ level: "error", subject: "m_tdata" }]);
  });

  test("habitual names make a warning", () => {
    expect(analyse(edited(faultyStage(), "_t", "_")).findings).toMatchObject([{ level: "warning", subject: "m_data" }]);
  });
});
