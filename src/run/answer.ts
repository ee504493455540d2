import { parentPort } from "node:worker_threads";
import { InputError } from "../source/input-error.js";
import type { AnalysisOutcome } from "./analysis.js";

/** In a thread: sends the result of its work, or the user's error, to `analyseInWorker`. */
export async function answer<Result>(work: () => Result | Promise<Result>): Promise<void> {
  let outcome: AnalysisOutcome<Result>;
  try {
    outcome = { report: await work() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = { cause: error.message, remedy: error.remedy, at: error.at };
  }
  parentPort?.postMessage(outcome);
}
