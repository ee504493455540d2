// Decides when to check, and drops what a later edit has made stale.
import type { ModuleResult } from "../check/result.js";
import type { AnalysisThread } from "./analysis-thread.js";
import type { Progress, Snapshot } from "./messages.js";
import type { Publisher } from "./publisher.js";

const PAUSE_MS = 200;
/** A stale run ends by itself before its next proof. If that keeps every thread busy for this long, one is stopped. */
const PATIENCE_MS = 700;
const MOST_OUTCOMES = 512;

export class Checker {
  /** Kept here, so that they outlive a thread. The one that was used last comes last. */
  private readonly outcomes = new Map<string, string>();
  private readonly modules = new Map<string, ModuleResult[]>();
  private isRunning = false;
  private isStale?: Int32Array;
  private timer?: NodeJS.Timeout;

  constructor(
    /** A later one is used only while stale runs hold the earlier ones, which so stay warm. */
    private readonly threads: readonly AnalysisThread[],
    private readonly publisher: Publisher,
    private readonly snapshot: () => Snapshot,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** An edit empties it, so that no verdict is shown beside a text that it is not about. */
  get progress(): Progress {
    return { modules: new Map(this.modules), isRunning: this.isRunning };
  }

  /** To be called on anything that may change a result. */
  schedule(): void {
    this.cancel();
    this.modules.clear();
    this.isRunning = true;
    this.timer = setTimeout(() => this.runOnceFree(Date.now() + PATIENCE_MS), PAUSE_MS);
  }

  cancel(): void {
    clearTimeout(this.timer);
    if (this.isStale) Atomics.store(this.isStale, 0, 1);
  }

  private run(thread: AnalysisThread): void {
    const { publisher, outcomes } = this;
    const isStale = (this.isStale = new Int32Array(new SharedArrayBuffer(4)));
    const isCurrent = (): boolean => Atomics.load(isStale, 0) === 0;
    publisher.begin();
    thread
      .ask({ kind: "check", ...this.snapshot(), outcomes, isStale }, (reply) => {
        if (reply.kind === "outcome") this.remember(reply.key, reply.text);
        else if (reply.kind === "diagnostics" && isCurrent()) publisher.update(reply.byUri);
        else if (reply.kind === "modules" && isCurrent()) reply.byUri.forEach((all, uri) => this.modules.set(uri, all));
      })
      .catch((error: unknown) => isCurrent() && this.onFailure(error))
      .finally(() => {
        if (!isCurrent()) return;
        this.isRunning = false;
        publisher.finish();
      });
  }

  private runOnceFree(deadline: number): void {
    const { threads } = this;
    if (Date.now() >= deadline && threads.every(({ isBusy }) => isBusy)) threads.at(-1)?.stop();
    const free = threads.find(({ isBusy }) => !isBusy);
    if (free) this.run(free);
    else this.timer = setTimeout(() => this.runOnceFree(deadline), 10);
  }

  private remember(key: string, text: string): void {
    const { outcomes } = this;
    outcomes.delete(key);
    outcomes.set(key, text);
    if (outcomes.size > MOST_OUTCOMES) outcomes.delete(outcomes.keys().next().value!);
  }
}
