// The repository before and after a change.
import { once } from "../../util/once.js";
import type { FileTree } from "../../source/file-tree.js";
import { unlessUnusable } from "../../source/input-error.js";
import { Repository } from "../repository.js";
import type { Settings } from "../settings.js";
import { isBystander } from "./bystanders.js";

export interface Change {
  /** What it starts from: nothing for a first commit, and both parents in a merge. */
  bases: FileTree[];
  /** For each base, or for the lack of one, the files and folders that may differ from it. */
  places: string[][];
  /** Files and folders that count as changed, whether or not they differ. */
  named: string[];
  /** Those of the first base. Undefined where nothing can be concluded from them. */
  settings: Settings | undefined;
}

export class Comparison {
  /** The files that are named, or that differ from the first base. Deleted ones are among them. */
  readonly changed: ReadonlySet<string>;
  readonly named: ReadonlySet<string>;
  /** One for each base whose contracts load. */
  readonly earlier: () => Repository[];

  constructor(
    readonly after: Repository,
    readonly change: Change,
  ) {
    const { tree, settings } = after;
    const { bases, places, named } = change;
    const differences = bases.map((base, at) => differencesOf(base, tree, places[at]));
    this.named = new Set(filesAt(named, [tree]));
    this.changed = new Set([...(differences.at(0) ?? tree.paths), ...this.named]);
    const old = { ...(change.settings ?? settings), paths: undefined };
    this.earlier = once(() =>
      bases.flatMap(
        (base, at) => unlessUnusable(() => new Repository(overlaid(tree, base, differences[at]), old)) ?? [],
      ),
    );
  }

  /** Undefined for a first commit, and where the change mends what did not load. */
  get before(): Repository | undefined {
    return this.earlier().length === this.change.bases.length ? this.earlier().at(0) : undefined;
  }
}

function filesAt(places: readonly string[], trees: readonly FileTree[]): string[] {
  const wanted = new Set(places);
  const isWanted = (path: string): boolean =>
    wanted.has(path) || (path !== "" && isWanted(path.slice(0, Math.max(path.lastIndexOf("/"), 0))));
  // A link is in no tree's list.
  return [...new Set([...places, ...trees.flatMap(({ paths }) => paths.filter(isWanted))])].filter(
    (path) => !isBystander(path),
  );
}

function differencesOf(base: FileTree, tree: FileTree, places: readonly string[]): Set<string> {
  const paths = filesAt(places, [base, tree]);
  for (const each of [base, tree]) each.prefetch(paths);
  return new Set(paths.filter((path) => base.read(path)?.text !== tree.read(path)?.text));
}

/** `tree` with some files as `base` has them. All others are shared, and so are read and scanned once. */
function overlaid(tree: FileTree, base: FileTree, differences: ReadonlySet<string>): FileTree {
  const kept = tree.paths.filter((path) => !differences.has(path));
  return {
    root: tree.root,
    paths: [...kept, ...base.paths.filter((path) => differences.has(path))].sort(),
    read: (path) => (differences.has(path) ? base : tree).read(path),
    prefetch: (paths) => tree.prefetch(paths),
  };
}
