import { printable } from "../report/printable.js";
import { packagePath } from "../source/package-root.js";
import { analyseInWorker } from "./analysis.js";
import type { Drawing, GraphJob } from "./graph-entry.js";
import { PICTURE_FORMATS, type GraphOptions } from "./graph-flags.js";
import { writeOutputFile } from "./output.js";
import { planCheck } from "./plan.js";

export async function runGraph(module: string, { format, output, ...design }: GraphOptions): Promise<void> {
  const job: GraphJob = {
    ...planCheck(process.cwd(), [], design).job,
    module,
    format: format ?? PICTURE_FORMATS.find((each) => output?.endsWith(`.${each}`)) ?? "svg",
  };
  const { text, warnings } = await analyseInWorker<Drawing>(job, packagePath("dist", "graph-entry.js"));
  if (output === undefined) process.stdout.write(text);
  else writeOutputFile(output, text);
  for (const warning of warnings) process.stderr.write(`${printable(warning)}\n`);
}
