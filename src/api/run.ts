import path from "node:path";
import type { Report } from "../check/result.js";
import { reportOn } from "../run/analysis.js";
import type { DesignOptions } from "../run/options.js";
import type { FailOn } from "../run/exit-status.js";
import { planCheck } from "../run/plan.js";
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
  const { cwd = ".", paths = [], staged, since, changed } = options;
  if (!statOf(cwd)?.isDirectory()) throw new InputError(`\`${cwd}\` is not a folder.`, "give `cwd` a folder.");
  const { job, failOn, warnings } = planCheck(path.resolve(cwd), paths, {
    ...designFlagsOf(options),
    staged,
    since,
    changed,
  });
  for (const warning of warnings) options.onWarning?.(warning);
  const report = await reportOn(job);
  return { report, root: job.root, failOn };
}

function designFlagsOf(options: CheckOptions): DesignOptions {
  const { effort = "quick", config, top, filelists = [], relativeFilelists = [] } = options;
  return {
    effort,
    config,
    top,
    G: assignments(options.parameters),
    D: assignments(options.defines),
    I: options.includeDirs?.slice(),
    v: options.libraryFiles?.slice(),
    y: options.libraryDirs?.slice(),
    libext: options.libraryExtensions?.slice(),
    lists: [
      ...filelists.map((text) => ({ flag: "-f" as const, text })),
      ...relativeFilelists.map((text) => ({ flag: "-F" as const, text })),
    ],
    operands: options.paths?.slice(),
  };
}

function assignments(values: Readonly<Record<string, string | number>> = {}): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${value}`);
}
