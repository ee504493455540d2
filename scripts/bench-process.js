import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "./dependencies.js";

const REPEATS = 3;

/** The fastest of a few whole processes that check these files, in seconds. A run must end as `isExpected` says, or its time means nothing. */
export function timeOfCheck(files, isExpected) {
  const folder = mkdtempSync(path.join(os.tmpdir(), "hdltiming-bench-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
    const command = [path.join(root, "bin", "hdltiming.js"), "check", "--format", "json"];
    const times = Array.from({ length: REPEATS }, () => {
      const start = performance.now();
      const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, maxBuffer: Infinity });
      const seconds = (performance.now() - start) / 1000;
      if (stdout.length === 0 || !isExpected(JSON.parse(stdout)))
        throw new Error(
          `unexpected result for ${Object.keys(files).join(", ")}:\n${stderr}${String(stdout).slice(0, 2000)}`,
        );
      return seconds;
    });
    return Math.min(...times);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
