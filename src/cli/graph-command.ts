import { InputError } from "../source/input-error.js";
import { packagePath } from "../source/package-root.js";
import { analyseInWorker } from "../run/analysis.js";
import { extensionOf, requireDestination } from "./destination.js";
import type { Drawing, GraphJob } from "./graph-entry.js";
import { PICTURE_FORMATS, type GraphOptions } from "./graph-flags.js";
import { printRemark, writeOutputFile } from "./output.js";
import { planCheck } from "../run/plan.js";

const CONVERTED_FORMATS = ["png", "pdf", "jpg", "jpeg", "gif", "eps", "ps"];

export async function runGraph(module: string, { format, output, ...design }: GraphOptions): Promise<void> {
  const extension = extensionOf(output);
  if (format === undefined && CONVERTED_FORMATS.includes(extension))
    throw new InputError(
      `\`graph\` writes SVG, DOT or JSON, and not ${extension.toUpperCase()}.`,
      `name a \`.svg\` file, or pipe \`--format dot\` into Graphviz's \`dot -T${extension}\`.`,
    );
  format ??= PICTURE_FORMATS.find((each) => each === extension) ?? "svg";
  requireDestination(output, `graph.${format}`);
  const job: GraphJob = { ...planCheck(process.cwd(), [], design).job, module, format };
  const { text, warnings } = await analyseInWorker<Drawing>(job, packagePath("dist", "graph-entry.js"));
  if (output === undefined) process.stdout.write(text);
  else writeOutputFile(output, text);
  warnings.forEach(printRemark);
}
