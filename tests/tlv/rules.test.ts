// Each contract and handshake rule on TL-Verilog: it blames the user's statement, and the repair is proved.
import { describe, expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved } from "../support/analyse.js";
import { contractFor, faultyStage, stage } from "../support/designs.js";
import { STREAM_PORTS, tlvAdder, tlvModule, tlvStage } from "./designs.js";

/** The marked design fails as marked, and is proved after one edit. Gives the findings. */
function expectRepair(text: string, from: string, to: string, contract?: string) {
  const others = contract ? { "top.timing.yaml": contract } : undefined;
  const { findings } = expectMarked({ "top.tlv": text, ...others });
  expectProved({ "top.tlv": edited(text, from, to), ...others });
  return findings;
}

const SAFE_STAGE = edited(tlvStage(), " // expect: value-unstable", "");
const FULL = "$full = *reset ? 1'b0 : $ready ? *s_tvalid : $RETAIN;";

/** A safe stage in which `statement` is replaced by a faulty one. */
function expectStageFault(rule: string, statement: string, faulty: string) {
  return expectRepair(edited(SAFE_STAGE, statement, `${faulty} // expect: ${rule}`), faulty, statement);
}

describe("a handshake", () => {
  test("value-unstable names the pipesignal and its stage", () => {
    const [finding] = expectRepair(tlvStage("*s_tvalid"), "= *s_tvalid ?", "= $ready ?");
    expect(finding.help).toContain("`|link$data@0`");
    expect(Object.keys(finding.trace?.signals ?? {})).toEqual(expect.arrayContaining(["m_tvalid", "m_tdata"]));
  });

  test("value-unstable through several stages blames the assignment", () => {
    const text = edited(
      tlvStage("*s_tvalid"),
      "*m_tdata = $data;",
      "$copy[7:0] = $data;\n         *m_tdata = >>1$copy;",
    );
    const { findings } = analyse({ "top.tlv": text });
    expect(findings.find(({ rule }) => rule === "value-unstable")?.source).toContain("$data[7:0] =");
  });

  test("value-unstable under a when blames the assignment that the when lets through", () => {
    const gated = "$load = *s_tvalid;\n         ?$load\n            $data[7:0] = *s_tdata;";
    const text = edited(tlvStage(), "$data[7:0] = $ready ? *s_tdata : $RETAIN;", gated);
    const { findings } = analyse({ "top.tlv": text });
    expect(findings.map(({ rule, line }) => `${line} ${rule}`)).toContain("12 value-unstable");
  });

  test("valid-dropped", () => {
    expectStageFault("valid-dropped", FULL, "$full = !*reset && $ready && *s_tvalid;");
  });

  test("valid-not-reset", () => {
    expectStageFault("valid-not-reset", FULL, "$full = $ready ? *s_tvalid : $RETAIN;");
  });

  test("valid-waits-for-ready", () => {
    expectStageFault("valid-waits-for-ready", "*m_tvalid = $full;", "*m_tvalid = $full && *m_tready;");
  });

  test("outside-lifetime, for a payload that is taken a stage after its valid", () => {
    const text = tlvModule(
      "relay",
      "input in_valid, input [7:0] in_data, output out_valid, output [7:0] out_data",
      `
   |pipe
      @0
         $valid = *in_valid && !*reset;
      @1 // of the data
         $data[7:0] = *in_data + 8'd1; // expect: outside-lifetime
      @2
         *out_valid = $valid;
         *out_data = $data;`,
    );
    expectRepair(text, "@1 // of the data", "@0");
  });
});

describe("a request and its answer", () => {
  const PORTS = "input ask, output open, output reply";
  const contract = (request: string, answer: string) =>
    contractFor(
      "server",
      `channels:\n  req: { valid: ask, ready: open${request} }\n  rsp: { valid: reply, answers: req${answer} }`,
    );
  const server = (rule: string, taken: string, stage = 2) =>
    tlvModule(
      "server",
      PORTS,
      `
   |serve
      @0
         $turn[1:0] = *reset ? 2'd0 : >>1$turn + 2'd1;
         *open = $turn[0];
         $taken = !*reset && ${taken}; // expect: ${rule}
      @${stage}
         *reply = $taken;`,
    );

  test("response-unrequested", () => {
    expectRepair(server("response-unrequested", "*ask"), "&& *ask", "&& *ask && $turn[0]", contract("", ""));
  });

  test("response-missing", () => {
    expectRepair(server("response-missing", "*ask && $turn == 2'd1"), " == 2'd1", "[0]", contract("", ""));
  });

  test("latency-mismatch", () => {
    expectRepair(server("latency-mismatch", "*ask && $turn[0]", 3), "@3", "@2", contract("", ", latency: 2"));
  });

  test("ready-late", () => {
    const text = tlvModule(
      "server",
      "input ask, output open",
      `
   |serve
      @0
         $turn[1:0] = *reset ? 2'd0 : >>1$turn + 2'd1;
         *open = $turn == 2'd3; // expect: ready-late`,
    );
    expectRepair(
      text,
      " == 2'd3",
      "[0]",
      contractFor("server", "channels: { req: { valid: ask, ready: open, maxWait: 1 } }"),
    );
  });

  test("send-overlap", () => {
    const text = tlvModule(
      "sender",
      "output send, output [7:0] word",
      `
   |tx
      @0
         $turn[1:0] = *reset ? 2'd0 : >>1$turn + 2'd1;
         $fire = $turn != 2'd0; // expect: send-overlap
      @1
         *send = $fire;
         *word = 8'd7;`,
    );
    const contract = contractFor(
      "sender",
      "channels: { tx: { valid: send, data: [word] } }\nports: { word: [tx, tx+3] }",
    );
    expectRepair(text, "!= 2'd0", "== 2'd1", contract);
  });
});

describe("a schedule", () => {
  const contract = contractFor("adder", "events: { G: {} }\nports: { a: G, b: G, y: G+2 }");

  test("latency-mismatch blames the stage that drives the port", () => {
    const text = edited(tlvAdder(3), "*y = $sum;", "*y = $sum; // expect: latency-mismatch");
    expectRepair(text, "@3", "@2", contract);
  });

  test("outside-lifetime blames the statement where two transactions meet", () => {
    const text = edited(tlvAdder(2), "$aa + $bb;", ">>1$aa + $bb; // expect: outside-lifetime");
    expectRepair(text, ">>1$aa", "$aa", contract);
  });

  test("contract-invalid", () => {
    const wrong = contractFor("adder", "events: { G: {} }\nports: { a: G, b: G, sum: G+2 } # expect: contract-invalid");
    expectMarked({ "top.tlv": tlvAdder(2), "top.timing.yaml": wrong });
  });

  test("initiation-interval, at an instance of a module with no source", () => {
    const text = tlvModule(
      "driver",
      "output [7:0] y",
      `
   |issue
      @0
         $turn[1:0] = *reset ? 2'd0 : >>1$turn + 2'd1;
         $start = $turn[0];
      @1
         \\SV_plus
            divider slow(.clk(clk), .go($start), .y(*y)); // expect: initiation-interval`,
    );
    const divider = contractFor("divider", "outputs: [y]\nevents: { G: { when: go, delay: 4 } }\nports: { y: G+3 }");
    expectRepair(text, "$turn[0];", "$turn == 2'd1;", divider);
  });
});

describe("between the languages", () => {
  const svParent = (latency: number) => `module parent(input clk, reset, input [7:0] a, b, output [7:0] y);
    logic [7:0] sum, late [1:${latency}];
    adder inner(.clk, .reset, .a, .b, .y(sum));
    always_ff @(posedge clk) begin
      late[1] <= a;
      for (int i = 2; i <= ${latency}; i++) late[i] <= late[i-1];
    end
    assign y = sum ^ late[${latency}]; // expect: outside-lifetime
  endmodule`;

  test("a SystemVerilog parent must match the depth of a TL-Verilog child", () => {
    const shared = {
      "adder.tlv": tlvAdder(2),
      "parent.timing.yaml": contractFor("parent", "events: { G: {} }\nports: { a: G, b: G, y: G+2 }"),
    };
    expectMarked({ ...shared, "parent.sv": svParent(3) });
    expectProved({ ...shared, "parent.sv": svParent(2) });
  });

  const tlvParent = tlvModule(
    "parent",
    STREAM_PORTS,
    `
   |link
      @0
         $data[7:0] = *s_tdata + 8'd1;
         \\SV_plus
            stage inner(.clk(clk), .rst(*reset), .s_tvalid(*s_tvalid), .s_tready(*s_tready), .s_tdata($data),
                        .m_tvalid($$valid), .m_tready(*m_tready), .m_tdata($$word[7:0]));
         *m_tvalid = $valid;
         *m_tdata = $word;`,
  );

  test("a TL-Verilog parent is proved with a SystemVerilog child, whose own fault is reported once", () => {
    expectProved({ "parent.tlv": tlvParent, "stage.sv": stage() });
    const { findings } = expectMarked({ "parent.tlv": tlvParent, "stage.sv": faultyStage() });
    expect(findings.map(({ module }) => module)).toEqual(["stage"]);
  });
});

test("the stimulus of an unassigned pipesignal changes freely, and shows in the trace", () => {
  const text = `\\m5_TLV_version 1d: tl-x.org
\\SV
   m5_makerchip_module
\\TLV
   |issue
      @0
         $start = $rand1[3:0] == >>1$rand1[3:0] + 4'd1;
         \\SV_plus
            divider slow(.clk(clk), .go($start), .y()); // expect: initiation-interval
   *passed = 1'b0;
   *failed = 1'b0;
\\SV
   endmodule
`;
  const divider = contractFor("divider", "outputs: [y]\nevents: { G: { when: go, delay: 2 } }");
  const [{ trace }] = expectMarked({ "top.tlv": text, "divider.timing.yaml": divider }).findings;
  expect(Object.keys(trace?.signals ?? {})).toContainEqual(expect.stringContaining("$rand1"));
});
