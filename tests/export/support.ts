import { spawnSync } from "node:child_process";
import { harnessOfNamed } from "../../src/check/named-module.js";
import { Repository } from "../../src/check/repository.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { exportChecker } from "../../src/export/export.js";
import { memoryTree } from "../support/analyse.js";
import type { Files } from "../support/pairs.js";
import { createProject } from "../support/project.js";
import { runIcarus } from "../support/simulators.js";

export function exported(files: Files, module: string) {
  const { harness, job } = harnessOfNamed(new Repository(memoryTree(files), DEFAULT_SETTINGS), module);
  return exportChecker(harness, job);
}

/** The rules whose assertions have fired, and `environment` for an assumption. */
export function firedIn(output: string) {
  return [...new Set(output.match(/(?<=hdltiming )[a-z-]+(?=: )/g))];
}

/** Follows the recipe in the checker's own header. */
export function prove(files: Files, module: string): "proved" | "refuted" {
  const { text } = exported(files, module);
  const script = (text.match(/(?<=^\/\/ {3})\S.*/gm) ?? [])
    .join("; ")
    .replace("DESIGN THIS_FILE", [...sourcesOf(files), "checker.sv"].join(" "));
  const { root } = createProject({ ...files, "checker.sv": text });
  const { status, stderr } = spawnSync("yosys", ["-q", "-p", script], { cwd: root, encoding: "utf8" });
  if (status === 0 && script !== "") return "proved";
  if (stderr.includes("proof did fail")) return "refuted";
  throw new Error(`Yosys: ${stderr}`);
}

/** Attaches the checker to the instance `dut` of a bench, whose module is renamed `tb`. */
export function inIcarus(files: Files, module: string, bench: string, flags: string[] = []) {
  const { text, checker } = exported(files, module);
  const project = createProject({ ...files, "tb.sv": bench.replace("hdltiming_tb", "tb"), "checker.sv": text });
  const attaching = ["-s", `${checker}_attached`, `-D${checker}_instance=tb.dut`];
  const run = runIcarus(project, "tb", [...attaching, ...flags, "tb.sv", ...sourcesOf(files), "checker.sv"]);
  if (run.status !== "passes") throw new Error(`Icarus: ${run.output}`);
  return run;
}

function sourcesOf(files: Files) {
  return Object.keys(files).filter((path) => /\.s?v$/.test(path));
}
