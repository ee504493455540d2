import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { createProject, createRepository, type Project } from "../support/project.js";
import { runIcarus, runVerilator } from "../support/simulators.js";

const DESIGN = {
  "inc/widths.svh": "`define WIDTH 4\n",
  "rtl/types.sv": '`include "widths.svh"\npackage types;\n  localparam int W = `WIDTH;\nendpackage\n',
  "rtl/macros.v": "`define UNLESS(a, b) (!(a) && (b))\n",
  "rtl/pulse.sv": `module pulse (input logic clk, rst, d, output logic q);
  always_ff @(posedge clk) q <= \`UNLESS(rst, d);
endmodule
`,
  "rtl/top.sv": `module top (input logic clk, rst, s_axis_tvalid, m_axis_tready, output logic s_axis_tready, m_axis_tvalid);
  localparam int W = types::W;
  assign s_axis_tready = 1'b1;
  pulse u_pulse (.clk, .rst, .d(s_axis_tvalid), .q(m_axis_tvalid));
endmodule
`,
};

function traced(project: Project, ...flags: string[]) {
  const { stdout, stderr } = project.run(["check", "--traces", "out", "--format", "json", ...flags]);
  const [finding] = (JSON.parse(stdout) as Report).findings;
  return { finding, files: finding.traceFiles as Required<NonNullable<typeof finding.traceFiles>>, stderr };
}

/** For each path, its value late in each cycle from 0 on. */
function valuesIn(vcd: string) {
  const [header, changes] = vcd.split("$enddefinitions $end");
  const scopes: string[] = [];
  const paths = new Map<string, string>();
  for (const [keyword, , name, code, variable] of header.split("\n").map((line) => line.split(" "))) {
    if (keyword === "$scope") scopes.push(name);
    if (keyword === "$upscope") scopes.pop();
    if (keyword === "$var") paths.set(code, [...scopes, variable].join("."));
  }
  const now: Record<string, string> = {};
  const values: Record<string, string[]> = {};
  for (const moment of changes.split("#").slice(1)) {
    for (const [, value, code] of moment.matchAll(/^b(\w+) (\w+)$/gm)) now[paths.get(code)!] = value;
    if (parseInt(moment) % 10 === 5 && now["hdltiming.cycle"].length < 32)
      for (const [path, value] of Object.entries(now)) (values[path] ??= []).push(value);
  }
  return values;
}

test("the waveform has the design's hierarchy, and the values of the finding's trace", () => {
  const project = createProject(DESIGN);
  const { finding, files } = traced(project);
  const values = valuesIn(fs.readFileSync(project.path(files.vcd), "utf8"));
  expect(values["top.m_axis_tvalid"]).toEqual(finding.trace?.signals.m_axis_tvalid);
  expect(values["top.u_pulse.q"]).toEqual(values["top.m_axis_tvalid"]);
  expect(values["hdltiming.hazard"].indexOf("1")).toBe(finding.trace!.cycles - 1);
  expect(finding).not.toHaveProperty("reproduction");
});

test("the file list has packages, includes, macros and children, also after a run without traces filled the cache", () => {
  const project = createProject(DESIGN);
  project.git("init");
  project.run(["check"]);
  const { files } = traced(project);
  expect(runIcarus(project, "hdltiming_tb", ["-f", files.fileList]).output).toContain("hdltiming valid-dropped");
});

test("the file list leaves out what the defines do, but not what only synthesis skips", () => {
  const project = createProject({
    ...DESIGN,
    "formal/properties.sv":
      "module properties (input clk);\n  assume property (@(posedge clk) s_eventually clk);\nendmodule\n",
    "sim/logger.sv": "module logger (input clk);\nendmodule\n",
    "rtl/top.sv": DESIGN["rtl/top.sv"].replace(
      "endmodule",
      "`ifdef FORMAL\n  properties p (clk);\n`endif\n// synopsys translate_off\n  logger l (clk);\n// synopsys translate_on\nendmodule",
    ),
  });
  const { files } = traced(project);
  expect(fs.readFileSync(project.path(files.fileList), "utf8")).not.toContain("properties");
  expect(runIcarus(project, "hdltiming_tb", ["-f", files.fileList]).output).toContain("hdltiming valid-dropped");
});

test("interfaces, enums, struct types and unpacked arrays are connected", () => {
  const project = createProject({
    "top.sv": `typedef enum logic [1:0] { PLAIN, OTHER } mode_t;
interface link #(parameter int W = 8);
  logic valid, ready;
  logic [W-1:0] data;
  modport out (output valid, data, input ready);
endinterface
module pick #(parameter type T = logic) (input logic clk, rst, input T words [2], input mode_t mode, link.out m);
  logic turn;
  always_ff @(posedge clk) turn <= !rst && !turn;
  assign m.valid = !rst;
  assign m.data = words[turn].high;
endmodule
module top (input logic clk, rst, output logic seen);
  typedef struct packed { logic [3:0] high; logic low; } word_t;
  word_t words [2];
  assign words = '{5'd0, 5'd0};
  link #(.W(4)) m ();
  assign m.ready = 1'b1;
  assign seen = m.valid;
  pick #(.T(word_t)) u_pick (.mode(PLAIN), .*);
endmodule
`,
  });
  const { finding, files } = traced(project);
  expect(finding.module).toBe("pick");
  expect(runVerilator(project, "hdltiming_tb", ["-f", files.fileList]).output).toContain("hdltiming value-unstable");
}, 240_000);

test("names stay names, in files and in Verilog", () => {
  const project = createProject({
    "top.sv": `module \\../a"%d (input logic clk, rst, \\in+put , m_valid_go, m_ready, output logic m_valid);
  always_ff @(posedge clk) m_valid <= !rst && !m_valid && (\\in+put || m_valid_go);
endmodule
`,
  });
  const { files } = traced(project);
  expect(files.bench).toMatch(/^out\/[\w.-]+$/);
  expect(runIcarus(project, "hdltiming_tb", ["-f", files.fileList]).output).toContain("hdltiming valid-dropped");
});

test("a folder that cannot be made is exit 2, with the flag to change", () => {
  const { status, stderr } = createProject({ ...DESIGN, out: "a file" }).run(["check", "--traces", "out"]);
  expect(status).toBe(2);
  expect(stderr).toContain("give `--traces` a place where you may write");
});

test.each([
  ["", "out"],
  ["rtl", "../Bob's traces"],
])("the printed command runs a bench from `%s`, with the traces in `%s`", (cwd, folder) => {
  const project = createRepository(DESIGN);
  const { stderr } = project.run(["check", "--traces", folder], { cwd });
  const command = stderr.trimEnd().split("\n").at(-1)!;
  const { stdout } = spawnSync("sh", ["-c", command], { cwd: project.path(cwd), encoding: "utf8" });
  expect(stdout).toContain("hdltiming valid-dropped");
});

test("a later run does not read the benches as part of the design", () => {
  const project = createProject(DESIGN);
  const before = project.run(["check", "--format", "json"]).stdout;
  traced(project);
  expect(project.run(["check", "--format", "json"]).stdout).toBe(before);
});

test("says where a simulator would not see the design that was checked", () => {
  const project = createRepository(DESIGN).write({ "rtl/pulse.sv": `${DESIGN["rtl/pulse.sv"]}// Edited.\n` });
  expect(traced(project, "--staged").stderr).toContain("the traces are of the staged rtl/pulse.sv");
  const { stderr } = traced(project, "-D", "SUM=1 + 1");
  expect(stderr).toContain("no file list can hold `+define+SUM=1 + 1`");
  expect(stderr).not.toContain("staged");
});

test("says so if there is no trace to write", () => {
  const { stderr } = createProject({ "m.v": "module m; endmodule" }).run(["check", "--traces", "out"]);
  expect(stderr).toBe("No finding of this report has a trace, so none was written.\n");
});
