// usage: npm run bench -- FOLDER [PATH…]
// Checks a folder once, in a fresh thread and with nothing cached, and prints time and peak memory by stage.
// With --pipeline in place of a folder, it times generated pipelines of 1,000 and 10,000 stages.
// With --tlv, it times a RISC-V core in one TL-Verilog file.
// With --ratios FOLDER, it times commits and full runs beside Verilator, Node.js and a larger repository.
// With --mutants FOLDER, it counts how many harmful mutants of the folder's modules are caught.
import { existsSync } from "node:fs";
import path from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const MEGABYTE = 1 << 20;

/** Gives each moment to the innermost stage that is running. */
function stageRecorder() {
  const stages = new Map();
  const running = ["other"];
  let since = performance.now();
  const record = () => {
    const stage = stages.get(running.at(-1)) ?? { milliseconds: 0, bytes: 0 };
    stage.milliseconds += performance.now() - since;
    stage.bytes = Math.max(stage.bytes, process.memoryUsage.rss());
    stages.set(running.at(-1), stage);
    since = performance.now();
  };
  const timed = (stage, work) => {
    record();
    running.push(stage);
    try {
      return work();
    } finally {
      record();
      running.pop();
    }
  };
  return { stages, timed };
}

async function measure({ root, paths }) {
  const { stages, timed } = stageRecorder();
  const { check, DiskTree, DEFAULT_SETTINGS } = await import("../dist/bench-entry.js");
  const report = timed("other", () => check(new DiskTree(root), { ...DEFAULT_SETTINGS, paths }, timed));
  parentPort.postMessage({ stages, report });
}

function print({ stages, report }) {
  const row = (name, milliseconds, bytes) =>
    console.log(
      name.padEnd(14) + (milliseconds / 1000).toFixed(2).padStart(9) + (bytes / MEGABYTE).toFixed(0).padStart(10),
    );
  console.log("stage           seconds   peak MB");
  for (const [name, { milliseconds, bytes }] of stages) row(name, milliseconds, bytes);
  row("whole process", performance.now(), process.resourceUsage().maxRSS * 1024);
  const total = (verdict) => report.modules.reduce((sum, module) => sum + module.checks[verdict], 0);
  const verdicts = ["proved", "violated", "bounded", "withheld"].map((verdict) => `${total(verdict)} ${verdict}`);
  console.log(`\n${report.modules.length} modules; checks: ${verdicts.join(", ")}`);
}

if (!isMainThread) await measure(workerData);
else if (process.argv[2] === "--pipeline") (await import("./bench-pipeline.js")).benchPipelines();
else if (process.argv[2] === "--tlv") (await import("./bench-tlv.js")).benchCore();
else if (process.argv[2] === "--ratios") (await import("./bench-ratios.js")).benchRatios(process.argv.slice(3));
else if (process.argv[2] === "--mutants")
  (await import("./mutation/bench-mutants.js")).benchMutants(process.argv.slice(3));
else {
  const [folder, ...paths] = process.argv.slice(2);
  const root = folder && path.resolve(process.env.INIT_CWD ?? ".", folder);
  if (!root || !existsSync(root)) {
    console.error(
      "usage: npm run bench -- FOLDER [PATH…] | --ratios FOLDER | --mutants FOLDER | --pipeline | --tlv\nFOLDER holds the RTL; the paths, relative to it, limit what is checked.",
    );
    process.exit(2);
  }
  const job = { root, paths: paths.length > 0 ? paths : undefined };
  new Worker(new URL(import.meta.url), { workerData: job, resourceLimits: { stackSizeMb: 256 } }).on("message", print);
}
