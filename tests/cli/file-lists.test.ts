import { existsSync, rmSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { wordsOf } from "../../src/run/lists/words.js";
import { mergeSettings } from "../../src/run/merge-settings.js";
import { findWorkspace } from "../../src/run/workspace.js";
import { DiskTree } from "../../src/source/disk-tree.js";
import { IndexTree } from "../../src/source/index-tree.js";
import { SourceFile } from "../../src/source/source-file.js";
import { inputErrorOf } from "../support/input-error.js";
import { createProject, createRepository, type Files, type Project } from "../support/project.js";

afterEach(() => vi.unstubAllEnvs());

function merged(project: Project, options = {}, cwd = "") {
  const tree = "staged" in options ? new IndexTree(project.root) : new DiskTree(project.root);
  return mergeSettings(findWorkspace(project.path(cwd), []), tree, { effort: "quick", ...options });
}

function settingsOf(list: string | Buffer, files: Files = {}, options = {}) {
  const project = createProject({ "a.v": "", "b.v": "", "all.f": list, ...files });
  return merged(project, { lists: [{ flag: "-f", text: "all.f" }], ...options }).settings;
}

describe("words", () => {
  test.each([
    ["a // b\n# c\n/* d\ne */ f", ["a", "f"]],
    ["a//b rtl/*.v x/*/y.v", ["a//b", "rtl/*.v", "x/*/y.v"]],
    ["a.v// note\nb.v/* note */", ["a.v", "b.v"]],
    [`"a b.v" 'c d.v' e\\ f.v`, ["a b.v", "c d.v", "e f.v"]],
    ["rtl\\new\\a.v \\\n b.v", ["rtl\\new\\a.v", "b.v"]],
    [`-DA=8'hff -DB='1 -DC=\\"s\\" -GD='"s"'`, ["-DA=8'hff", "-DB='1", '-DC="s"', '-GD="s"']],
  ])("%j", (text, words) => {
    expect(wordsOf(new SourceFile("a.f", text)).map((word) => word.text)).toEqual(words);
  });
});

describe("a list", () => {
  test("may come from Windows", () => {
    const list = Buffer.from("\uFEFFrtl\\c.v\r\na.v\r\n", "utf16le");
    expect(settingsOf(list, { "rtl/c.v": "" }).listedFiles).toEqual(["rtl/c.v", "a.v"]);
  });

  test("sets all that the flags do", () => {
    const list =
      "+incdir+i+gone -Ij +define+A=1+B+C=W+1 -DD=$clog2(4) -y lib +libext+.vl -v b.v --top-module t -GW=8 a.v";
    expect(settingsOf(list, { "i/x": "", "j/x": "", "lib/m.vl": "", "lib/n.v": "" })).toMatchObject({
      includeDirs: ["i", "j", "lib"],
      defines: { A: "1", B: "1", C: "W+1", D: "$clog2(4)" },
      libraryFiles: ["b.v", "lib/m.vl"],
      listedFiles: ["a.v"],
      top: "t",
      parameters: { W: "8" },
    });
  });

  test("passes over what is for other tools", () => {
    const list =
      "-work lib -timescale=1ns/1ps +acc -Wno-fatal -o b.v -CFLAGS -DX -uvmhome $NO_UVM x.vhd $NO_C/y.c -sv a.v";
    expect(settingsOf(list)).toEqual(settingsOf("a.v"));
  });

  test("expands variables and wildcards", () => {
    vi.stubEnv("RTL", "rtl");
    vi.stubEnv("EXTRA", "");
    const files = { "rtl/c.v": "", "rtl/d.sv": "", "rtl/notes.md": "", "rtl/x/y/e.v": "" };
    expect(settingsOf("$RTL/d.sv ${EXTRA} ${RTL}/* $(RTL)/.../e.v", files).listedFiles).toEqual([
      "rtl/d.sv",
      "rtl/c.v",
      "rtl/x/y/e.v",
    ]);
  });

  test("starts its paths at the working directory for -f, and at its folder for -F", () => {
    const files = { "sub/in.f": "a.v", "sub/a.v": "" };
    expect(settingsOf("-f sub/in.f", files).listedFiles).toEqual(["a.v"]);
    expect(settingsOf("-F sub/in.f", files).listedFiles).toEqual(["sub/a.v"]);
  });

  test("yields to flags, and keeps its parameters for its own top", () => {
    const settings = settingsOf("-DA=1 --top t -GW=8 a.v", {}, { D: ["A=2"], top: "u" });
    expect([settings.defines.A, settings.top, settings.parameters]).toEqual(["2", "u", {}]);
  });

  test.each([
    ["a.v\nfifo.sv", "all.f:2: the file `fifo.sv` does not exist. did you mean `fifo.v`?"],
    ["$NO_ROOT/a.v", "all.f:1: the environment variable `NO_ROOT` is not set."],
    ["-f in.f", "in.f:1: the file lists name each other in a circle: all.f → in.f → all.f."],
    ["-F nowhere.f", "all.f:1: the file list `nowhere.f` does not exist."],
    ["*.sv", "all.f:1: nothing matches `*.sv`."],
    ["a.v -y", "all.f:1: `-y` has no value."],
    ['"a.v', "all.f:1: this quote is never closed."],
    ["\n/* a.v", "all.f:2: this comment is never closed."],
    ["+define+1X", "all.f:1: `+define+1X` does not name a macro."],
    ["-GW=1", "all.f:1: `-G` sets a parameter of the top module, and there is none."],
  ])("%j is an error", (list, error) => {
    expect(inputErrorOf(() => settingsOf(list, { "fifo.v": "", "in.f": "-f all.f" }))).toContain(error);
  });
});

describe("the config's lists", () => {
  const config = { ".hdltimingrc": "filelists: [rtl/core.f]\ndefines: { SIM: false }" };

  test("are tried from their folder, then from the config's", () => {
    const files = { "rtl/core.f": "+define+SIM a.v ip/b.v", "rtl/a.v": "", "a.v": "", "ip/b.v": "", "x/ip/b.v": "" };
    const { settings, lists } = merged(createRepository({ ...config, ...files }), {}, "x");
    expect([settings.listedFiles, lists]).toEqual([["rtl/a.v", "ip/b.v"], ["rtl/core.f"]]);
    expect(settings.defines).toEqual({ SYNTHESIS: "1" });
  });

  test("are read as they are staged", () => {
    const project = createRepository({ ...config, "rtl/core.f": "a.v", "rtl/a.v": "" });
    rmSync(project.write({ "rtl/core.f": "b.v" }).path("rtl/a.v"));
    expect(merged(project, { staged: true }).settings.listedFiles).toEqual(["rtl/a.v"]);
  });

  test("may lack a file in a hook only", () => {
    const project = createRepository({ ...config, "rtl/core.f": "a.v\nbuild/made.v", "rtl/a.v": "" });
    const cause = "rtl/core.f:2: the file `build/made.v` does not exist.";
    expect(inputErrorOf(() => merged(project))).toContain(cause);
    expect(merged(project, { staged: true }).warnings).toEqual([expect.stringContaining(cause)]);
  });
});

describe("check", () => {
  const ports = "(input clk, rst, m_axis_tready, output reg m_axis_tvalid, output [7:0] m_axis_tdata)";
  /** A module that drops its offer if the condition holds. */
  const dropping = (name: string, condition = "1") => `module ${name} #(parameter P = 0) ${ports};
  assign m_axis_tdata = 0;
  always @(posedge clk) if (rst) m_axis_tvalid <= 0; else if (m_axis_tready || !m_axis_tvalid || ${condition}) m_axis_tvalid <= !m_axis_tvalid;
endmodule\n`;
  const user = (name: string, child: string) => `module ${name} ${ports}; ${child} u (.*); endmodule\n`;

  function outcome(project: Project, ...args: string[]) {
    const { stdout, stderr } = project.run(["check", "--format", "json", ...args]);
    expect(stderr).toBe("");
    const { modules, findings } = JSON.parse(stdout) as Record<string, Record<string, string>[]>;
    return { files: modules.map(({ file }) => file), found: findings.map(({ rule, file }) => `${rule} ${file}`) };
  }

  test("reports on listed files of any kind, and on no library", () => {
    const project = createRepository({
      ".gitignore": "gen",
      "all.f": "gen/a.vg all.v -v v.v -y lib",
      "gen/a.vg": dropping("a"),
      "all.v": '`include "part.v"',
      "part.v": dropping("part", "0"),
      "v.v": dropping("v"),
      "lib/l.v": dropping("l"),
      "other.v": dropping("other"),
    });
    expect(outcome(project, "-f", "all.f")).toEqual({
      files: ["gen/a.vg", "part.v"],
      found: ["valid-dropped gen/a.vg"],
    });
    expect(outcome(project, "-f", "all.f", "gen").files).toEqual(["gen/a.vg"]);
    expect(outcome(project, "-y", "lib", "lib/l.v").files).toEqual(["lib/l.v"]);
  });

  test("prefers listed definitions, and takes no parameters from unlisted users", () => {
    const project = createProject({
      "all.f": "rtl/top.v asic/ram.v",
      "rtl/top.v": user("top", "ram"),
      "rtl/ram.v": dropping("ram"),
      "asic/ram.v": dropping("ram", "P"),
      "old/top.v": user("old", "ram #(1)"),
    });
    expect(outcome(project, "-f", "all.f")).toEqual({ files: ["asic/ram.v", "rtl/top.v"], found: [] });
    expect(outcome(project, "-f", "all.f", "--top", "ram")).toEqual({ files: ["asic/ram.v"], found: [] });
  });

  test("does not take an unlisted twin's baseline entry for fixed", () => {
    const project = createProject({ "all.f": "asic/m.v", "asic/m.v": dropping("m", "0"), "fpga/m.v": dropping("m") });
    expect(project.run(["baseline"]).status).toBe(0);
    expect(project.run(["baseline", "--prune", "-f", "all.f"]).status).toBe(0);
    expect(outcome(project).found).toEqual([]);
  });

  test("carries macros to later files only", () => {
    const switched = (name: string) =>
      "`ifdef FAST\n" + dropping(name, "`ON(1)") + "`else\n" + dropping(name, "0") + "`endif";
    const project = createProject({
      "all.f": "early.v defs/macros.v late.v",
      "early.v": switched("early"),
      "defs/macros.v": "`define FAST\n`define ON(x) \\\n  (x)\n",
      "decoy.vh": "`define ON(x) 0\n",
      "late.v": switched("late"),
    });
    expect(outcome(project, "-f", "all.f").found).toEqual(["valid-dropped late.v"]);
  });

  test("gives each file its copy of a guarded header", () => {
    const body = (name: string) =>
      `module ${name} (input a, output y);\n\`include "p.vh"\nassign y = a & K;\nendmodule`;
    const header = "`ifndef P_VH\n`define P_VH\nlocalparam K = 1;\n`endif";
    const project = createProject({ "all.f": "a.v b.v", "a.v": body("a"), "b.v": body("b"), "p.vh": header });
    expect(outcome(project, "-f", "all.f")).toEqual({ files: ["a.v", "b.v"], found: [] });
  });

  test("reads what lies outside the repository from disk, under --staged too", () => {
    const vendor = createProject({ "ip.v": '`include "ip.vh"\n' + dropping("ip", "`BAD"), "ip.vh": "`define BAD 0" });
    const project = createRepository({ "all.f": `top.v -v "${vendor.path("ip.v")}"`, "top.v": user("top", "ip") });
    expect(outcome(project, "--staged", "-f", "all.f")).toEqual({ files: ["top.v"], found: [] });
  });

  test("takes plus arguments and attached values on the command line", () => {
    const project = createProject({
      "a.v": '`include "k.vh"\n' + dropping("a", "(`K && `X && P)"),
      "one/k.vh": "`define K 1",
      "two/k.vh": "`define K 0",
    });
    expect(outcome(project, "+incdir+one+two", "+define+Y+X=1", "--top", "a", "-GP=1").found).toEqual([
      "valid-dropped a.v",
    ]);
    expect(outcome(project, "-Itwo", "-DX=1", "--top", "a", "-GP=1").found).toEqual([]);
  });

  test("lets no list choose an output, a config or the exit status", () => {
    const list = "--output out.txt --config other.yaml --fail-on never a.v";
    const project = createProject({ "all.f": list, "a.v": dropping("a"), "other.yaml": "failOn: never" });
    expect(project.run(["check", "-f", "all.f"]).status).toBe(1);
    expect(existsSync(project.path("out.txt"))).toBe(false);
  });
});
