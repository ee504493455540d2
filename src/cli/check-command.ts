import { printable } from "../report/printable.js";
import { formatSummary } from "../report/text.js";
import { reportOn } from "./analysis.js";
import { exitStatusOf } from "./exit-status.js";
import { formatReport } from "./formats.js";
import type { CheckOptions } from "./options.js";
import { paintFor, writeOutputFile } from "./output.js";
import { planCheck } from "./plan.js";

export async function runCheck(paths: string[], options: CheckOptions): Promise<void> {
  const { job, failOn, warnings } = planCheck(process.cwd(), paths, options);
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  const report = await reportOn(job);
  const text = await formatReport(report, options.format, paintFor(options.output === undefined ? "stdout" : "file"));
  process.exitCode = exitStatusOf(report, failOn);
  if (options.output === undefined) process.stdout.write(text);
  else writeOutputFile(options.output, text);
  // Annotations alone would leave a job's log without the counts.
  if (options.output !== undefined || options.format === "github")
    process.stderr.write(`${formatSummary(report, paintFor("stderr"))}\n`);
}
