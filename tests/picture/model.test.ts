import { describe, expect, it } from "vitest";
import { edited } from "../support/analyse.js";
import { barsOf, draw, edgesOf, FIFO, MAC, MACHINE, sectionOf, withContract } from "./support.js";

describe("a timeline", () => {
  const contracted = (y: string) =>
    withContract(MAC, `{ events: { G: { when: go, delay: 2 } }, ports: { a: G, b: G, c: G+2, y: ${y} } }`);

  it("has a contract's windows, and the registers between them", () => {
    const section = sectionOf(draw(contracted("G+3")), "timeline");
    expect(barsOf(section)).toEqual([
      "lifetime a in G (contract)",
      "lifetime b in G (contract)",
      "loan a_q in G+1 (design)",
      "loan b_q in G+1 (design)",
      "lifetime c in G+2 (contract)",
      "loan product in G+2 (design)",
      "loan sum in G+3 (design)",
      "lifetime y in G+3; 3 cycles from a, b; 1 cycle from c (contract)",
    ]);
    expect(edgesOf(section)).toContain("G -> G: ≥ 2 cycles (contract)");
    expect(section.bars[2].location).toMatchObject({ file: "top.sv", line: 2 });
  });

  it("keeps what the design does apart from what a wrong contract says", () => {
    const bars = barsOf(sectionOf(draw(contracted("G+2")), "timeline"));
    expect(bars).toContain("lifetime y in G+2; 3 cycles from a, b; 1 cycle from c (contract)");
    expect(bars).toContain("loan sum in G+3 (design)");
  });

  it("needs no contract, and places an operand where it joins", () => {
    const section = sectionOf(draw(MAC), "timeline");
    expect(edgesOf(section)).toEqual([
      "t -> t+1: 1 cycle (design)",
      "t+1 -> t+2: 1 cycle (design)",
      "t+2 -> t+3: 1 cycle (design)",
    ]);
    expect(barsOf(section)).toEqual(expect.arrayContaining(["lifetime a in t (design)", "lifetime c in t+2 (design)"]));
  });

  it("gives no exact delay to stages that can stall", () => {
    const section = sectionOf(draw(edited(MAC, "clk) begin", "clk) if (go) begin")), "timeline");
    expect(section.edges.map(({ delay }) => delay)).toEqual([{ min: 1 }, { min: 1 }, { min: 1 }]);
    expect(section.bars.at(-1)?.latencies).toContainEqual({ input: "a", delay: { min: 3 } });
    expect(barsOf(section)).toContain("lifetime go from stage 0 through stage 2 (design)");
  });

  it("is not invented for feedback, or across clocks", () => {
    const summed = draw(edited(MAC, "product + c", "product + sum"));
    expect(summed.sections).toEqual([]);
    expect(summed.notes[0]).toContain("hdltiming infer");
    const crossing = edited(
      edited(MAC, "clk, go", "clk, clk2"),
      "sum <= product + c; end",
      "end always_ff @(posedge clk2) sum <= product;",
    );
    expect(draw(crossing).sections).toEqual([]);
    expect(draw(crossing).notes.join()).toContain("several clocks");
  });

  it("has the stages and whens of TL-Verilog", () => {
    const source = [
      "\\TLV_version 1d: tl-x.org",
      "\\SV",
      "   module top(input clk, input go, input [7:0] in, output [7:0] out);",
      "\\TLV",
      "   |calc",
      "      @1",
      "         $valid = *go;",
      "      ?$valid",
      "         @1",
      "            $square[7:0] = *in * *in;",
      "         @3",
      "            *out = $square;",
      "\\SV",
      "   endmodule",
    ].join("\n");
    const section = sectionOf(draw({ "top.tlv": source }), "timeline");
    expect(section.title).toBe("Pipeline |calc");
    expect(edgesOf(section)).toEqual(["@1 -> @2: 1 cycle (design)", "@2 -> @3: 1 cycle (design)"]);
    expect(barsOf(section).filter((bar) => bar.includes("$square"))).toEqual([
      "lifetime $square from @1 through @3; valid when $valid (design)",
      "loan $square from @2 through @3 (design)",
    ]);
  });
});

describe("channels", () => {
  it("show a FIFO's waits, writes and loans", () => {
    const section = sectionOf(draw(FIFO), "channels");
    expect(edgesOf(section).sort()).toEqual([
      "m_axis valid -> m_axis transfer: waits for m_axis_tready (standard)",
      "s_axis valid -> s_axis transfer: waits for s_axis_tready (standard)",
      "s_axis valid -> write mem: same cycle (design)",
      "write head -> m_axis valid: ≥ 1 cycle (design)",
      "write mem -> write head: ≥ 1 cycle (design)",
    ]);
    expect(section.events.filter(({ kind }) => kind === "write").map(({ details }) => details)).toEqual([
      ["when s_axis_tvalid && s_axis_tready"],
      ["when load"],
    ]);
    expect(barsOf(section)).toEqual([
      "lifetime s_axis_tdata from s_axis valid through s_axis transfer (standard)",
      "lifetime m_axis_tdata from m_axis valid through m_axis transfer (standard)",
      "loan head from m_axis valid through m_axis transfer (standard)",
    ]);
  });

  it("join the ports that wires join, and count the registers inside a child", () => {
    const ports = FIFO.slice(0, FIFO.indexOf(";") + 1);
    const parent = `${ports} logic v, r; logic [7:0] d;
      fifo u0(.*, .m_axis_tvalid(v), .m_axis_tready(r), .m_axis_tdata(d));
      fifo u1(.*, .s_axis_tvalid(v), .s_axis_tready(r), .s_axis_tdata(d)); endmodule`;
    const section = sectionOf(draw(edited(FIFO, "module top", "module fifo") + parent), "channels");
    expect(section.events).toHaveLength(6);
    expect(
      edgesOf(section)
        .filter((edge) => edge.endsWith("(design)"))
        .sort(),
    ).toEqual([
      "s_axis valid -> u0.m_axis valid: ≥ 2 cycles (design)",
      "u0.m_axis valid -> m_axis valid: ≥ 2 cycles (design)",
    ]);
    expect(barsOf(section)).toContain("loan u0.head from u0.m_axis valid through u0.m_axis transfer (standard)");
  });

  it("give no delay across clocks", () => {
    const crossing = edited(
      edited(FIFO, "clk, rst", "clk, m_clk, rst"),
      "wr + 1; end\n",
      "wr + 1; end\n if (rst) wr <= 0; end always_ff @(posedge m_clk) begin\n",
    );
    const section = sectionOf(draw(edited(crossing, "begin wr <= 0; rd", "begin rd")), "channels");
    expect(edgesOf(section)).toContain("write mem -> write head: across clocks (design)");
  });

  it("keep two stages apart even where one input reaches both", () => {
    const source = `module top(input clk, in_valid, input [7:0] in_data, output logic out_valid, output logic [7:0] out_data);
      logic [7:0] last;
      always_ff @(posedge clk) begin out_valid <= in_valid; last <= in_data; out_data <= last + in_data; end
    endmodule`;
    expect(edgesOf(sectionOf(draw(source), "channels"))).toContain("write last -> write out_data: 1 cycle (design)");
  });

  it("have a contract's limits and windows", () => {
    const source = `module top(input clk, ask, output take, input [7:0] key, mode, output logic reply, output logic [7:0] value);
      assign take = !reply;
      always_ff @(posedge clk) begin reply <= ask && take; value <= key + mode; end
    endmodule`;
    const channels = `{ req: { valid: ask, ready: take, maxWait: 3 }, rsp: { valid: reply, data: [value], answers: req, latency: { min: 1, max: 6 } } }`;
    const section = sectionOf(
      draw(withContract(source, `{ channels: ${channels}, ports: { key: [req, rsp], mode: stable } }`)),
      "channels",
    );
    expect(edgesOf(section)).toEqual(
      expect.arrayContaining([
        "req valid -> req transfer: waits for take 0–3 cycles (contract)",
        "req transfer -> rsp transfer: response 1–6 cycles (contract)",
      ]),
    );
    expect(barsOf(section)).toEqual(
      expect.arrayContaining([
        "lifetime key from req transfer until rsp transfer (contract)",
        "lifetime mode from reset release on (contract)",
      ]),
    );
  });
});

describe("a state machine", () => {
  const machineOf = (source: string) => sectionOf(draw(source), "machine");

  it("has no branch that is overridden, or that a parameter switches off", () => {
    const section = machineOf(MACHINE);
    expect(edgesOf(section)).toEqual([
      "reset release -> IDLE: same cycle (design)",
      "NOTIFY -> IDLE: 1 cycle (design)",
      "IDLE -> SEND: start (design)",
      "SEND -> NOTIFY: !(RETRIES > 0 && error) && sent (design)",
    ]);
    expect(section.notes.at(-1)).toContain("RETRY");
    expect(edgesOf(machineOf(edited(MACHINE, "RETRIES = 0", "RETRIES = 1")))).toContain(
      "RETRY -> SEND: 1 cycle (design)",
    );
  });

  it("has its register's enable in each guard", () => {
    const edges = edgesOf(machineOf(edited(MACHINE, "else state <= next", "else if (!error) state <= next")));
    expect(edges).toEqual(
      expect.arrayContaining(["NOTIFY -> IDLE: !error (design)", "IDLE -> SEND: !error && start (design)"]),
    );
  });

  it("draws a branch that every state has once", () => {
    const edges = edgesOf(machineOf(edited(MACHINE, "endcase", "endcase if (error) next = RETRY;")));
    expect(edges).toEqual(
      expect.arrayContaining(["any state -> RETRY: error (design)", "NOTIFY -> IDLE: otherwise (design)"]),
    );
  });
});
