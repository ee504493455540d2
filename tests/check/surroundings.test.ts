// What names alone leave open about a module's surroundings must not turn into findings.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectQuiet, expectRepair } from "../support/analyse.js";

const READ_PORTS = `input clk, rst, s_arvalid, s_rready, input [3:0] s_araddr, output s_arready, s_rvalid, output [7:0] s_rdata`;

const SLICE = `module slice (input clk, rst, in_valid, out_ready, input [7:0] in_data,
    output in_ready, output logic out_valid, output logic [7:0] out_data = 0);
  assign in_ready = !out_valid;
  always_ff @(posedge clk)
    if (rst || out_valid && out_ready) out_valid <= 0;
    else if (in_ready) {out_valid, out_data} <= {in_valid, in_data};
endmodule`;

describe("a recognised bus with a back end", () => {
  const bridge = (backEnd: string, answer: string) => `module top (${READ_PORTS}, input ${backEnd}, output back_ready);
    logic busy;
    always_ff @(posedge clk) busy <= !rst && (busy ? !(s_rvalid && s_rready) : s_arvalid);
    assign {s_arready, back_ready, s_rdata} = {!busy, s_rready, 8'd0};
    assign s_rvalid = ${answer};
  endmodule`;
  const unrequested = (source: string) =>
    analyse(source).findings.filter(({ rule }) => rule === "response-unrequested");

  test.each([
    ["back_valid", "back_valid"],
    ["ack", "ack"],
    ["queue_empty", "!queue_empty"],
  ])("is not answered unasked through %s", (backEnd, answer) => {
    expect(unrequested(bridge(backEnd, answer))).toEqual([]);
    expect(unrequested(bridge(backEnd, `!(${answer})`))).toHaveLength(1);
  });

  test("is checked with its enables on", () => {
    expect(unrequested(bridge("enable", "enable"))).toHaveLength(1);
  });
});

test("an answer in the cycle of its request's transfer is named as such", () => {
  const { findings } = expectMarked(`module top (${READ_PORTS});
    logic taken, answered;
    always_ff @(posedge clk) begin
      taken <= !rst && s_arvalid && !taken && !answered;
      answered <= !rst && (answered ? !s_rready : s_arvalid && !taken); // expect: response-unrequested
    end
    assign {s_arready, s_rvalid, s_rdata} = {taken, answered, 8'd0};
  endmodule`);
  expect(findings[0].message).toContain("only completes at the end of that cycle");
});

test("an answer that a register slice passes on is blamed behind the slice", () => {
  expectMarked(`module delay (input clk, rst, d, output logic q);
    always_ff @(posedge clk) if (rst) q <= 0; else q <= d;
  endmodule
  module top (input clk, rst, s_arvalid, s_rready, input [3:0] s_araddr, output s_arready, s_rvalid);
    logic [1:0] count;
    always_ff @(posedge clk) count <= rst ? 0 : count + (count != 3); // expect: response-unrequested
    assign s_arready = 0;
    delay last (.clk, .rst, .d(count == 3), .q(s_rvalid));
  endmodule`);
});

describe("a child's channel that names show", () => {
  test("binds the parent, unless the parent ties its valid off", () => {
    const source = `${SLICE}
    module top (input clk, rst, m_ready, output m_valid, output [7:0] m_data);
      logic [7:0] count;
      always_ff @(posedge clk) count <= rst ? 0 : count + 1; // expect: value-unstable
      slice inner (.clk, .rst, .in_valid(!rst), .in_ready(), .in_data(count),
        .out_valid(m_valid), .out_ready(m_ready), .out_data(m_data));
    endmodule`;
    expectRepair(source, ".in_valid(!rst)", ".in_valid(1'b1)");
  });

  test("lends its payload only while it is on offer, to readers of any part", () => {
    const source = `${SLICE}
    module top (input clk, rst, s_valid, input [7:0] s_data, output s_ready, m_valid);
      wire full;
      wire [7:0] head;
      slice inner (.clk, .rst, .in_valid(s_valid), .in_ready(s_ready), .in_data(s_data),
        .out_valid(full), .out_ready(1'b1), .out_data(head));
      assign m_valid = head[3:0] == 5; // expect: outside-lifetime
    endmodule`;
    expect(expectMarked(source).findings[0].subject).toBe("inner.out_data");
    expectQuiet(edited(source, "= head[3:0]", "= full && head[3:0]"));
  });

  test("is no stream if it is only a flag beside a value", () => {
    expectQuiet(`module pick (input clk, input [1:0] want, output logic grant_valid, output logic [1:0] grant);
      always_ff @(posedge clk) {grant_valid, grant} <= {want != 0, want & -want};
    endmodule
    module top (input clk, input [1:0] want, output m_valid, any);
      wire [1:0] grant;
      pick inner (.clk, .want, .grant_valid(any), .grant);
      assign m_valid = grant[0];
    endmodule`);
  });
});

test("a reset that software controls stays released", () => {
  const source = `module top (input clk, rst, s_valid, s_data, m_ready, output s_ready, output logic m_valid);
    logic halt;
    assign s_ready = 1;
    always_ff @(posedge clk) begin
      if (rst) halt <= 1; else if (s_valid) halt <= s_data;
      if (rst || halt) m_valid <= 0; // expect: valid-dropped
      else m_valid <= 1;
    end
  endmodule`;
  expectMarked(source);
  expectQuiet(source.replaceAll("halt", "sw_reset"));
});

test("a prefix that names a side does not make each of its ports payload", () => {
  const source = `module top (input rd_valid, rd_oneshot, rd_cmd_valid, output rd_ready, rd_cmd_ready, m_valid);
    assign {rd_ready, rd_cmd_ready} = '1;
    assign m_valid = rd_oneshot; // expect: outside-lifetime
  endmodule`;
  expectQuiet(source);
  expectMarked(source.replaceAll("rd_cmd", "wr"));
});

test("a habitual offer may be withdrawn after a bus error, but not after any answer", () => {
  const source = `module top (input clk, rst, mem_gnt_i, mem_rvalid_i, mem_err_i, ready_i,
      output mem_req_o, output [3:0] mem_addr_o, output logic valid_o);
    assign {mem_req_o, mem_addr_o} = {!rst, 4'd0};
    always_ff @(posedge clk) valid_o <= !rst && !(mem_rvalid_i && !mem_err_i); // expect: valid-dropped
  endmodule`;
  expectMarked(source);
  expectQuiet(edited(source, "&& !mem_err_i", "&& mem_err_i"));
});
