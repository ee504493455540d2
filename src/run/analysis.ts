import { Worker } from "node:worker_threads";
import type { Report } from "../check/result.js";
import type { Shard } from "../check/run.js";
import type { Settings } from "../check/settings.js";
import type { Inference } from "../infer/infer.js";
import { InputError } from "../source/input-error.js";
import { packagePath } from "../source/package-root.js";
import { SourceFile, type Span } from "../source/source-file.js";

import { affectsNothing, type PlannedChange } from "./plan-change.js";
import { showProgress } from "./progress.js";
import type { Assignment } from "./team.js";

export interface AnalysisJob {
  root: string;
  staged: boolean;
  settings: Settings;
  /** Narrows the report to what this affects. */
  change?: PlannedChange;
  /** Infers contracts in place of checking. */
  infer?: { toWrite: boolean };
  usesCache?: boolean;
  /** By default, as many as are worth starting. */
  threads?: number;
  shard?: Shard;
  /** Those of all shards, packed and by key. No module of the run is then checked again. */
  outcomes?: Record<string, string>;
  /** On standard error, if that is a terminal. */
  showsProgress?: boolean;
}

export interface ThreadData extends AnalysisJob {
  progress?: Int32Array;
  /** Set for a thread that only helps to check modules. */
  assignment?: Assignment;
}

/** An `InputError` is sent in parts, since a message between threads keeps no classes. */
export type AnalysisOutcome<Result = Report | Inference> =
  { report: Result } | { cause: string; remedy: string; at?: Span };

/**
 * The analysis recurses as deep as a circuit's logic, and Node's main thread has a stack of about 1 MB. A worker
 * can be given a real, larger one, whereas `--stack-size` only moves V8's limit and crashes past the system's.
 * Only the pages in use take memory.
 */
const STACK_MEGABYTES = 256;
/** Each collection of young objects walks the whole stack, so on a deep pipeline they must be rare. */
const YOUNG_MEGABYTES = 192;

/** A change that touches nothing of a design is not worth a thread. */
export async function reportOn(job: AnalysisJob): Promise<Report> {
  return affectsNothing(job.change) ? { version: 1, findings: [], modules: [] } : analyseInWorker(job);
}

export function startThread(workerData?: ThreadData, script = packagePath("dist", "analysis-worker.js")): Worker {
  return new Worker(script, {
    workerData,
    // The flags of a program that calls the API, such as `--input-type`, are not meant for this script.
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  });
}

export async function analyseInWorker<Result = Report>(job: AnalysisJob, script?: string): Promise<Result> {
  const progress = job.showsProgress ? showProgress(process.stderr) : undefined;
  try {
    return await resultOf<Result>(startThread({ ...job, progress: progress?.counts }, script));
  } finally {
    progress?.stop();
  }
}

function resultOf<Result>(worker: Worker): Promise<Result> {
  return new Promise((resolve, reject) => {
    worker.on("message", (outcome: AnalysisOutcome<Result>) => {
      if ("report" in outcome) return resolve(outcome.report);
      const { cause, remedy, at } = outcome;
      reject(new InputError(cause, remedy, at && { ...at, file: new SourceFile(at.file.path, at.file.text) }));
    });
    worker.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") return reject(error);
      const remedy = "check fewer paths at once, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.";
      reject(new InputError("the analysis ran out of memory.", remedy));
    });
    worker.on("exit", () => reject(new Error("the analysis ended without a report")));
  });
}
