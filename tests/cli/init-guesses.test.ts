import { expect, test } from "vitest";
import { Selection } from "../../src/check/selection.js";
import { loadConfig } from "../../src/run/config.js";
import { configText } from "../../src/cli/init/config-text.js";
import { guessLayout } from "../../src/cli/init/guess-layout.js";
import { findWorkspace } from "../../src/run/workspace.js";
import { DiskTree } from "../../src/source/disk-tree.js";
import { createProject, createRepository, type Files } from "../support/project.js";

const design = (name: string, body = "") => `module ${name} #(parameter W = (8)) (input clk);\n${body}\nendmodule\n`;
const bench = (name: string, body = "") =>
  `module ${name} #(parameter W = (8)) ();\n${body}\ninitial $finish;\nendmodule\n`;

/** What the written config does to each file, as `check` reads it. */
function guess(files: Files) {
  const project = createProject({ "rtl/core.sv": design("core"), ...files });
  const layout = guessLayout(new DiskTree(project.root), []);
  const tree = new DiskTree(project.write({ ".hdltimingrc": configText(layout) }).root);
  const config = loadConfig(findWorkspace(project.root, []), tree, undefined);
  const { sources, contracts, isLibrary } = new Selection(tree, { ...config, parameters: {}, effort: "quick" });
  const isRead = (file: string) => sources.includes(file) || contracts.includes(file);
  return {
    globs: layout.exclude,
    excluded: Object.keys(files).filter((file) => !isRead(file) && !file.endsWith(".py") && !file.endsWith(".xci")),
    libraries: sources.filter((file) => isLibrary(file)),
  };
}

test("excludes benches by folder, by name and by content", () => {
  const files = {
    "tb/top.sv": bench("top", "model m (clk);"),
    "tb/model.sv": design("model"),
    "test/wrapper.v": design("wrapper"),
    "rtl/a_tb.v": bench("a_tb"),
    "rtl/b_tb.v": bench("b_tb"),
    "rtl/try (1) [x]!.v": bench("try_it"),
  };
  const { excluded, globs } = guess({ ...files, "test/test_core.py": "" });
  expect(excluded).toEqual(Object.keys(files));
  expect(globs.slice(0, 3)).toEqual(["tb/**", "test/**", "**/*_tb.*"]);
});

test("a name alone, or a `$finish` alone, makes no bench", () => {
  const files = {
    "rtl/tb_ram.v": design("tb_ram", "initial if (W < 1) $finish;"),
    "rtl/old_style_tb.v": "module old_style_tb (a); input a; endmodule",
    "test/scan_chain.v": design("scan_chain"),
    "rtl/chip.v": "module chip; core c (); endmodule",
  };
  expect(guess({ ...files, "rtl/tb_a.v": bench("tb_a"), "rtl/tb_b.v": bench("tb_b") }).excluded).toEqual([
    "rtl/tb_a.v",
    "rtl/tb_b.v",
  ]);
});

test.each([
  ["instantiates", "ram r (clk);", design("ram")],
  ["instantiates through a macro", "`define RAM ram\n`RAM r (clk);", design("ram")],
  ["includes", '`include "../sim/needed.sv"', "localparam A = 1;"],
  ["imports", "import types::*;", "package types; endpackage"],
  ["has as an interface", "bus b ();", "interface bus; endinterface"],
  ["takes a macro from", "wire [`WIDTH:0] a;", "`define WIDTH 3"],
  ["reaches through a library", "theirs t (clk);", design("cell_model")],
  ["reaches through another file of the bench", "outer o (clk);", design("inner")],
])("keeps what the design %s", (how, body, needed) => {
  const { excluded } = guess({
    "rtl/user.sv": design("user", body),
    "vendor/theirs.sv": design("theirs", "cell_model c (clk);"),
    "sim/needed.sv": needed,
    "sim/outer.sv": design("outer", "inner i (clk);"),
    "sim/top.sv": bench("top"),
  });
  expect(excluded).toEqual(how.includes("another") ? ["sim/top.sv"] : ["sim/outer.sv", "sim/top.sv"]);
});

test("keeps a contract and its module", () => {
  const contract = "version: 1\nmodules:\n  ram: {}\n";
  const files = { "sim/ram.sv": design("ram"), "sim/ram.timing.yaml": contract, "sim/top.sv": bench("top") };
  expect(guess(files).excluded).toEqual(["sim/top.sv"]);
});

test("a signal, a comment, a path or a stand-in of the same name keeps no bench", () => {
  const user = design("user", "wire top; // top t ();\ncore c (top);\n`define ROOT top\n`define A 1");
  const benches = { "tb/top.sv": bench("top"), "tb/mock.sv": design("core") };
  expect(guess({ "rtl/user.sv": user, ...benches }).excluded).toEqual(Object.keys(benches));
});

test("takes vendor folders and generated IP for libraries, and the project's own `ip` not", () => {
  const { libraries } = guess({
    "hw/third_party/a.v": design("a"),
    "ip/pll/pll.xci": "",
    "ip/pll/pll.v": `// (c) Copyright 2020 Xilinx, Inc.\n${design("pll")}`,
    "ip/uart/fifo.xci": "",
    "ip/uart/uart.v": design("uart"),
  });
  expect(libraries).toEqual(["hw/third_party/a.v", "ip/pll/pll.v"]);
});

test.each(["external", "sim"])("does not leave out a design that lies wholly in %s", (folder) => {
  const { root } = createProject({ [`${folder}/core.v`]: design("core"), [`${folder}/run.py`]: "" });
  expect(guessLayout(new DiskTree(root), [])).toMatchObject({ exclude: [], libraries: [] });
});

test("takes a submodule for a library", () => {
  const project = createRepository({ "rtl/core.sv": design("core") });
  project.git("submodule", "add", createRepository({ "a.v": design("a") }).commit().root, "cores/uart");
  expect(project.run(["init", "--no-baseline"]).stdout).toContain("read as libraries (1 file): cores/uart/**");
});

test("of several files that define what the design uses, keeps the nearest", () => {
  const benches = { "a/sim/top.sv": bench("top"), "b/sim/ram.sv": design("ram"), "b/sim/top.sv": bench("top") };
  const files = { "a/user.sv": design("user", "ram r (clk);"), "a/sim/ram.sv": design("ram"), ...benches };
  expect(guess(files).excluded).toEqual(Object.keys(benches));
});
