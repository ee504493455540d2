import path from "node:path";
import { isContractFile, isHdlFile } from "../check/file-kinds.js";
import type { Report } from "../check/result.js";
import { analyseInWorker } from "../cli/analysis.js";
import type { FailOn } from "../cli/exit-status.js";
import { planCheck } from "../cli/plan.js";
import { statOf } from "../source/disk-listing.js";
import { InputError } from "../source/input-error.js";
import { type CheckOptions, validateOptions } from "./options.js";

export interface Run {
  report: Report;
  /** The absolute folder that the report's paths start from. */
  root: string;
  /** As the config has it. */
  failOn: FailOn;
}

/** Turns the options into the command line's, and checks as it does. */
export async function runWith(options: CheckOptions): Promise<Run> {
  validateOptions(options);
  const { cwd = ".", paths = [], effort = "quick", parameters, defines, includeDirs, ...alike } = options;
  if (!statOf(cwd)?.isDirectory()) throw new InputError(`\`${cwd}\` is not a folder.`, "give `cwd` a folder.");
  const flags = { ...alike, effort, G: assignments(parameters), D: assignments(defines), I: includeDirs?.slice() };
  const { job, failOn } = planCheck(path.resolve(cwd), paths, flags, (file) => isHdlFile(file) || isContractFile(file));
  const report: Report =
    job.settings.paths?.length === 0 ? { version: 1, findings: [], modules: [] } : await analyseInWorker(job);
  return { report, root: job.root, failOn };
}

function assignments(values: Readonly<Record<string, string | number>> = {}): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${value}`);
}
