import { expect, test } from "vitest";
import { analyse, edited, expectMarked, expectProved } from "../support/analyse.js";

const guessOf = (report, name) => report.modules.find((module) => module.name === name).guessedParameters;

const STAGE = `module stage #(parameter type req_t = logic, parameter type rsp_t = logic, parameter type a_chan_t = logic) (
  input clk, rst, input req_t up_req_i, output rsp_t up_rsp_o, output req_t down_req_o, input rsp_t down_rsp_i);
  logic full;
  a_chan_t held;
  assign up_rsp_o.a_ready = !full;
  assign down_req_o.a_valid = full;
  assign down_req_o.a = held;
  always_ff @(posedge clk) if (!full) held <= up_req_i.a;
  always_ff @(posedge clk)
    if (rst) full <= 0;
    else if (!full) full <= up_req_i.a_valid;
    else if (down_rsp_i.a_ready) full <= 0;
endmodule
`;
const FAULTY = edited(STAGE, "else if (down_rsp_i.a_ready) full <= 0;", "else full <= 0; // expect: valid-dropped");

const TYPES = `typedef struct packed { logic [ID_WIDTH-1:0] id; logic [DATA_WIDTH-1:0] data; } beat_t;
  typedef struct packed { beat_t a; logic a_valid; } request_t;
  typedef struct packed { logic a_ready; } response_t;`;

const NEIGHBOUR = `module other #(parameter ID_WIDTH = 0, DATA_WIDTH = 0) (input x, output y);
  typedef struct packed { logic b_valid; } unrelated_req_t;
  ${TYPES}
  assign y = x;
endmodule`;

const BUS = `interface bus #(parameter ID_WIDTH = 0, DATA_WIDTH = 0);
  logic valid, ready;
  logic [ID_WIDTH-1:0] id;
  logic [DATA_WIDTH-1:0] data;
  modport sink (input valid, id, data, output ready);
  modport source (output valid, id, data, input ready);
endinterface`;

const WRAPPER = `module wrapper #(parameter ID_WIDTH = 0, DATA_WIDTH = 0) (input clk, rst, bus.sink up, bus.source down);
  ${TYPES}
  request_t up_req, down_req;
  response_t up_rsp, down_rsp;
  assign up_req = {up.id, up.data, up.valid};
  assign {down.id, down.data, down.valid} = down_req;
  assign up.ready = up_rsp.a_ready;
  assign down_rsp.a_ready = down.ready;
  stage #(request_t, response_t, beat_t) inner (clk, rst, up_req, up_rsp, down_req, down_rsp);
endmodule`;

test("a type whose members are used is borrowed from a neighbour that has them", () => {
  const report = expectProved({ "stage.sv": STAGE, "other.sv": NEIGHBOUR });
  expect(guessOf(report, "stage")).toEqual({
    req_t: "other.request_t",
    rsp_t: "other.response_t",
    a_chan_t: "other.request_t.a",
  });
});

test("a type is not taken from a member that only shares a word with it", () => {
  const report = expectProved({ "stage.sv": edited(STAGE, "rsp_t", "a_rsp_t"), "other.sv": NEIGHBOUR });
  expect(guessOf(report, "stage")).toMatchObject({ a_rsp_t: "other.response_t" });
});

test("a hazard under borrowed types is found, and is a warning at most", () => {
  const sources = { "stage.sv": FAULTY, "other.sv": NEIGHBOUR };
  expect(expectMarked(sources, { rules: { "valid-dropped": "error" } }).findings).toMatchObject([{ level: "warning" }]);
});

test("with no struct to borrow, the module is not called analysed", () => {
  const [stage] = analyse(STAGE).modules;
  expect(stage).toMatchObject({ status: "partial", reason: expect.stringContaining("there is no member") });
  expect(stage.guessedParameters).toBeUndefined();
});

test("a wrapper's interfaces take its widths, and its child takes its types", () => {
  const report = expectProved({ "stage.sv": STAGE, "bus.sv": BUS, "wrapper.sv": WRAPPER });
  expect(guessOf(report, "wrapper")).toMatchObject({ DATA_WIDTH: "32", "up.DATA_WIDTH": "32", "down.ID_WIDTH": "2" });
  expect(guessOf(report, "stage")).toMatchObject({ req_t: "as in wrapper" });
});

test("a child's hazard is reported once under its wrapper's guess", () => {
  const { findings } = expectMarked({ "stage.sv": FAULTY, "bus.sv": BUS, "wrapper.sv": WRAPPER });
  expect(findings).toMatchObject([{ module: "stage", level: "warning" }]);
});

test("sizes are adjusted to an assertion that synthesis does not see", () => {
  const check =
    "// pragma translate_off\ninitial assert (ID_WIDTH > 2) else $fatal(1);\n// pragma translate_on\nendmodule";
  const report = expectProved({ "stage.sv": STAGE, "bus.sv": BUS, "wrapper.sv": edited(WRAPPER, "endmodule", check) });
  expect(guessOf(report, "wrapper")).toMatchObject({ ID_WIDTH: "3", "up.ID_WIDTH": "3" });
});

test("an interface with real widths and one optional field is not guessed", () => {
  const bus = edited(BUS, "DATA_WIDTH = 0", "DATA_WIDTH = 8");
  const sink = "module sink (bus.sink up); assign up.ready = 1; endmodule";
  expect(guessOf(analyse({ "bus.sv": bus, "sink.sv": sink }), "sink")).toBeUndefined();
});

test("a struct of settings that is all zeros gets sizes", () => {
  const report = analyse(`package p; typedef struct packed { int unsigned NoPorts; bit Fast; } cfg_t; endpackage
module any #(parameter p::cfg_t Cfg = '0) (input a [Cfg.NoPorts], output y); assign y = a[0]; endmodule`);
  expect(report.modules).toMatchObject([
    { status: "analysed", guessedParameters: { Cfg: "'{NoPorts: 2, default: '0}" } },
  ]);
});
