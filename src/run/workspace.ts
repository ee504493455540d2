import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { statOf } from "../source/disk-listing.js";
import { findGitRoot } from "../source/git.js";
import { InputError } from "../source/input-error.js";
import { didYouMean } from "../source/nearest-name.js";
import { leavesRoot, relativeToRoot } from "../source/paths.js";

/** Where a run takes place. All three paths are absolute. */
export interface Workspace {
  /** What paths on the command line are relative to. */
  cwd: string;
  /** The top of the git work tree or, outside git, the same as `start`. */
  root: string;
  /** Where the search for a config starts. */
  start: string;
  inGit: boolean;
}

/** The repository around the working directory or, if every path given lies outside it, the one around those. */
export function findWorkspace(cwd: string, typedPaths: readonly string[]): Workspace {
  const here = workspaceAt(cwd, cwd);
  const elsewhere = typedPaths.filter((typed) => leavesRoot(fromCommandLine(here, typed)));
  if (elsewhere.length === 0) return here;
  for (const typed of elsewhere) requireOnDisk(cwd, typed);
  const folders = elsewhere.map((typed) => folderOf(realpathSync(path.resolve(cwd, typed))));
  // Paths that are far apart have only a huge folder in common, so one of them must hold the others.
  const outermost = folders.reduce((a, b) => (b.length < a.length ? b : a));
  const there = elsewhere.length === typedPaths.length ? workspaceAt(cwd, outermost) : here;
  const stray = elsewhere.find((typed) => leavesRoot(fromCommandLine(there, typed)));
  if (stray === undefined) return there;
  throw new InputError(
    `\`${stray}\` lies outside ${there.root}, where the other paths are.`,
    "check it in a run of its own, or run from a folder that holds them all.",
  );
}

/** A typed path as a root-relative one. Links are resolved, unless that leads out of the root. */
export function fromCommandLine({ cwd, root }: Workspace, typed: string): string {
  const absolute = path.resolve(cwd, typed);
  const resolved = statOf(absolute) && relativeToRoot(root, realpathSync(absolute));
  return resolved === undefined || leavesRoot(resolved) ? relativeToRoot(root, absolute) : resolved;
}

export function requireOnDisk(cwd: string, typed: string, moreHelp = ""): void {
  const absolute = path.resolve(cwd, typed);
  if (statOf(absolute)) return;
  const folder = path.dirname(absolute);
  const siblings = statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
  const remedy = didYouMean(path.basename(absolute), siblings, "paths are relative to the working directory.");
  throw new InputError(`\`${typed}\` does not exist.`, remedy + moreHelp);
}

function workspaceAt(cwd: string, folder: string): Workspace {
  const start = realpathSync(folder);
  const gitRoot = findGitRoot(start);
  return { cwd, root: gitRoot ?? start, start, inGit: gitRoot !== undefined };
}

function folderOf(place: string): string {
  return statOf(place)?.isDirectory() ? place : path.dirname(place);
}
