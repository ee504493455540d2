import type { Report } from "../check/result.js";
import { formatSummary } from "../report/text.js";
import { type AnalysisJob, reportOn } from "./analysis.js";
import { exitStatusOf, type FailOn } from "./exit-status.js";
import { formatReport, pagePlaceOf } from "./formats.js";
import type { CheckOptions, ReportOptions } from "./options.js";
import { paintFor, printWarning, writeOutputFile } from "./output.js";
import { planCheck } from "./plan.js";
import { readShards, withRecord } from "./shards.js";
import { findWorkspace } from "./workspace.js";

export async function runCheck(paths: string[], options: CheckOptions): Promise<void> {
  const { job: planned, failOn, warnings } = planCheck(process.cwd(), paths, options);
  for (const warning of warnings) printWarning(warning);
  const job = {
    ...planned,
    usesCache: options.cache,
    threads: options.jobs,
    shard: options.shard,
    showsProgress: true,
  };
  let report = withRecord(await reportOn(job), job, failOn);
  if (options.traces !== undefined) {
    const { writeTraceFiles } = await import("./trace-files.js");
    report = writeTraceFiles(report, options.traces, job.root, job.settings.defines);
  }
  await deliver(report, job, failOn, options);
}

/** Findings are merged, waived and baselined across modules, so that is done again over all the shards' outcomes. */
export async function runMerge(files: string[], options: ReportOptions): Promise<void> {
  const {
    run: { staged, settings, change, failOn },
    outcomes,
  } = readShards(files);
  const { root } = findWorkspace(process.cwd(), []);
  const job = { root, staged, settings, change, outcomes };
  await deliver(await reportOn(job), job, options.failOn ?? failOn, options);
}

async function deliver(
  report: Report,
  job: AnalysisJob,
  failOn: FailOn,
  { format, output }: ReportOptions,
): Promise<void> {
  const place = format === "html" ? await pagePlaceOf(job, output) : undefined;
  const text = await formatReport(report, format, paintFor(output === undefined ? "stdout" : "file"), undefined, place);
  process.exitCode = exitStatusOf(report, failOn);
  if (output === undefined) process.stdout.write(text);
  else writeOutputFile(output, text);
  // Annotations alone would leave a job's log without the counts.
  if (output !== undefined || format === "github")
    process.stderr.write(`${formatSummary(report, paintFor("stderr"))}\n`);
}
