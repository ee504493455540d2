// Finds what a list names: in the tree that is checked or, like generated files and vendor IP, on disk.
import { readdirSync } from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { statOf } from "../../source/disk-listing.js";
import { DiskTree } from "../../source/disk-tree.js";
import type { FileTree } from "../../source/file-tree.js";
import { didYouMean } from "../../source/nearest-name.js";
import { isAtOrUnder, relativeToRoot } from "../../source/paths.js";
import type { SourceFile } from "../../source/source-file.js";
import { fromCommandLine, type Workspace } from "../workspace.js";

const WILDCARD = /[*?]|\.\.\.\//;

export function hasWildcard(name: string): boolean {
  return WILDCARD.test(name);
}

/** Each look-up takes the absolute folders to try, in order, and gives paths from the root. */
export class Places {
  private inTree?: Set<string>;

  constructor(
    private readonly workspace: Workspace,
    private readonly tree: FileTree,
  ) {}

  read(file: string): SourceFile | undefined {
    return this.tree.read(file) ?? new DiskTree(this.tree.root).read(file);
  }

  /** The file of that name, or those that its wildcards match. */
  files(name: string, bases: readonly string[]): string[] {
    for (const base of bases) {
      const absolute = path.resolve(base, name);
      const files = (hasWildcard(name) ? this.matches(base, name) : [absolute]).filter((file) => this.isFile(file));
      if (files.length > 0) return [...new Set(files.map((file) => this.fromRoot(file)))];
    }
    return [];
  }

  folder(name: string, bases: readonly string[]): string | undefined {
    return bases
      .map((base) => this.fromRoot(path.resolve(base, name)))
      .find(
        (place) =>
          statOf(path.resolve(this.tree.root, place))?.isDirectory() ??
          this.tree.paths.some((file) => isAtOrUnder(file, place)),
      );
  }

  /** What to do about a name that leads nowhere. */
  remedy(name: string, bases: readonly string[]): string {
    const wanted = path.basename(name);
    const siblings = bases.flatMap((base) => namesUnder(path.dirname(path.resolve(base, name)), 1));
    const moved = this.tree.paths.find((file) => path.posix.basename(file) === wanted);
    const tried = [...new Set(bases)].map((base) => `\`${this.fromRoot(base) || "."}\``).join(", then ");
    const otherwise = `correct the path, which was tried from ${tried}, or generate the file first.`;
    return moved ? `did you mean \`${moved}\`?` : didYouMean(wanted, siblings, otherwise);
  }

  private fromRoot(absolute: string): string {
    return fromCommandLine(this.workspace, absolute);
  }

  private isFile(absolute: string): boolean {
    if (statOf(absolute)?.isFile()) return true;
    return (this.inTree ??= new Set(this.tree.paths)).has(relativeToRoot(this.tree.root, absolute));
  }

  private matches(base: string, name: string): string[] {
    const fixed = name.slice(0, name.lastIndexOf("/", name.search(WILDCARD)) + 1);
    const glob = name.slice(fixed.length).replaceAll(".../", "**/");
    const folder = path.resolve(base, fixed);
    const place = this.fromRoot(folder);
    const inTree = this.tree.paths
      .filter((file) => isAtOrUnder(file, place))
      .map((file) => file.slice(place === "" ? 0 : place.length + 1));
    const onDisk = namesUnder(folder, glob.includes("**") ? Infinity : glob.split("/").length);
    const isMatch = picomatch(glob);
    const names = [...new Set([...inTree, ...onDisk])].filter((each) => isMatch(each));
    return names.sort().map((each) => path.join(folder, each));
  }
}

/** Linked folders are not entered, and one that cannot be read counts as empty. */
function namesUnder(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() && depth > 1 && !entry.name.startsWith(".")
        ? namesUnder(path.join(folder, entry.name), depth - 1).map((name) => `${entry.name}/${name}`)
        : [entry.name],
    );
  } catch {
    return [];
  }
}
