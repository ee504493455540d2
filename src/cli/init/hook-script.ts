// The shell text that hooks run. It holds no path of this machine, so that it can be committed.
import { realpathSync } from "node:fs";
import path from "node:path";
import { statOf } from "../../source/disk-listing.js";
import type { Git } from "../../source/git.js";
import { packagePath } from "../../source/package-root.js";

export function shellWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

/** Lines that find hdltiming and become it. They add no single quote to `args`, so that they can stand inside a pair. */
export function launchLines(args: string): string[] {
  return [
    "node=$(git config hdltiming.node); program=$(git config hdltiming.program)",
    '[ -x "$node" ] || node=$(command -v node)',
    `[ -n "$node" ] && [ -f "$program" ] && exec "$node" "$program" ${args}`,
    'PATH="node_modules/.bin:$PATH"',
    `[ -n "$node" ] && command -v hdltiming >/dev/null && exec hdltiming ${args}`,
    'echo "error: the hook cannot find hdltiming or Node.js. Install them, then run: hdltiming init" >&2',
    "exit 2",
  ];
}

/** Ends the script around it if the check fails, and otherwise leaves no trace in it. */
export function checkBlock(flags: readonly string[], isShared = false): string {
  const guard = isShared ? ["git config --local hdltiming.program >/dev/null || exit 0 # not set up here"] : [];
  const body = [...guard, ...launchLines(shellWords(["check", "--staged", ...flags]))];
  return [
    "# hdltiming stops a commit that adds a timing hazard.",
    "(",
    ...body.map((line) => `  ${line}`),
    ") || exit $?\n",
  ].join("\n");
}

export function runsCheck(script: string): boolean {
  return /^[^#\n]*\bhdltiming(\.js)?["']?\s+check\b/m.test(script);
}

/** Puts the block first, since a script may end anywhere, with `exit` or `exec`. Both texts are bytes. */
export function withBlockFirst(script: string, block: string): Buffer {
  // Up to version 8, husky's own line starts the script anew, so what precedes it would run twice.
  const [head] = /^(?:#!.*\r?(?:\n|$))?(?:(?:\s*#.*\r?\n)*\s*\. .*husky\.sh.*\r?(?:\n|$))?/.exec(script) ?? [""];
  const rest = script.slice(head.length);
  return Buffer.concat([
    Buffer.from(head === "" || head.endsWith("\n") ? head : `${head}\n`, "latin1"),
    Buffer.from(block),
    Buffer.from(rest === "" ? "" : `\n${rest}`, "latin1"),
  ]);
}

/** Notes in the clone's own git config where Node.js and this copy of hdltiming are. Returns the latter. */
export function recordProgram(git: Git): string {
  // The project's link outlives an upgrade, where the folder behind it may not.
  const linked = path.join(git.folder, "node_modules", "hdltiming");
  const isLinked = statOf(linked) && realpathSync(linked) === realpathSync(packagePath());
  const program = path.join(isLinked ? linked : packagePath(), "bin", "hdltiming.js");
  for (const [key, value] of Object.entries({ "hdltiming.node": process.execPath, "hdltiming.program": program }))
    if (git.attempt(["config", "--local", key])?.toString() !== `${value}\n`)
      git.run(["config", "--local", key, value]);
  return program;
}
