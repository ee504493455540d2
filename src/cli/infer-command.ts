import path from "node:path";
import { pathToFileURL } from "node:url";

import { grouped } from "../util/lists.js";
import { contractText } from "../infer/draft.js";
import type { Inference } from "../infer/infer.js";
import { plural, printable } from "../report/printable.js";
import { packagePath } from "../source/package-root.js";
import { analyseInWorker } from "../run/analysis.js";
import { writing } from "./file-errors.js";
import type { InferOptions } from "./options.js";
import { planCheck } from "../run/plan.js";
import { createFile } from "./whole-files.js";

const MOST_NAMES = 3;

export async function runInfer(paths: string[], options: InferOptions): Promise<void> {
  const cwd = process.cwd();
  const { job } = planCheck(cwd, paths, options);
  const toWrite = options.write ?? false;
  const { contracts, passedOver } = await analyseInWorker<Inference>({ ...job, infer: { toWrite } });
  const tell = (stream: NodeJS.WriteStream, text: string): unknown => stream.write(`${printable(text)}\n`);

  for (const line of explanations(passedOver)) tell(process.stderr, line);
  let count = contracts.length;
  if (toWrite) {
    for (const { path: relative, draft } of contracts) {
      const file = path.join(job.root, relative);
      const shown = path.relative(cwd, file);
      const text = contractText([draft], schemaFrom(path.dirname(file)));
      if (writing(file, "make its folder writable, or leave out `--write`.", () => createFile(file, text))) {
        tell(process.stdout, `Wrote ${shown}`);
      } else {
        tell(process.stderr, `No contract for \`${draft.module}\`: ${shown} exists, and is left as it is.`);
        count--;
      }
    }
  } else if (count > 0) {
    const drafts = contracts.map(({ draft }) => draft);
    process.stdout.write(contractText(drafts, schemaFrom(cwd)));
  }
  const total = plural(contracts.length + passedOver.length, "module");
  tell(process.stderr, `${toWrite ? "Wrote" : "Inferred"} ${plural(count, "contract")} for ${total}.`);
}

/** One line for each reason, however many modules share it. */
function explanations(passedOver: Inference["passedOver"]): string[] {
  return [...grouped(passedOver, ({ reason }) => reason)].map(([reason, alike]) => {
    const names = alike.map(({ module }) => `\`${module}\``);
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
    return `No contract for ${names.slice(0, MOST_NAMES).join(", ")}${more}: ${reason}.`;
  });
}

/** The installed schema as a URI reference. No relative path leads to another drive. */
function schemaFrom(folder: string): string {
  const schema = packagePath("contracts", "schemas", "contract.schema.json");
  const relative = path.relative(folder, schema);
  if (path.isAbsolute(relative)) return pathToFileURL(schema).href;
  return relative
    .split(path.sep)
    .map((part) => part.replace(/[\s%#?]/g, encodeURIComponent))
    .join("/");
}
