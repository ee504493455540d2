// What Chisel's output and its libraries look like.
import { expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";

test("a kill among the bits acts between offers too", () => {
  const unit = `
    module top (input logic clock, reset, io_req_valid, io_req_bits_kill, io_done, output logic io_req_ready);
      always_ff @(posedge clock)
        io_req_ready <= reset || (io_req_ready ? !io_req_valid : io_req_bits_kill || io_done); // expect: outside-lifetime
    endmodule`;
  expectQuiet(unit);
  expectMarked(edited(unit, "bits_kill", "bits_fast"));
});

test("an offer on Chisel's val and rdy need not be held", () => {
  const pulse = `
    module top (input logic clock, reset, io_req_rdy, output logic io_req_val);
      always_ff @(posedge clock) io_req_val <= !reset && !io_req_val; // expect: valid-dropped
    endmodule`;
  expectQuiet(pulse);
  expectMarked(edited(pulse, "io_", ""));
});

test("the data of a lone TileLink channel counts only in a message that fills it", () => {
  const source = (opcode: number, size: number) => `
    module top (input logic clock, io_in_valid, io_d_ready, input logic [15:0] io_in_bits,
                output logic io_in_ready, io_d_valid, io_d_bits_source, output logic [2:0] io_d_bits_opcode,
                output logic [15:0] io_d_bits_data, output logic [1:0] io_d_bits_size);
      assign io_d_bits_size = ${size};
      assign {io_in_ready, io_d_valid, io_d_bits_source, io_d_bits_opcode} = {io_d_ready, 2'b10, 3'd${opcode}};
      assign io_d_bits_data = ~io_in_bits; // expect: outside-lifetime
    endmodule`;
  expectQuiet(source(0, 1));
  expectQuiet(source(1, 0));
  expectMarked(source(1, 1));
});

test("an assertion may use a wire that only the simulator sees", () => {
  const design = `
    module top (input logic clk, rst, s_valid, s_id, m_ready, input logic [7:0] s_data,
                output logic m_valid, s_ready, output logic [7:0] m_data);
      wire room = !m_valid || m_ready;
      assign s_ready = room;
      always_ff @(posedge clk) m_valid <= !rst && (s_valid || !room);
      always_ff @(posedge clk) if (s_valid) m_data <= s_data; // expect: value-unstable
      \`ifndef SYNTHESIS
        wire [1:0] rooms = {room, room};
        always @(posedge clk) begin
          if (~rst & ~(~s_valid | rooms[s_id])) begin $fatal; end
        end
      \`endif
    endmodule`;
  expectProved(design);
  expectMarked(edited(design, "{room, room}", "{1'b1, room}"));
});

const deadlocks = (text: string) => analyse(text).findings.filter(({ rule }) => rule === "deadlock");

test("two units that only see each other's status flags do not wait on each other", () => {
  expect(
    deadlocks(`
      module unit (input logic clk, rst, req_valid, output logic req_ready, tag_valid);
        assign req_ready = !tag_valid;
        always_ff @(posedge clk) tag_valid <= !rst && req_valid && req_ready;
      endmodule
      module top (input logic clk, rst, output logic busy);
        logic a, b;
        unit first (.clk, .rst, .req_valid(b), .req_ready(), .tag_valid(a));
        unit second (.clk, .rst, .req_valid(a), .req_ready(), .tag_valid(b));
        assign busy = a || b;
      endmodule`),
  ).toEqual([]);
});

test("a bus on which nobody ever asks is idle", () => {
  expect(
    deadlocks(`
      module host (input logic clk, rst, a_ready, d_valid, input logic d_source,
                   output logic a_valid, d_ready, a_source, output logic [2:0] a_opcode);
        assign {a_opcode, a_source, d_ready} = {4'b1000, !a_valid};
        always_ff @(posedge clk) a_valid <= !rst && (a_valid ? !a_ready : d_valid);
      endmodule
      module device (input logic clk, rst, a_valid, d_ready, a_source, input logic [2:0] a_opcode,
                     output logic a_ready, d_valid, d_source);
        assign a_ready = !d_valid;
        always_ff @(posedge clk) d_valid <= !rst && (d_valid ? !d_ready : a_valid);
        always_ff @(posedge clk) if (a_ready) d_source <= a_source;
      endmodule
      module top (input logic clk, rst, output logic a_valid);
        logic a_ready, a_source, d_valid, d_ready, d_source;
        logic [2:0] a_opcode;
        host h (.*);
        device d (.*);
      endmodule`),
  ).toEqual([]);
});
