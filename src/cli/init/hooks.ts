// Installs the hook in the way that the repository already installs hooks.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import path from "node:path";
import { statOf } from "../../source/disk-listing.js";
import type { Git } from "../../source/git.js";
import { InputError } from "../../source/input-error.js";
import { leavesRoot, relativeToRoot } from "../../source/paths.js";
import { SourceFile } from "../../source/source-file.js";
import { type Changes, isPresent, readBytes } from "./changes.js";
import type { InitOptions } from "./flags.js";
import { installGitHook } from "./git-hook.js";
import { checkBlock, recordProgram, runsCheck, withBlockFirst } from "./hook-script.js";
import { dependsOnUs, readManifest } from "./manifest.js";
import { PRE_COMMIT_CONFIG, withOurHook } from "./pre-commit-config.js";

type HookKind = "git" | "husky" | "pre-commit";

export class HookInstaller {
  private readonly root: string;
  /** Where git looks for hooks, with links resolved. */
  private readonly folder: string;
  private readonly hasHooksPath: boolean;
  /** Whether other repositories may use that folder too. */
  private readonly isShared: boolean;

  /** `flags` are passed on to `check`. */
  constructor(
    private readonly git: Git,
    private readonly changes: Changes,
    private readonly options: InitOptions,
    private readonly flags: readonly string[],
  ) {
    this.root = git.folder;
    this.folder = this.gitPath("--git-path", "hooks");
    this.hasHooksPath = git.attempt(["config", "core.hooksPath"]) !== undefined;
    const ours = [this.root, this.gitPath("--git-common-dir")];
    this.isShared = ours.every((place) => leavesRoot(relativeToRoot(place, this.folder)));
  }

  install(choice: HookKind | "auto"): void {
    const kind = choice === "auto" ? this.kindInUse() : choice;
    const committedBefore = this.changes.toCommit.size;
    if (kind === "husky") this.installForHusky();
    else if (kind === "pre-commit") this.installForFramework();
    else if (!this.installForGit()) return;
    if (recordProgram(this.git).split(path.sep).includes("_npx"))
      this.changes.say("hook", "this copy of hdltiming is in npx's cache, which may be emptied: install it for good");
    if (this.changes.toCommit.size > committedBefore && !dependsOnUs(this.root))
      this.changes.say("hook", "other clones need hdltiming on their PATH, or `hdltiming init` run once");
  }

  private kindInUse(): HookKind {
    if (this.hasHooksPath) return this.huskyFolder() === undefined ? "git" : "husky";
    if (isPresent(path.join(this.root, PRE_COMMIT_CONFIG))) return "pre-commit";
    const preparesHusky = /\bhusky\b/.test(String(readManifest(this.root).scripts?.prepare));
    return preparesHusky || statOf(path.join(this.root, ".husky"))?.isDirectory() ? "husky" : "git";
  }

  /** Husky 9 points git at a generated folder `_`, whose scripts run their namesakes one level up. */
  private huskyFolder(): string | undefined {
    if (this.isShared || path.basename(this.folder) !== "_") return undefined;
    return path.dirname(this.folder);
  }

  /** False if the folder is not ours to write to. */
  private installForGit(): boolean {
    const { changes, folder, isShared } = this;
    if (this.huskyFolder() !== undefined)
      throw new InputError(`husky generates the hooks in \`${changes.nameOf(folder)}\`.`, "use `--hook husky`.");
    if (isPresent(folder) && !statOf(folder)?.isDirectory()) {
      changes.say("hook", `NOT INSTALLED: git looks for hooks in ${folder}, which is no folder`, OWN_HOOKS);
      return false;
    }
    if (isShared && !this.options.sharedHooks && !runsCheck(readBytes(path.join(folder, "pre-commit")))) {
      const remedy = "add `--shared-hooks` to write there; the check then runs only where `init` has run";
      changes.say("hook", `NOT INSTALLED: git takes its hooks from ${folder}, outside this repository`, remedy);
      return false;
    }
    installGitHook(changes, folder, checkBlock(this.flags, isShared));
    return true;
  }

  private installForHusky(): void {
    const { changes } = this;
    const active = this.huskyFolder();
    const hook = path.join(active ?? path.join(this.root, ".husky"), "pre-commit");
    // Up to version 8, git runs husky's hooks itself.
    if (path.dirname(hook) === this.folder) return void this.installForGit();
    const script = readBytes(hook);
    if (runsCheck(script)) changes.say("hook", `kept ${changes.nameOf(hook)}, which runs hdltiming`);
    else {
      const bytes = withBlockFirst(script || "#!/bin/sh\n", checkBlock(this.flags));
      changes.write(hook, bytes, statOf(hook)?.mode ?? 0o755);
      changes.say("hook", `added the check to ${changes.nameOf(hook)}, for husky`);
    }
    if (active === undefined) this.standIn("husky is not set up in this clone (`npm install` does that)");
    else if (!isPresent(path.join(this.folder, "pre-commit")))
      changes.say("hook", "NOT ACTIVE: husky has not generated its hooks in this work tree", "run: npm install");
  }

  private installForFramework(): void {
    const { changes } = this;
    const config = path.join(this.root, PRE_COMMIT_CONFIG);
    const written = Buffer.from(readBytes(config), "latin1").toString();
    const text = withOurHook(new SourceFile(PRE_COMMIT_CONFIG, written), this.flags);
    if (text === undefined) changes.say("hook", `kept ${PRE_COMMIT_CONFIG}, which runs hdltiming`);
    else {
      changes.write(config, text);
      changes.say("hook", `added the check to ${PRE_COMMIT_CONFIG}`);
    }
    if (this.frameworkIsActive()) return;
    const hook = path.join(this.folder, "pre-commit");
    // The framework would rename an earlier hook, which not every hook survives.
    const mayInstall = !this.hasHooksPath && !this.isShared && !isPresent(hook);
    if (mayInstall) spawnSync("pre-commit", ["install", "--hook-type", "pre-commit"], { cwd: this.root });
    if (this.frameworkIsActive())
      changes.say("hook", "ran `pre-commit install`, which turns on all hooks in that file");
    else this.standIn("pre-commit is not set up in this clone (`pre-commit install` does that)");
  }

  private frameworkIsActive(): boolean {
    return readBytes(path.join(this.folder, "pre-commit")).includes("File generated by pre-commit");
  }

  /** Until a hook manager is set up, a plain hook does its job. */
  private standIn(reason: string): void {
    if (this.hasHooksPath) {
      const remedy = "`core.hooksPath` is in its way: unset that, or run `hdltiming init --hook auto`";
      return this.changes.say("hook", `NOT ACTIVE: ${reason}`, remedy);
    }
    this.changes.say("hook", `${reason}, so a plain hook stands in`);
    this.installForGit();
  }

  private gitPath(...query: string[]): string {
    const answer = this.git.run(["rev-parse", ...query]).toString();
    return resolveLinks(path.resolve(this.root, answer.replace(/\r?\n$/, "")));
  }
}

const OWN_HOOKS = "run `git config core.hooksPath .githooks`, and then `hdltiming init` again";

/** The real path of a place that may not exist yet. */
function resolveLinks(place: string): string {
  return statOf(place) ? realpathSync(place) : path.join(resolveLinks(path.dirname(place)), path.basename(place));
}
