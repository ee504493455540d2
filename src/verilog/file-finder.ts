// Reads the files of a design, and chooses where a name could mean several: by the file list, then by nearness.
import { posix } from "node:path";
import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { isAtOrUnder } from "../source/paths.js";
import { SourceFile } from "../source/source-file.js";

export interface SearchPaths {
  includeDirs: readonly string[];
  /** In the order of compilation. */
  listedFiles?: readonly string[];
  libraryFiles?: readonly string[];
}

export class FileFinder {
  private readonly disk: DiskTree;
  private readonly includeDirs: readonly string[];
  /** Of two files, the one with the lower rank wins: listed files, then libraries in order, then the rest. */
  private readonly ranks = new Map<string, number>();
  private readonly foldersInTree = new Map<string, boolean>();
  private byBasename?: Map<string, string[]>;

  constructor(
    private readonly tree: FileTree,
    { includeDirs, listedFiles = [], libraryFiles = [] }: SearchPaths,
  ) {
    this.disk = new DiskTree(tree.root);
    this.includeDirs = includeDirs;
    for (const [position, path] of libraryFiles.entries()) this.ranks.set(path, position + 1);
    for (const path of listedFiles) this.ranks.set(path, 0);
  }

  /** A file that a list names may be generated or lie outside the repository: then only the disk has it. */
  read(path: string): SourceFile | undefined {
    return this.tree.read(path) ?? (this.ranks.has(path) ? this.disk.read(path) : undefined);
  }

  findInclude(written: string, from: SourceFile): SourceFile | undefined {
    const name = written.replaceAll("\\", "/");
    for (const folder of [posix.dirname(from.path), ...this.includeDirs, "."]) {
      const file = this.readIn(folder, name);
      if (file) return file;
    }
    const ending = `/${posix.normalize(name).replace(/^(\.\.\/|\/)+/, "")}`;
    const alike = this.namedLike(name);
    const exact = alike.filter((path) => `/${path}`.endsWith(ending));
    // What was written on Windows may spell a name in any case.
    const inAnyCase = alike.filter((path) => `/${path}`.toLowerCase().endsWith(ending.toLowerCase()));
    return this.unambiguous(exact.length > 0 ? exact : inAnyCase, from);
  }

  get hasRanks(): boolean {
    return this.ranks.size > 0;
  }

  isRanked(path: string): boolean {
    return this.ranks.has(path);
  }

  rankOf(path: string): number {
    return this.ranks.get(path) ?? Number.MAX_SAFE_INTEGER;
  }

  bestRanked(paths: readonly string[]): readonly string[] {
    const best = paths.reduce((least, path) => Math.min(least, this.rankOf(path)), Infinity);
    return paths.filter((path) => this.rankOf(path) === best);
  }

  /** The nearest file, unless one that is as near has another text: a guess could make a finding false. */
  unambiguous(paths: readonly string[], from: SourceFile): SourceFile | undefined {
    const nearest = nearestFirst(this.bestRanked(paths), from.path);
    const files = nearest
      .filter((path) => closeness(path, from.path) === closeness(nearest[0], from.path))
      .map((path) => this.read(path));
    return files.every((file) => file?.text === files[0]?.text) ? files[0] : undefined;
  }

  /** A folder of which the tree knows nothing is generated, or lies outside the repository. */
  private readIn(folder: string, name: string): SourceFile | undefined {
    const path = posix.join(folder, name);
    const file = this.read(path);
    if (file || folder === ".") return file;
    if (!this.foldersInTree.has(folder))
      this.foldersInTree.set(
        folder,
        this.tree.paths.some((each) => isAtOrUnder(each, folder)),
      );
    return this.foldersInTree.get(folder) ? undefined : this.disk.read(path);
  }

  /** The paths with the same base name, in any case. */
  private namedLike(name: string): readonly string[] {
    if (!this.byBasename) {
      this.byBasename = new Map();
      for (const path of this.tree.paths) append(this.byBasename, posix.basename(path).toLowerCase(), path);
    }
    return this.byBasename.get(posix.basename(name).toLowerCase()) ?? [];
  }
}

/** How many leading parts two paths share. */
export function closeness(path: string, from: string): number {
  const [a, b] = [path.split("/"), from.split("/")];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return shared;
}

export function nearestFirst(paths: readonly string[], from: string): readonly string[] {
  return paths.length < 2 ? paths : paths.toSorted((a, b) => closeness(b, from) - closeness(a, from));
}

export function append(index: Map<string, string[]>, key: string, path: string): void {
  const paths = index.get(key);
  if (!paths) index.set(key, [path]);
  else if (paths.at(-1) !== path) paths.push(path);
}
