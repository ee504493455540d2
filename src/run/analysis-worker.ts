/** The entry point of the threads that `startThread` starts. */
import { parentPort, workerData } from "node:worker_threads";
import type { Change } from "../check/change/comparison.js";
import { Repository } from "../check/repository.js";
import type { Report } from "../check/result.js";
import { cacheOf, type DiskCache } from "../check/reuse/disk-cache.js";
import { Outcomes } from "../check/reuse/outcomes.js";
import { Run } from "../check/run.js";
import type { Inference } from "../infer/infer.js";
import { CommitTree } from "../source/index-tree.js";
import { InputError } from "../source/input-error.js";
import { startThread, type AnalysisJob, type ThreadData } from "./analysis.js";
import { answer } from "./answer.js";
import { treeOf } from "./job-tree.js";
import type { PlannedChange } from "./plan-change.js";
import { lead, work } from "./team.js";

async function analyse(data: ThreadData): Promise<Report | Inference> {
  if (!data.infer) return reportOn(data);
  const { inferContracts } = await import("../infer/infer.js");
  return inferContracts(treeOf(data), data.settings, data.infer.toWrite);
}

async function reportOn(data: ThreadData): Promise<Report & Pick<AnalysisJob, "outcomes">> {
  const { run, outcomes, cache } = open(data);
  for (const [key, text] of Object.entries(data.outcomes ?? {})) outcomes.texts.set(key, text);
  if (data.outcomes) requireSameSources(run, outcomes, data.outcomes);
  const isWarm = run.jobs.every((job) => outcomes.has(job));
  await lead(run.jobs, outcomes, data, (assignment) => startThread({ ...data, assignment }));
  const report = run.report(outcomes.of);
  if (!isWarm) cache?.trim();
  if (!data.shard) return report;
  const keys = run.jobs.map((job) => outcomes.keys.of(job));
  return { ...report, outcomes: Object.fromEntries(keys.map((key) => [key, outcomes.texts.get(key)!])) };
}

function requireSameSources({ jobs }: Run, outcomes: Outcomes, given: Record<string, string>): void {
  if (Object.keys(given).length === jobs.length && jobs.every((job) => outcomes.has(job))) return;
  throw new InputError(
    "the shards were made from other sources than those here, or by another build of hdltiming.",
    "run `merge` in a checkout of the commit that the shards checked, with the same version.",
  );
}

function open(job: AnalysisJob): { run: Run; outcomes: Outcomes; cache?: DiskCache } {
  const { root, settings, change, shard, usesCache } = job;
  const repository = new Repository(treeOf(job), settings);
  const run = new Run(repository, change && openChange(root, change), shard);
  const cache = usesCache && run.jobs.length > 0 ? cacheOf(root) : undefined;
  return { run, outcomes: new Outcomes(repository, cache), cache };
}

function openChange(root: string, { commits, ...change }: PlannedChange): Change {
  return { ...change, bases: commits.map((commit) => new CommitTree(root, commit)) };
}

const data = workerData as ThreadData;
if (data.assignment) {
  const { run, outcomes } = open(data);
  work(run.jobs, outcomes, data.assignment.claims, data.progress, (delivery) => parentPort?.postMessage(delivery));
} else await answer(() => analyse(data));
