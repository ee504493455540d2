import { DiskTree } from "../source/disk-tree.js";
import { Git } from "../source/git.js";
import { unstagedPaths } from "../source/history.js";
import { IndexTree } from "../source/index-tree.js";
import { InputError } from "../source/input-error.js";
import { isAtOrUnder } from "../source/paths.js";
import type { AnalysisJob } from "./analysis.js";
import type { RunOptions } from "./options.js";
import type { FailOn } from "./exit-status.js";
import { mergeSettings } from "./merge-settings.js";
import { planChange } from "./plan-change.js";
import { findWorkspace, fromCommandLine, requireOnDisk, type Workspace } from "./workspace.js";

export interface Plan {
  job: AnalysisJob;
  failOn: FailOn;
  /** Lines for standard error. */
  warnings: string[];
}

/** Merges the command line with the config; the command line wins. */
export function planCheck(cwd: string, typedPaths: readonly string[], options: RunOptions): Plan {
  const workspace = findWorkspace(cwd, typedPaths);
  requireGit(workspace, options);
  const index =
    options.staged || (options.changed && isAllStaged(workspace, typedPaths))
      ? new IndexTree(workspace.root)
      : undefined;
  const places = placesOf(workspace, typedPaths, index);
  const merged = mergeSettings(workspace, index ?? new DiskTree(workspace.root), options);
  const { settings, failOn, warnings } = merged;
  const named = options.changed && typedPaths.length > 0 ? (places ?? [""]) : [];
  const job = {
    root: workspace.root,
    staged: index !== undefined,
    settings: {
      ...settings,
      paths: options.changed ? undefined : places,
      baseline: options.baseline === false ? undefined : settings.baseline,
      ...(options.traces !== undefined && { reproduces: true }),
    },
    change: planChange(workspace, options, named, merged),
  };
  return { job, failOn: options.failOn ?? failOn, warnings };
}

/** The pre-commit framework puts unstaged edits aside, but not untracked files, which are no part of the commit. */
function isAllStaged(workspace: Workspace, typedPaths: readonly string[]): boolean {
  const unstaged = unstagedPaths(new Git(workspace.root));
  const places = typedPaths.map((typed) => fromCommandLine(workspace, typed));
  return (
    unstaged.edited.length === 0 && !unstaged.untracked.some((file) => places.some((place) => isAtOrUnder(file, place)))
  );
}

function requireGit({ inGit, root }: Workspace, options: RunOptions): void {
  const flag = (["staged", "since", "changed"] as const).find((name) => options[name]);
  if (inGit || !flag) return;
  throw new InputError(
    `\`--${flag}\` needs a git repository, and git finds none at ${root}.`,
    `run it where \`git status\` works, or leave out \`--${flag}\`.`,
  );
}

/** A bare word may be meant as a module's name. */
function otherReading(typed: string): string {
  return /^[A-Za-z_]\w*$/.test(typed) ? ` For a module, write \`--top ${typed}\`.` : "";
}

/** The typed paths from the root, or undefined if they cover everything. */
function placesOf(workspace: Workspace, typedPaths: readonly string[], index?: IndexTree): string[] | undefined {
  const places = typedPaths.map((typed) => {
    const place = fromCommandLine(workspace, typed);
    if (!index?.paths.some((file) => isAtOrUnder(file, place)))
      requireOnDisk(workspace.cwd, typed, otherReading(typed));
    return place;
  });
  return places.length === 0 || places.includes("") ? undefined : places;
}
