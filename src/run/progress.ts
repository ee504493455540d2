// A line on the terminal that counts the modules of a long run.
const FIRST_MILLISECONDS = 1500;
const STEP_MILLISECONDS = 250;
const ERASE_LINE = "\r\u001B[K";

/** `counts` is for the threads to fill in: the modules that are done, then all. */
export function showProgress(stream: Pick<NodeJS.WriteStream, "isTTY" | "write">): {
  counts?: Int32Array;
  stop(): void;
} {
  if (!stream.isTTY || process.env.TERM === "dumb") return { stop: (): void => undefined };
  const counts = new Int32Array(new SharedArrayBuffer(8));
  const start = Date.now();
  let isShown = false;
  const timer = setInterval(() => {
    if (Date.now() - start < FIRST_MILLISECONDS) return;
    const [done, total] = [Atomics.load(counts, 0), Atomics.load(counts, 1)];
    stream.write(ERASE_LINE + (total > 0 ? `Checked ${done} of ${total} modules…` : "Reading the sources…"));
    isShown = true;
  }, STEP_MILLISECONDS);
  const stop = (): void => {
    clearInterval(timer);
    if (isShown) stream.write(ERASE_LINE);
  };
  return { counts, stop };
}
