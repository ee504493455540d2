/** The entry point of the thread that `analyseInWorker` starts. */
import { parentPort, workerData } from "node:worker_threads";
import type { Change } from "../check/change/comparison.js";
import { check } from "../check/run.js";
import { DiskTree } from "../source/disk-tree.js";
import { CommitTree, IndexTree } from "../source/index-tree.js";
import { InputError } from "../source/input-error.js";
import type { AnalysisJob, AnalysisOutcome } from "./analysis.js";
import type { PlannedChange } from "./plan-change.js";

async function analyse({ root, staged, settings, change, infer }: AnalysisJob): Promise<AnalysisOutcome> {
  try {
    const tree = staged ? new IndexTree(root) : new DiskTree(root, settings.paths);
    if (!infer) return { report: check(tree, settings, undefined, change && openChange(root, change)) };
    const { inferContracts } = await import("../infer/infer.js");
    return { report: inferContracts(tree, settings, infer.toWrite) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { cause: error.message, remedy: error.remedy, at: error.at };
  }
}

function openChange(root: string, { commits, ...change }: PlannedChange): Change {
  return { ...change, bases: commits.map((commit) => new CommitTree(root, commit)) };
}

parentPort?.postMessage(await analyse(workerData as AnalysisJob));
