// Shares a run's modules among threads. Each thread plans the same run, and claims one module at a time.
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import type { ModuleJob } from "../check/module-check.js";
import type { Outcomes } from "../check/reuse/outcomes.js";
import { hierarchyOf } from "../netlist/site.js";

/** Each thread holds a whole elaborated design, so memory sets this limit. */
const MOST_THREADS_BY_DEFAULT = 4;
/** A thread has to parse and elaborate before it is of any use. */
const LEAST_MODULES_A_THREAD = 4;

export interface Assignment {
  /** One for each of the run's jobs: nonzero once a thread has taken it. */
  claims: Int32Array;
}

export type Delivery = [key: string, text: string];

/** When it resolves, `outcomes` has every job's, apart from those of a thread that died. */
export async function lead(
  jobs: readonly ModuleJob[],
  outcomes: Outcomes,
  { threads, progress }: { threads?: number; progress?: Int32Array },
  startThread: (assignment: Assignment) => Worker,
): Promise<void> {
  const claims = new Int32Array(new SharedArrayBuffer(4 * jobs.length));
  claims.set(jobs.map((job) => Number(outcomes.has(job))));
  const open = jobs.filter((_, at) => claims[at] === 0);
  progress?.set([jobs.length - open.length, jobs.length]);
  const usual = Math.min(
    availableParallelism(),
    MOST_THREADS_BY_DEFAULT,
    Math.floor(open.length / LEAST_MODULES_A_THREAD),
  );
  const others = new Set(
    Array.from({ length: Math.min(threads ?? usual, open.length) - 1 }, () => startThread({ claims })),
  );
  let wake = (): void => undefined;
  for (const thread of others) {
    thread.on("message", ([key, text]: Delivery) => (outcomes.texts.set(key, text), wake()));
    // What it had claimed is checked here afterwards, and an error then comes again.
    thread.on("error", () => undefined).on("exit", () => (others.delete(thread), wake()));
  }
  try {
    work(jobs, outcomes, claims, progress);
    while (others.size > 0 && !open.every((job) => outcomes.texts.has(outcomes.keys.of(job))))
      await new Promise<void>((resolve) => (wake = resolve));
  } finally {
    for (const thread of others) void thread.terminate();
  }
}

/** The largest hierarchies come first, so that no thread is left with a long one at the end. */
export function work(
  jobs: readonly ModuleJob[],
  outcomes: Outcomes,
  claims: Int32Array,
  progress?: Int32Array,
  deliver?: (delivery: Delivery) => void,
): void {
  // The files have changed between the two plans.
  if (claims.length !== jobs.length) return;
  // A check may read further files, so all threads take the keys before any.
  const order = jobs
    .map((job, at) => ({ job, at, key: outcomes.keys.of(job), size: sizeOf(job) }))
    .sort((a, b) => b.size - a.size);
  for (const { job, at, key } of order) {
    if (Atomics.exchange(claims, at, 1) !== 0) continue;
    outcomes.of(job);
    deliver?.([key, outcomes.texts.get(key)!]);
    if (progress) Atomics.add(progress, 0, 1);
  }
}

function sizeOf({ variants }: ModuleJob): number {
  return hierarchyOf(variants.modules).reduce((sum, { signals }) => sum + signals.length, 0);
}
