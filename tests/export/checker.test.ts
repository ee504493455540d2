// How a checker behaves around reset, a faulty environment, other parameters and unusual ports.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { edited } from "../support/analyse.js";
import { caseNamed, exampleOf } from "../support/pairs.js";
import { createProject } from "../support/project.js";
import { runVerilator } from "../support/simulators.js";
import { exported, firedIn, inIcarus, prove } from "./support.js";

const STAGE = `module stage #(parameter W = 4) (input logic clk, rst, flush, in_valid, out_ready, input logic [W-1:0] in_data,
    output logic in_ready, out_valid, output logic [W-1:0] out_data);
  assign in_ready = !out_valid || out_ready;
  always @(posedge clk)
    if (rst || flush) out_valid <= 0;
    else if (in_ready) {out_valid, out_data} <= {in_valid, in_data};
endmodule
`;
const DROPPING = edited(STAGE, "else if (in_ready)", "else");
const WIRE = `module stage #(parameter W = 4) (input logic clk, rst, flush, in_valid, out_ready, input logic [W-1:0] in_data,
    output logic in_ready, out_valid, output logic [W-1:0] out_data);
  assign {in_ready, out_valid, out_data} = {out_ready, in_valid, in_data};
endmodule
`;

/** Each step is one cycle. The receiver never takes anything, unless a step says so. */
function drive(design: string, steps: string[], { parameters = "", flags = [] as string[] } = {}) {
  const bench = `module tb;
  reg clk = 0, rst = 0, flush = 0, in_valid = 0, out_ready = 0;
  reg [3:0] in_data = 0;
  stage ${parameters} dut (.clk, .rst, .flush, .in_valid, .out_ready, .in_data);
  initial begin
${[...steps, "", ""].map((step) => `    ${step} #2 clk = 1; #2 clk = 0;`).join("\n")}
  end
endmodule
`;
  return inIcarus({ "top.sv": design }, "stage", bench, flags).output;
}

const RESET = ["rst = 1; in_valid = 0;", "rst = 0;"];
const ONE_OFFER = ["in_valid = 1;", "in_valid = 0;", ""];

describe("reset", () => {
  test("nothing fires before the first", () => {
    expect(firedIn(drive(DROPPING, ["", ...ONE_OFFER]))).toEqual([]);
    expect(firedIn(drive(DROPPING, [...RESET, ...ONE_OFFER]))).toEqual(["valid-dropped"]);
  });

  test("a second one may end a stalled offer, and the checks go on after it", () => {
    expect(firedIn(drive(STAGE, [...RESET, ...ONE_OFFER, ...RESET]))).toEqual([]);
    expect(firedIn(drive(DROPPING, [...RESET, ...RESET, ...ONE_OFFER]))).toEqual(["valid-dropped"]);
  });

  test("an asynchronous one counts though no clock edge sees it", () => {
    const design = edited(edited(STAGE, "posedge clk", "posedge clk or posedge rst"), " || flush", "");
    expect(firedIn(drive(design, [...RESET, ...ONE_OFFER, "rst = 1; #1 rst = 0;"]))).toEqual([]);
  });

  test("a flush may end a stalled offer, and the checks go on after it", () => {
    const flushing = ["flush = 1;", "flush = 0;", ""];
    expect(firedIn(drive(STAGE, [...RESET, ...ONE_OFFER, ...flushing]))).toEqual([]);
    expect(firedIn(drive(DROPPING, [...RESET, ...flushing, ...ONE_OFFER]))).toEqual(["valid-dropped"]);
  });
});

test("a breach by the environment is its own, and excuses the module until reset", () => {
  const output = drive(WIRE, [...RESET, ...ONE_OFFER]);
  expect(firedIn(output)).toEqual(["environment"]);
  expect(output).toContain("in_valid: It falls before its handshake");
  const breach = ["in_valid = 1;", "", "in_data = 5;", "in_valid = 0;"];
  expect(firedIn(drive(DROPPING, [...RESET, ...breach, ...RESET, ...ONE_OFFER]))).toContain("valid-dropped");
});

test("an instance with other parameters is turned down aloud", () => {
  const output = drive(DROPPING, [...RESET, ...ONE_OFFER], { parameters: "#(.W(2))" });
  expect(firedIn(output)).toEqual([]);
  expect(output.match(/this instance of stage is not checked/g)).toHaveLength(1);
});

describe("unknown values", () => {
  test("a valid that reset forgets", () => {
    const forgetful = edited(STAGE, "if (rst || flush) out_valid", "if (rst || flush) out_data");
    expect(firedIn(drive(forgetful, RESET))).toEqual(["valid-not-reset"]);
    expect(firedIn(drive(WIRE, [...RESET, "in_valid = 1'bx;"]))).toEqual([]);
  });

  test("data that is read after its offer, if asked for", () => {
    const late = edited(
      edited(STAGE, "{out_valid, out_data} <= {in_valid, in_data}", "out_valid <= in_valid"),
      "  always",
      "  assign out_data = in_data;\n  always",
    );
    const steps = [...RESET, "out_ready = 1; in_valid = 1;", "in_valid = 0; in_data = 4'bx;"];
    const flags = ["-DHDLTIMING_UNKNOWN_DATA"];
    expect(firedIn(drive(late, steps, { flags }))).toEqual(["outside-lifetime"]);
    expect(firedIn(drive(late, steps))).toEqual([]);
    expect(firedIn(drive(STAGE, steps, { flags }))).toEqual([]);
  });
});

test("an assertion that cannot fail is left out, and named", () => {
  const yaml =
    "version: 1\nmodules:\n  stage:\n    channels:\n      out: { valid: out_valid, ready: out_valid || out_ready }\n";
  const { assertions, notes } = exported({ "top.sv": STAGE, "top.timing.yaml": yaml }, "stage");
  expect(notes.join("\n")).toContain("Not expressed: valid-dropped for out_valid: no values of its signals break it");
  expect(assertions).toBe(0);
});

test("a duty across two clocks is named as left out", () => {
  const { faulty } = caseNamed("answers/across-two-clocks.case");
  expect(exported(faulty, "top").notes.join("\n")).toMatch(/response-unrequested for .*does not belong to one clock/);
});

test("names stay names", () => {
  const design = `module \\../a"%d (input logic clk, \\reg , \\in+put , input logic rst, \\m+%s_ready , output logic \\m+%s_valid );
  always @(posedge clk) \\m+%s_valid <= !rst && !\\m+%s_valid && (\\in+put || \\reg );
endmodule
`;
  const bench = `module tb;
  reg clk = 0, rst = 1;
  \\../a"%d dut (clk, 1'b1, 1'b1, rst, 1'b0, );
  initial repeat (8) begin #1 clk = 1; #1 {clk, rst} = 0; end
endmodule
`;
  expect(inIcarus({ "top.sv": design }, '../a"%d', bench).output).toContain("hdltiming valid-dropped: m+%s_valid: ");
  expect(prove({ "top.sv": design }, '../a"%d')).toBe("refuted");
});

describe("in Verilator, through the bind", () => {
  const PORTS = `interface link #(parameter int W = 8);
  logic valid, ready;
  logic [W-1:0] data;
  modport out (output valid, data, input ready);
endinterface
package types;
  typedef struct packed { logic [3:0] data; logic valid; } offer_t;
endpackage
module sink (input logic clk, rst, in_valid, input logic [3:0] in_data, output logic in_ready, output logic [3:0] kept);
  always_ff @(posedge clk) {in_ready, kept} <= {!rst && !in_ready, in_data};
endmodule
module pick #(parameter type T = logic, parameter string MODE = "a") (input logic clk, rst, link.out m,
    output T o, input logic o_ready, output logic lane_valid [2], input logic lane_ready [2]);
  logic [3:0] count, sent;
  always_ff @(posedge clk) count <= rst ? '0 : count + 4'(m.ready);
  assign {m.valid, m.data} = {1'b1, count};
  assign o = {4'd3, 1'b1};
  for (genvar i = 0; i < 2; i++) begin : lanes
    logic taken;
    assign lane_valid[i] = 1'b1;
    sink u_sink (.clk, .rst, .in_valid(!rst), .in_data(sent), .in_ready(taken), .kept());
  end
  always_ff @(posedge clk) sent <= rst ? '0 : sent + 4'(lanes[0].taken);
endmodule
module top (input logic clk, rst, ready, output logic seen);
  link #(.W(4)) m ();
  logic lane_ready [2];
  assign lane_ready = '{ready, !ready};
  assign {m.ready, seen} = {ready, m.valid};
  pick #(.T(types::offer_t)) u_pick (.clk, .rst, .m, .o(), .o_ready(ready), .lane_valid(), .lane_ready);
endmodule
`;
  const BENCH = `module tb;
  bit clk, rst, ready, a, b;
  int cycle;
  always #5 clk = !clk;
  always @(posedge clk) {cycle, rst, ready} <= {cycle + 32'd1, cycle % 100 inside {4, 5}, 1'($random)};
  always @(posedge clk) if (cycle == 300) $finish;
  top u_top (.clk, .rst, .ready, .seen());
  stage #(.W(6)) u_other (.clk, .rst, .flush(1'b0), .in_valid(1'b1), .in_data(6'd0), .out_ready(ready), .in_ready(), .out_valid(), .out_data());
endmodule
`;

  function simulate(design: string) {
    const files = { "top.sv": design + STAGE };
    const checkers = { "pick.sv": exported(files, "pick").text, "stage.sv": exported(files, "stage").text };
    const project = createProject({ ...files, ...checkers, "tb.sv": BENCH });
    return runVerilator(project, "tb", ["top.sv", "tb.sv", ...Object.keys(checkers)]);
  }

  test("interfaces, structs, unpacked arrays and children in generate blocks are watched", () => {
    const { text } = exported({ "top.sv": PORTS }, "pick");
    for (const path of ["m.data", "o.valid", "lane_valid[1]", "lanes[1].u_sink.in_data"])
      expect(text).toContain(`(${path})`);
    const { status, output } = simulate(PORTS);
    expect([status, firedIn(output)]).toEqual(["passes", []]);
    expect(output.match(/this instance of \w+ is not checked/g)).toEqual(["this instance of stage is not checked"]);
    expect(simulate(edited(PORTS, "4'(m.ready)", "4'd1"))).toEqual({
      status: "fails",
      output: expect.stringContaining("hdltiming value-unstable: m.data"),
    });
  }, 400_000);

  test.each(["response-unrequested", "partial-join", "transient-cycle"])("the checker of %s has no warning", (rule) => {
    const { faulty } = exampleOf(rule);
    const module = /(?<=^module )\w+/m.exec(faulty["top.sv"])![0];
    const { root } = createProject({ ...faulty, "checker.sv": exported(faulty, module).text });
    const flags = ["--lint-only", "-Wall", "-Wno-fatal", "--assert", "top.sv", "checker.sv"];
    const { status, stderr } = spawnSync("verilator", flags, { cwd: root, encoding: "utf8" });
    expect([status, stderr.match(/^%.*checker\.sv.*/gm)]).toEqual([0, null]);
  });
});

describe("the command", () => {
  test("writes the checker for the given parameters, and says what it left out", () => {
    const project = createProject({ "top.sv": STAGE });
    const { status, stdout, stderr } = project.run([
      "export",
      "stage",
      "-G",
      "W=7",
      "--name",
      "wide",
      "--output",
      "out/wide.sv",
    ]);
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr).toMatch(/^Not expressed: outside-lifetime for in: [^]*`wide` has 2 assertions and 2 assumptions/m);
    expect(fs.readFileSync(project.path("out/wide.sv"), "utf8")).toMatch(/^bind stage wide [^]*W == 7/m);
    expect(project.run(["export", "stage"]).stdout).toContain("module stage_checker (");
  });

  test("leaves out the children's ports on request", () => {
    const project = createProject(caseNamed("instances/contracted-child-overrun.case").faulty);
    expect(project.run(["export", "top"]).stdout).toContain("hdltiming initiation-interval");
    const { stdout, stderr } = project.run(["export", "top", "--ports-only"]);
    expect(stdout).not.toContain("hdltiming initiation-interval");
    expect(stderr).toMatch(/Not expressed: initiation-interval for .*only the module's ports are monitored/);
  });

  test.each([
    [["adder"], "`adder` has no contract"],
    [["stag"], "there is no module `stag`"],
    [["stage", "--name", "a b"], "cannot name a module"],
  ])("refuses %s", (args, cause) => {
    const adder = "module adder (input a, b, output y);\n  assign y = a ^ b;\nendmodule\n";
    const { status, stdout, stderr } = createProject({ "top.sv": STAGE + adder }).run(["export", ...args]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(cause);
  });
});
