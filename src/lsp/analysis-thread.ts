import type { Worker } from "node:worker_threads";
import type { Reply, ThreadRequest } from "./messages.js";

interface Pending {
  onReply(reply: Reply): void;
  resolve(): void;
  reject(error: Error): void;
}

/** A thread that serves requests in order. It starts with the first and then stays, since warm code is several times as fast. */
export class AnalysisThread {
  private worker?: Worker;
  private readonly pending: Pending[] = [];

  constructor(private readonly start: () => Worker) {}

  get isBusy(): boolean {
    return this.pending.length > 0;
  }

  /** Rejects if the thread dies or is stopped first. The next request then starts another. */
  ask(request: ThreadRequest, onReply: Pending["onReply"]): Promise<void> {
    return new Promise((resolve, reject) => {
      (this.worker ??= this.launch()).postMessage(request);
      this.pending.push({ onReply, resolve, reject });
    });
  }

  stop(reason = new Error("the analysis was stopped")): void {
    void this.worker?.terminate();
    this.worker = undefined;
    for (const each of this.pending.splice(0)) each.reject(reason);
  }

  private launch(): Worker {
    const worker = this.start();
    // Standard output belongs to the protocol.
    worker.stdout.unpipe(process.stdout).pipe(process.stderr);
    const lost = (error: Error): void => void (this.worker === worker && this.stop(error));
    return worker
      .on("error", lost)
      .on("exit", () => lost(new Error("the analysis ended without a report")))
      .on("message", (reply: Reply | "done") => {
        if (this.worker !== worker) return;
        if (reply === "done") this.pending.shift()?.resolve();
        else this.pending.at(0)?.onReply(reply);
      });
  }
}
