// The thread of `export`.
import { workerData } from "node:worker_threads";
import { harnessOfNamed } from "../check/named-module.js";
import { Repository } from "../check/repository.js";
import { exportChecker } from "../export/export.js";
import { DiskTree } from "../source/disk-tree.js";
import { answer } from "../run/answer.js";
import type { ExportJob } from "./export-command.js";

const { root, settings, module, wishes } = workerData as ExportJob;
await answer(() => {
  const { harness, job } = harnessOfNamed(new Repository(new DiskTree(root, settings.paths), settings), module);
  return exportChecker(harness, job, wishes);
});
