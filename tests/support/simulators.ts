// Runs a top module in Icarus or Verilator, in a project's root.
import { spawnSync } from "node:child_process";
import type { Project } from "./project.js";

function inTurn(project: Project, ...commands: string[][]) {
  let output = "";
  for (const [at, [command, ...args]] of commands.entries()) {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd: project.root, encoding: "utf8" });
    output = stdout + stderr;
    if (status !== 0) return { status: at < commands.length - 1 ? "does not compile" : "fails", output };
  }
  return { status: "passes", output };
}

export function runIcarus(project: Project, top: string, args: string[]) {
  return inTurn(project, ["iverilog", "-g2012", "-s", top, ...args], ["vvp", "a.out"]);
}

export function runVerilator(project: Project, top: string, args: string[]) {
  const flags = ["--binary", "--timing", "--assert", "-Wno-fatal", "-MAKEFLAGS", "OPT_FAST= OPT_GLOBAL="];
  return inTurn(project, ["verilator", ...flags, "--top-module", top, ...args], [`obj_dir/V${top}`]);
}
