// The limits of docs/limits.md, through the binary. Input that outgrows one must not outgrow these caps.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import type { Report } from "../src/check/result.js";
import { contractFor, faultyStage, stage, streamPorts } from "./support/designs.js";
import { binary, createProject, type Files, type Project } from "./support/project.js";

const HEAP_MEGABYTES = 1024;
/** Only a hang comes near it. */
const KILL_AFTER_MS = 240_000;

function capped({ root }: Project, ...flags: string[]) {
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, binary, "check", "--format", "json", ...flags];
  return spawnSync(process.execPath, args, {
    cwd: root,
    encoding: "utf8",
    timeout: KILL_AFTER_MS,
    maxBuffer: Infinity,
  });
}

/** It takes no room on the disk. */
function addHugeFile(project: Project, path: string) {
  fs.truncateSync(project.write({ [path]: "" }).path(path), 65 << 20);
  return project;
}

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join("\n");
const verilog = (body: string) => ({
  "NAME.sv": `module NAME(input clk, input [7:0] a, output logic [7:0] y);\n${body}\nendmodule\n`,
});
const recursive = (body: string) => ({ "NAME.sv": `module NAME #(N = 40) (${streamPorts()});\n${body}\nendmodule\n` });
const tlv = (body: string) => ({
  "NAME.tlv": `\\m4_TLV_version 1d: tl-x.org\n\\SV\n   module NAME(input clk, reset, input [7:0] a, output [7:0] y);\n\\TLV\n${body}\n\\SV\n   endmodule\n`,
});
const contracted = (entry: string) => ({
  "NAME.sv": stage({ name: "NAME" }),
  "NAME.timing.yaml": contractFor("NAME", entry),
});

/** By module: what its reason says, and its files. */
const CASES: Record<string, [string, Record<string, string>]> = {
  huge_include: ['"huge.vh" is larger than 64 MB', verilog('`include "huge.vh"')],
  tokens: [
    "more than 5000000 tokens",
    { ...verilog('`include "NAME.vh"\n'.repeat(3000)), "NAME.vh": ";".repeat(100_000) },
  ],
  includes: [
    "nest more than 64 deep",
    { ...verilog('`include "NAME.vh"'), "NAME.vh": '`include "NAME.vh"\n'.repeat(2) },
  ],
  macro_depth: ["more than 128 levels deep", verilog("`define AGAIN `AGAIN\nassign y = `AGAIN;")],
  macro_size: [
    "more than 2000000 characters",
    verilog(`\`define M0 a\n${lines(60, (at) => `\`define M${at + 1} \`M${at}+\`M${at}`)}\nassign y = \`M60;`),
  ],
  brackets: ["more than 400 levels deep", verilog(`assign y = ${"(".repeat(10_000)}a${")".repeat(10_000)};`)],
  operators: ["more than 32768 operators", verilog(`assign y = a${" + a".repeat(40_000)};`)],
  choices: ["more than 32768 operators", verilog(`assign y = ${"a ? a : ".repeat(40_000)}a;`)],
  branches: ["or branches stand in a row", verilog(`always_comb ${"if (a); else ".repeat(40_000)}y = a;`)],
  vector: ["4194304 bits in a vector", verilog("wire [2**30:0] w = a; assign y = w;")],
  replication: ["4194304 bits in a vector", verilog("assign y = {1000000000{a}};")],
  number: ["a number of 1000000000 bits", verilog("assign y = 1000000000'd1;")],
  power: ["16777216 bits in the base", verilog("assign y = 1000000'd3 ** {1000000{1'b1}};")],
  memory: [
    "4194304 bits in a vector",
    verilog("logic [7:0] m [2**30]; always @(posedge clk) begin m <= '{default: 1}; y <= m[a]; end"),
  ],
  memory_writes: [
    "131072 writes to memories",
    verilog(
      "logic [7:0] m [2**24]; always @(posedge clk) begin for (int i = 0; i < 2**18; i++) m[i] <= a; y <= m[a]; end",
    ),
  ],
  loop: ["524288 loop iterations", verilog("always_comb for (int i = 0; i < 2**30; i++) y = a;")],
  loops: [
    "2097152 loop iterations",
    verilog(
      "for (genvar i = 0; i < 1000; i++) begin logic w; always_comb begin repeat (500000); repeat (2) w = a[0]; end end assign y = a;",
    ),
  ],
  generated: ["32768 iterations of generate", verilog("for (genvar i = 0; i >= 0; i++) begin end assign y = a;")],
  calls: [
    "200 nested calls",
    verilog("function automatic int f(int n); return f(n + 1); endfunction assign y = f(0);"),
  ],
  instances: ["16384 instances in an array", verilog("good many [1000000] ();")],
  itself: ["contains itself", recursive("itself inner (.*);")],
  endless: ["100 nested instances", recursive("endless #(N + 1) inner (.*);")],
  doubling: [
    "8192 copies of a module",
    recursive(`if (N == 0) assign {m_tvalid, m_tdata, s_tready} = {s_tvalid, s_tdata, m_tready};
      else begin
        wire v, r; wire [7:0] d;
        doubling #(N - 1) first (.m_tvalid(v), .m_tready(r), .m_tdata(d), .*);
        doubling #(N - 1) second (.s_tvalid(v), .s_tready(r), .s_tdata(d), .*);
      end`),
  ],
  stages: [
    "16384 stages",
    {
      ...tlv("   |p\n      @0\n         $x[7:0] = *a;\n      @100000000\n         *y = $x;"),
      "NAME.timing.yaml": contractFor("NAME", "events: { G: {} }\nports: { a: G, y: G+1 }"),
    },
  ],
  replicas: ["32768 iterations of generate", tlv("   /lane[99999:0]\n      $x = *a;\n   *y = /lane[0]$x;")],
  tlv_macro: ["more than 250 calls deep", tlv("   m4_define(['m4_again'], ['m4_again(m4_again)'])\n   *y = m4_again;")],
  late: ["`2000000` comes to 2000000", contracted("events: { G: {} }\nports: { s_tdata: G, m_tdata: G+2000000 }")],
  ready: [
    "`2000000` comes to 2000000",
    contracted("channels: { s: { valid: s_tvalid, ready: s_tready, readyLatency: 2000000 } }"),
  ],
  slow: [
    "`2000000` comes to 2000000",
    contracted(
      "channels:\n  s: { valid: s_tvalid, ready: s_tready }\n  m: { valid: m_tvalid, ready: m_tready, answers: s, latency: 2000000 }",
    ),
  ],
  rare: ["`2000000` comes to 2000000", contracted("events: { G: { delay: 2000000 } }")],
};

test("each limit is named, and costs no other module its checks", () => {
  const project = createProject({
    "good.sv": faultyStage("good"),
    "deep.sv":
      "module deep(input clk, input [39:0] a, output logic y);\nlogic m [0:40'hff_ffff_ffff];\nalways @(posedge clk) begin m[a] <= !y; y <= m[~a]; end\nendmodule\n",
  });
  for (const [name, [, files]] of Object.entries(CASES))
    for (const [path, text] of Object.entries(files))
      project.write({ [path.replace("NAME", name)]: text.replaceAll("NAME", name) });
  const { status, stdout, stderr } = capped(addHugeFile(addHugeFile(project, "huge.v"), "huge.vh"));
  expect(status, stderr).toBe(1);
  const { modules, findings } = JSON.parse(stdout) as Report;
  const reasonOf = (module: string) => modules.find(({ name }) => name === module)?.reason ?? "none";
  for (const [name, [reason]] of Object.entries(CASES)) expect.soft(reasonOf(name), name).toContain(reason);
  expect(reasonOf("huge.v")).toContain("larger than 64 MB");
  expect(modules.filter(({ status }) => status === "analysed")).toMatchObject([{ name: "deep" }, { name: "good" }]);
  expect(findings.filter(({ module }) => module === "good")).toMatchObject([{ rule: "value-unstable" }]);
});

const ALIASES = `a0: &a0 [x]\n${lines(40, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`)}`;

test.each<[string, Files]>([
  ["the aliases expand to too much data", { "a.timing.yaml": ALIASES }],
  ["brackets nest more than 100 deep", { "a.timing.yaml": `modules: ${"[".repeat(100_000)}` }],
  ["`.hdltimingrc` is larger than 4 MB", { ".hdltimingrc": "# more\n".repeat(1 << 20) }],
])("a run stops where %s", (cause, files) => {
  const { status, stderr } = capped(createProject({ "stage.sv": stage(), ...files }));
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});

test("a run stops at a file list that is too large", () => {
  const { status, stderr } = capped(addHugeFile(createProject(), "all.f"), "-f", "all.f");
  expect(stderr).toContain("`all.f` is larger than 64 MB");
  expect(status).toBe(2);
});
