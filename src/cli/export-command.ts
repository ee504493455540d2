import type { Exported, Wishes } from "../export/export.js";
import { plural } from "../report/printable.js";
import { InputError } from "../source/input-error.js";
import { packagePath } from "../source/package-root.js";
import { analyseInWorker, type AnalysisJob } from "../run/analysis.js";
import { requireDestination } from "./destination.js";
import type { ExportOptions } from "./export-flags.js";
import { printRemark, writeOutputFile } from "./output.js";
import { planCheck } from "../run/plan.js";

export interface ExportJob extends AnalysisJob {
  module: string;
  wishes: Wishes;
}

export async function runExport(module: string, { output, name, portsOnly, ...options }: ExportOptions): Promise<void> {
  if (name !== undefined && !/^[A-Za-z_]\w*$/.test(name))
    throw new InputError(`\`${name}\` cannot name a module.`, "give `--name` letters, digits and underscores.");
  requireDestination(output, "checker.sv");
  const { job, warnings } = planCheck(process.cwd(), [], { ...options, operands: [] });
  warnings.forEach(printRemark);
  const wanted: ExportJob = { ...job, module, wishes: { name, portsOnly } };
  const exported = await analyseInWorker<Exported>(wanted, packagePath("dist", "export-entry.js"));
  if (output === undefined) process.stdout.write(exported.text);
  else writeOutputFile(output, exported.text);
  exported.notes.forEach(printRemark);
  const { checker, assertions, assumptions } = exported;
  printRemark(`\`${checker}\` has ${plural(assertions, "assertion")} and ${plural(assumptions, "assumption")}.`);
}
