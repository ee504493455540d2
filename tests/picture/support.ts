import { harnessOfNamed } from "../../src/check/named-module.js";
import { Repository } from "../../src/check/repository.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import type { Picture, Section } from "../../src/picture/model.js";
import { pictureOf } from "../../src/picture/picture.js";
import { edgeLines, remarkOn, spanText } from "../../src/picture/wording.js";
import { memoryTree, type Sources } from "../support/analyse.js";

export function draw(sources: Sources, module = "top"): Picture {
  return pictureOf(harnessOfNamed(new Repository(memoryTree(sources), DEFAULT_SETTINGS), module).harness);
}

export function withContract(source: string, entry: string, module = "top"): Sources {
  return { "top.sv": source, "top.timing.yaml": `version: 1\nmodules:\n  ${module}: ${entry}\n` };
}

export function sectionOf({ sections }: Picture, kind: Section["kind"]): Section {
  const section = sections.find((each) => each.kind === kind);
  if (!section) throw new Error(`there is no section of kind ${kind}`);
  return section;
}

/** "from -> to: label (basis)" */
export function edgesOf({ events, edges }: Section): string[] {
  const labelOf = (id: string) => events.find((event) => event.id === id)!.label;
  return edges.map(
    (edge) => `${labelOf(edge.from)} -> ${labelOf(edge.to)}: ${edgeLines(edge, true).join(" ")} (${edge.basis})`,
  );
}

/** "kind name span; remark (basis)" */
export function barsOf(section: Section): string[] {
  return section.bars.map(
    (bar) =>
      `${[`${bar.kind} ${bar.name} ${spanText(bar, section)}`, remarkOn(bar)].filter(Boolean).join("; ")} (${bar.basis})`,
  );
}

export const FIFO = `module top(input clk, rst, input s_axis_tvalid, output s_axis_tready, input [7:0] s_axis_tdata,
    output logic m_axis_tvalid, input m_axis_tready, output [7:0] m_axis_tdata);
  logic [7:0] mem [32], head;
  logic [5:0] wr, rd;
  wire load = wr != rd && (!m_axis_tvalid || m_axis_tready);
  assign s_axis_tready = wr - rd != 6'd32;
  assign m_axis_tdata = head;
  always_ff @(posedge clk) begin
    if (s_axis_tvalid && s_axis_tready) begin mem[wr[4:0]] <= s_axis_tdata; wr <= wr + 1; end
    if (m_axis_tready) m_axis_tvalid <= 0;
    if (load) begin head <= mem[rd[4:0]]; rd <= rd + 1; m_axis_tvalid <= 1; end
    if (rst) begin wr <= 0; rd <= 0; m_axis_tvalid <= 0; end
  end
endmodule
`;

export const MAC = `module top(input clk, go, input [7:0] a, b, input [15:0] c, output [15:0] y);
  logic [7:0] a_q, b_q;
  logic [15:0] product, sum;
  always_ff @(posedge clk) begin a_q <= a; b_q <= b; product <= a_q * b_q; sum <= product + c; end
  assign y = sum;
endmodule
`;

export const MACHINE = `module top #(parameter RETRIES = 0) (input clk, rst, start, sent, error, output busy);
  enum logic [1:0] { IDLE, SEND, NOTIFY, RETRY } state, next;
  assign busy = state != IDLE;
  always_comb begin
    next = IDLE;
    case (state)
      IDLE: if (start) next = SEND;
      SEND: if (RETRIES > 0 && error) next = RETRY; else next = sent ? NOTIFY : SEND;
      RETRY: next = SEND;
    endcase
  end
  always_ff @(posedge clk) if (rst) state <= IDLE; else state <= next;
endmodule
`;
