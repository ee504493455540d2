import type { Report } from "../check/result.js";
import { formatSummary } from "../report/summary.js";
import { type AnalysisJob, reportOn } from "../run/analysis.js";
import { extensionOf, requireDestination, requireTraceFolder } from "./destination.js";
import { exitStatusOf, type FailOn } from "../run/exit-status.js";
import { EXAMPLE_FILES, FORMATS, formatReport, listsChecks, pagePlaceOf } from "./formats.js";
import type { CheckOptions, ReportOptions } from "./options.js";
import { paintFor, printRemark, printWarning, writeOutputFile } from "./output.js";
import { planCheck } from "../run/plan.js";
import { readShards, withRecord } from "./shards.js";
import { findWorkspace } from "../run/workspace.js";

export async function runCheck(paths: string[], options: CheckOptions): Promise<void> {
  requireDestination(options.output, EXAMPLE_FILES[options.format]);
  if (options.traces !== undefined) requireTraceFolder(options.traces);
  const { job: planned, failOn, warnings } = planCheck(process.cwd(), paths, options);
  for (const warning of warnings) printWarning(warning);
  const job = {
    ...planned,
    usesCache: options.cache,
    threads: options.jobs,
    shard: options.shard,
    showsProgress: true,
  };
  const found = withRecord(await reportOn(job), job, failOn);
  const { report, remarks } =
    options.traces === undefined
      ? { report: found, remarks: nextSteps(found, options) }
      : (await import("./trace-files.js")).writeTraceFiles(found, options.traces, job);
  await deliver(report, job, failOn, options);
  remarks.forEach(printRemark);
}

/** Only for a person at a terminal: logs and programs get the report alone. */
function nextSteps({ findings }: Report, { format, shard }: CheckOptions): string[] {
  const hazards = findings.filter(({ level }) => level !== "note");
  if (!process.stderr.isTTY || format !== "text" || shard || hazards.length === 0) return [];
  const traces = "`hdltiming check PATH --traces DIR` writes waveforms, and test benches for your own simulator.";
  return [
    `\`hdltiming explain ${hazards.at(-1)!.rule}\` tells why it matters and how to fix it.`,
    ...(hazards.some(({ trace }) => trace) ? [traces] : []),
  ];
}

/** Findings are merged, waived and baselined across modules, so that is done again over all the shards' outcomes. */
export async function runMerge(files: string[], options: ReportOptions): Promise<void> {
  requireDestination(options.output, EXAMPLE_FILES[options.format]);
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
  { format, output, showChecks }: ReportOptions,
): Promise<void> {
  const place = format === "html" ? await pagePlaceOf(job, output) : undefined;
  const paint = paintFor(output === undefined ? "stdout" : "file");
  const text = await formatReport(report, format, paint, { place, showChecks });
  process.exitCode = exitStatusOf(report, failOn);
  if (output === undefined) process.stdout.write(text);
  else writeOutputFile(output, text);
  const named = FORMATS.find((each) => each === extensionOf(output));
  if (format === "text" && named !== undefined && named !== "text")
    printWarning(`${output} holds the text report; add \`--format ${named}\` for what its name suggests.`);
  const areChecksListed = listsChecks(format, showChecks);
  if (showChecks && !areChecksListed)
    printWarning(`the ${format} format has no place for \`--show-checks\`; use \`--format\` text, json or html.`);
  // Annotations alone would leave a job's log without the counts.
  if (output !== undefined || format === "github")
    process.stderr.write(`${formatSummary(report, paintFor("stderr"), areChecksListed)}\n`);
}
