// Turns `--staged`, `--since` and `--changed` into the change that a run looks at.
import { isDeepStrictEqual } from "node:util";
import { isBystander } from "../check/change/bystanders.js";
import type { Change } from "../check/change/comparison.js";
import { isHdlFile } from "../check/file-kinds.js";
import type { Settings } from "../check/settings.js";
import { Git } from "../source/git.js";
import { forkPoint, parentsOfNextCommit, stagedSince, unstagedPaths } from "../source/history.js";
import { CommitTree } from "../source/index-tree.js";
import { unlessUnusable } from "../source/input-error.js";
import type { DesignOptions, RunOptions } from "./options.js";
import { mergeSettings, type MergedSettings } from "./merge-settings.js";
import type { Workspace } from "./workspace.js";

/** As plain data, which can be sent to a thread. */
export type PlannedChange = Omit<Change, "bases"> & { commits: string[] };

export function planChange(
  workspace: Workspace,
  options: RunOptions,
  named: string[],
  now: MergedSettings,
): PlannedChange | undefined {
  const { staged, since, changed } = options;
  if (!staged && !changed && since === undefined) return undefined;
  const git = new Git(workspace.root);
  const fork = since === undefined ? undefined : forkPoint(git, since);
  const onDisk = staged || changed ? named : Object.values(unstagedPaths(git)).flat();
  const differing = (commit: string | undefined): string[] =>
    [...stagedSince(git, commit), ...onDisk].filter((path) => !isBystander(path) || now.lists.includes(path));
  const first = differing(fork);
  // Most commits to a mixed repository end here, and are spared another call of git.
  if (first.length === 0) return { commits: [], places: [first], named, settings: now.settings };
  const commits = fork === undefined ? parentsOfNextCommit(git) : [fork];
  const places = [first, ...commits.slice(1).map(differing)];
  const keepsSettings = places[0].every(isHdlFile);
  const settings = keepsSettings ? now.settings : settingsAt(workspace, commits.at(0), options, now);
  return { commits, places, named, settings };
}

export function affectsNothing(change: PlannedChange | undefined): boolean {
  return change?.places[0].length === 0;
}

function settingsAt(
  workspace: Workspace,
  commit: string | undefined,
  options: DesignOptions,
  now: MergedSettings,
): Settings | undefined {
  if (commit === undefined) return undefined;
  // The change may be the one that mends the config.
  const then = unlessUnusable(() => mergeSettings(workspace, new CommitTree(workspace.root, commit), options));
  // A thread reads names in one way, on both sides of a change.
  return then?.failOn === now.failOn && isDeepStrictEqual(then.settings.naming, now.settings.naming)
    ? then.settings
    : undefined;
}
