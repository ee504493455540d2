import { DiskTree } from "../source/disk-tree.js";
import { IndexTree } from "../source/index-tree.js";
import { InputError } from "../source/input-error.js";
import { isAtOrUnder } from "../source/paths.js";
import type { AnalysisJob } from "./analysis.js";
import type { DesignOptions } from "./design-flags.js";
import type { FailOn } from "./exit-status.js";
import { mergeSettings } from "./merge-settings.js";
import type { CheckOptions } from "./options.js";
import { findWorkspace, fromCommandLine, requireOnDisk, type Workspace } from "./workspace.js";

export interface Plan {
  /** Its `settings.paths` is empty if nothing that matters is staged. */
  job: AnalysisJob;
  failOn: FailOn;
}

/** Merges the command line with the config; the command line wins. `isChecked` picks among the staged files. */
export function planCheck(
  cwd: string,
  typedPaths: readonly string[],
  options: DesignOptions & Partial<CheckOptions>,
  isChecked: (path: string) => boolean,
): Plan {
  const workspace = findWorkspace(cwd, typedPaths);
  const index = options.staged ? openIndex(workspace) : undefined;
  const places = placesOf(workspace, typedPaths, index);
  const paths = index
    ? index.stagedPaths().filter((file) => isChecked(file) && (places?.some((at) => isAtOrUnder(file, at)) ?? true))
    : places;
  const { settings, failOn } = mergeSettings(workspace, index ?? new DiskTree(workspace.root), options);
  return {
    job: { root: workspace.root, staged: index !== undefined, settings: { ...settings, paths } },
    failOn: options.failOn ?? failOn,
  };
}

function openIndex({ inGit, root }: Workspace): IndexTree {
  if (inGit) return new IndexTree(root);
  throw new InputError(
    `\`--staged\` needs a git repository, and git finds none at ${root}.`,
    "run it where `git status` works, or leave out `--staged`.",
  );
}

/** The typed paths from the root, or undefined if they cover everything. */
function placesOf(workspace: Workspace, typedPaths: readonly string[], index?: IndexTree): string[] | undefined {
  const places = typedPaths.map((typed) => {
    const place = fromCommandLine(workspace, typed);
    if (!index?.paths.some((file) => isAtOrUnder(file, place))) requireOnDisk(workspace.cwd, typed);
    return place;
  });
  return places.length === 0 || places.includes("") ? undefined : places;
}
