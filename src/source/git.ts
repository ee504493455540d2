import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { InputError, unlessUnusable } from "./input-error.js";

export const SYMLINK_MODE = "120000";
export const SUBMODULE_MODE = "160000";

/** Runs git in one repository. It only ever reads. */
export class Git {
  /** By default git inherits the variables that a hook is given, `GIT_INDEX_FILE` above all. */
  constructor(
    readonly folder: string,
    private readonly env: NodeJS.ProcessEnv = process.env,
  ) {}

  run(args: string[], input?: string): Buffer {
    const env = { ...this.env, GIT_OPTIONAL_LOCKS: "0" };
    const result = spawnSync("git", args, { cwd: this.folder, env, input, maxBuffer: Infinity });
    if (result.status === 0) return result.stdout;
    if (!result.pid) throw new InputError("git could not be started.", "install git, and put it on the PATH.");
    const command = args[args[0] === "-c" ? 2 : 0];
    const reason = result.stderr.toString().trim().split("\n")[0];
    throw new InputError(`\`git ${command}\` failed: ${reason}`, `see whether \`git status\` works in ${this.folder}.`);
  }

  /** Like `run`, but undefined where git fails. */
  attempt(args: string[]): Buffer | undefined {
    return unlessUnusable(() => this.run(args));
  }

  /** The contents of blobs by id, in one call. Those that the repository lacks are left out. */
  readBlobs(ids: readonly string[]): Map<string, Buffer> {
    const output = this.run(["cat-file", "--batch", "--buffer"], ids.map((id) => `${id}\n`).join(""));
    const blobs = new Map<string, Buffer>();
    let at = 0;
    for (const id of ids) {
      const start = output.indexOf("\n", at) + 1;
      const [, type, size] = output.toString("latin1", at, start - 1).split(" ");
      if (type === "blob") blobs.set(id, output.subarray(start, start + Number(size)));
      at = type === "missing" ? start : start + Number(size) + 1;
    }
    return blobs;
  }

  /** The repository that is checked out in a subfolder, if there is one. */
  nested(subfolder: string): Git | undefined {
    const folder = path.join(this.folder, subfolder);
    if (!existsSync(path.join(folder, ".git"))) return undefined;
    // With a hook's variables still set, git would silently answer for the parent.
    localVariables ??= new Set(this.run(["rev-parse", "--local-env-vars"]).toString().split(/\s+/));
    const kept = Object.entries(this.env).filter(([name]) => !localVariables?.has(name));
    const nested = new Git(folder, Object.fromEntries(kept));
    // Git passes over a broken `.git` and finds the parent's, in which this folder has a prefix.
    return nested.attempt(["rev-parse", "--show-prefix"])?.toString().trim() === "" ? nested : undefined;
  }
}

let localVariables: Set<string> | undefined;

/** The rows of a command that was run with `-z`. */
export function rowsOf(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}

/** The top folder of the work tree that holds `folder`, or undefined outside git. */
export function findGitRoot(folder: string): string | undefined {
  // A hook in a linked worktree gets `GIT_DIR` alone, which makes git take any folder for the top.
  const env = process.env.GIT_WORK_TREE ? process.env : { ...process.env, GIT_DIR: undefined };
  const top = new Git(folder, env).attempt(["rev-parse", "--show-toplevel"])?.toString();
  return top ? path.resolve(top.replace(/\r?\n$/, "")) : undefined;
}
