// Correct designs on standard buses, each of a kind that a careless environment would blame.
import { expect, test } from "vitest";
import { analyse, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";

test("a request that is an expression changes only with its own clock", () => {
  expectProved(`
    module top (input logic a_clk, b_clk, a_cyc, a_stb, input logic [3:0] a_adr, output logic a_ack, output logic [3:0] a_dat_o, other);
      initial a_ack = 0;
      always_ff @(posedge a_clk) {a_ack, a_dat_o} <= {a_cyc && a_stb && !a_ack, ~a_adr};
      always_ff @(posedge b_clk) other <= other + 1;
    endmodule`);
});

test("an asynchronous reset that both domains share does not move a bus to the other clock", () => {
  expectProved(`
    module top (input logic far_clk, pclk, rst_n, psel, penable, output logic pready, a, b, c, d);
      always_ff @(posedge pclk or negedge rst_n) if (!rst_n) pready <= 0; else pready <= psel && !penable;
      always_ff @(posedge far_clk or negedge rst_n) if (!rst_n) a <= 0; else a <= !a;
      always_ff @(posedge far_clk or negedge rst_n) if (!rst_n) b <= 0; else b <= a;
      always_ff @(posedge far_clk or negedge rst_n) if (!rst_n) c <= 0; else c <= b;
      always_ff @(posedge far_clk or negedge rst_n) if (!rst_n) d <= 0; else d <= c;
    endmodule`);
});

test("a bus that comes in and goes out under one prefix has no read data in its write data", () => {
  expectProved(`
    module top (input logic clk, i_wb_cyc, i_wb_stb, i_wb_we, i_wb_ack, input logic [7:0] i_wb_data,
                output logic o_wb_cyc, o_wb_stb, o_wb_we, o_wb_ack, output logic [7:0] o_wb_data);
      logic [7:0] earlier;
      always_ff @(posedge clk) earlier <= i_wb_data;
      assign {o_wb_cyc, o_wb_stb, o_wb_we, o_wb_ack} = {i_wb_cyc, i_wb_stb, i_wb_we, i_wb_ack};
      assign o_wb_data = i_wb_we ? i_wb_data : earlier;
    endmodule`);
});

test("an error from elsewhere that calls a request off needs a contract to excuse it", () => {
  const source = `
    module top (input logic clk, rst, pmp_err_i, gnt_i, rvalid_i, output logic req_o, output logic [7:0] addr_o);
      assign addr_o = 8'h80;
      always_ff @(posedge clk) req_o <= !rst && !(req_o && (gnt_i || pmp_err_i)); // expect: valid-dropped
    endmodule`;
  expectMarked(source);
  expectProved({ "top.sv": source, "top.timing.yaml": `version: 1\nmodules:\n  top: { assume: ["!pmp_err_i"] }\n` });
});

test("a fetch unit gets its address from a first branch", () => {
  expectProved(`
    module top (input logic clk, rst, branch_i, gnt_i, rvalid_i, output logic req_o, output logic [7:0] addr_o);
      logic odd, waits;
      assign addr_o = 8'h80;
      always_ff @(posedge clk) begin
        if (branch_i) odd <= 0;
        waits <= !rst && (req_o ? gnt_i : waits && !(rvalid_i && odd));
      end
      assign req_o = !waits;
    endmodule`);
});

test.each([
  ["input logic cab", "cab"],
  ["input logic [2:0] cti", "cti == 2"],
])("a Wishbone requester announces no burst that it does not make: %s", (tag, isBurst) => {
  expectProved(`
    module top (input logic clk, rst, cyc, stb, ${tag}, input logic [3:0] adr, output logic ack, output logic [3:0] dat_o);
      always_ff @(posedge clk) {ack, dat_o} <= {!rst && (${isBurst} || !ack && cyc && stb), adr};
    endmodule`);
});

const TILELINK_TO_STREAM = `
  module top (input logic clk, rst, a_valid, m_tready, input logic [2:0] a_opcode, a_source, input logic [7:0] a_data,
              output logic a_ready, m_tvalid, output logic [7:0] m_tdata);
    assign {m_tvalid, a_ready} = {a_valid, m_tready};
    assign m_tdata = a_valid ? a_data : 0;
  endmodule`;

test("a TileLink sender holds its offers, unless a contract names the protocol", () => {
  expectProved(TILELINK_TO_STREAM);
  const contract = "version: 1\nmodules:\n  top:\n    channels:\n      tl: { protocol: tilelink-ul, prefix: '' }\n";
  const { findings } = analyse({ "top.sv": TILELINK_TO_STREAM, "top.timing.yaml": contract });
  expect(findings.map(({ rule }) => rule)).toContain("valid-dropped");
});

test("no TileLink message begins in the first cycle after reset", () => {
  expectProved(`
    module top (input logic clk, rst, a_valid, d_ready, input logic [2:0] a_opcode, a_source,
                output logic a_ready, d_valid, output logic [2:0] d_source);
      logic awake;
      assign a_ready = !d_valid;
      always_ff @(posedge clk) begin
        awake <= !rst;
        d_valid <= !rst && (d_valid ? !d_ready : a_valid && awake);
        if (a_ready) d_source <= a_source;
      end
    endmodule`);
});

test("a TileLink message of two beats is not answered twice", () => {
  expectQuiet(`
    module top (input logic clk, rst, s_a_valid, s_d_ready, m_a_ready, m_d_valid,
                input logic [2:0] s_a_opcode, input logic s_a_source, m_d_source, input logic [1:0] s_a_size, s_a_mask,
                output logic s_a_ready, s_d_valid, m_a_valid, m_d_ready, m_a_mask, m_a_source, s_d_source,
                output logic [2:0] m_a_opcode, output logic [1:0] m_a_size);
      logic second;
      wire isLast = second || s_a_size == 0 || s_a_opcode == 4;
      always_ff @(posedge clk) second <= !rst && (m_a_valid && m_a_ready ? !isLast : second);
      assign {m_a_valid, m_a_opcode, m_a_source, m_a_size} = {s_a_valid, s_a_opcode, s_a_source, s_a_size};
      assign {m_a_mask, s_a_ready} = {s_a_mask[second], m_a_ready && isLast};
      assign {s_d_valid, s_d_source, m_d_ready} = {m_d_valid, m_d_source, s_d_ready};
    endmodule`);
});

const QUEUE = `
  module queue (input logic clk, rst, in_valid, out_ready, input logic [7:0] in_data,
                output logic in_ready, out_valid, output logic [7:0] out_data);
    assign in_ready = !out_valid;
    always_ff @(posedge clk) out_valid <= !rst && (out_valid ? !out_ready : in_valid);
    always_ff @(posedge clk) if (in_valid && in_ready) out_data <= in_data;
  endmodule`;

test("a register map may show the head of an empty queue, but an answer that waits for the queue may not", () => {
  const map = (ready: string) => `${QUEUE}
    module top (input logic clk, rst, psel, penable, in_valid, input logic [7:0] in_data,
                output logic pready, in_ready, output logic [8:0] prdata);
      logic some, hadSome;
      logic [7:0] head;
      queue q (.*, .out_valid(some), .out_ready(psel && penable), .out_data(head));
      always_ff @(posedge clk) hadSome <= !rst && (some || !hadSome);
      assign pready = ${ready};
      assign prdata = {some, head}; // expect: outside-lifetime
    endmodule`;
  expectQuiet(map("1"));
  expectMarked(map("hadSome"));
});

test("a register map may also show the last answer to a request of its own", () => {
  expectQuiet(`
    module top (input logic clk, psel, penable, req_ready, rsp_valid, input logic [7:0] rsp_data,
                output logic pready, req_valid, rsp_ready, output logic [7:0] prdata);
      assign {pready, req_valid, rsp_ready, prdata} = {3'b111, rsp_data};
    endmodule`);
});

test("a debug register may show the idle payload of a child's bus, but a stream may not", () => {
  const design = (ports: string, shown: string) => `
    module source (input logic clk, rst, m_axis_tready, output logic m_axis_tvalid, output logic [7:0] m_axis_tdata);
      always_ff @(posedge clk) m_axis_tvalid <= !rst && !(m_axis_tvalid && m_axis_tready);
      always_ff @(posedge clk) if (!m_axis_tvalid) m_axis_tdata <= m_axis_tdata + 1'b1;
    endmodule
    module top (input logic clk, rst, ${ports});
      logic valid;
      logic [7:0] word;
      source u (.clk, .rst, .m_axis_tready(1'b1), .m_axis_tvalid(valid), .m_axis_tdata(word));
      assign ${shown} = {!rst, word}; // expect: outside-lifetime
    endmodule`;
  expectQuiet(design("psel, penable, output logic pready, output logic [7:0] prdata", "{pready, prdata}"));
  expectMarked(design("output logic m_axis_tvalid, output logic [7:0] m_axis_tdata", "{m_axis_tvalid, m_axis_tdata}"));
});

test("an SRAM port with a bit mask is not held to OBI's duties", () => {
  const port = (strobe: string) => `
    module top (input logic clk, rst, gnt_i, rvalid_i, output logic req_o, output logic [3:0] addr_o, ${strobe});
      always_ff @(posedge clk) req_o <= !rst && !req_o; // expect: valid-dropped
      assign {addr_o, ${strobe}} = '0;
    endmodule`;
  expectQuiet(port("wmask_o"));
  expectMarked(port("be_o"));
});
