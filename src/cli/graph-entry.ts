/** The thread of `graph`. Only it loads the layout library. */
import { workerData } from "node:worker_threads";
import { harnessOfNamed } from "../check/named-module.js";
import { Repository } from "../check/repository.js";
import { RENDERERS, type PictureFormat } from "../picture/formats.js";
import { pictureOf } from "../picture/picture.js";
import { listed } from "../picture/wording.js";
import { DiskTree } from "../source/disk-tree.js";
import type { AnalysisJob } from "../run/analysis.js";
import { answer } from "../run/answer.js";

export interface GraphJob extends AnalysisJob {
  module: string;
  format: PictureFormat;
}

export interface Drawing {
  text: string;
  /** Lines for standard error. */
  warnings: string[];
}

const { root, settings, module, format } = workerData as GraphJob;
await answer((): Drawing => {
  const repository = new Repository(new DiskTree(root), settings);
  const picture = pictureOf(harnessOfNamed(repository, module).harness);
  const { file } = picture.location;
  const rivals = repository.library.pathsDefining(module).filter((path) => path !== file);
  const warnings = picture.sections.length === 0 ? [...picture.notes] : [];
  if (rivals.length > 0)
    warnings.push(
      `This is the \`${module}\` of ${file}. To draw that of ${listed(rivals)}, choose the files with \`-f\`.`,
    );
  return { text: RENDERERS[format](picture), warnings };
});
