import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { IndexTree } from "../source/index-tree.js";
import type { AnalysisJob } from "./analysis.js";

/** The files that a job checks. */
export function treeOf({ root, staged, settings }: AnalysisJob): FileTree {
  return staged ? new IndexTree(root) : new DiskTree(root, settings.paths);
}
