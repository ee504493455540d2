import { readFileSync } from "node:fs";
import path from "node:path";
import { DiskListing, statOf } from "./disk-listing.js";
import type { FileTree } from "./file-tree.js";
import { findGitRoot, Git } from "./git.js";
import { InputError } from "./input-error.js";
import { isAtOrUnder, relativeToRoot } from "./paths.js";
import { readSource } from "./read-source.js";
import type { SourceFile } from "./source-file.js";

/** The files on disk, in a git work tree or in any other folder. */
export class DiskTree implements FileTree {
  private readonly files = new Map<string, SourceFile | undefined>();
  private listed?: string[];

  /** `named` holds the places that the user asked for by name: they are listed even if git ignores them. */
  constructor(
    readonly root: string,
    private readonly named: readonly string[] = [],
  ) {}

  get paths(): readonly string[] {
    return (this.listed ??= this.list());
  }

  read(file: string): SourceFile | undefined {
    const absolute = path.resolve(this.root, file);
    if (!this.files.has(absolute)) this.files.set(absolute, this.load(absolute));
    return this.files.get(absolute);
  }

  prefetch(): void {
    // Reading from disk one file at a time costs nothing extra.
  }

  private list(): string[] {
    const listing = new DiskListing(this.root);
    if (findGitRoot(this.root) === undefined) listing.addPlace("");
    else listing.addRepository(new Git(this.root));
    const found = listing.paths;
    const missed = this.named.filter((place) => !found.some((file) => isAtOrUnder(file, place)));
    for (const place of missed) listing.addPlace(place);
    return missed.length > 0 ? listing.paths : found;
  }

  private load(absolute: string): SourceFile | undefined {
    // A pipe or a device would never end.
    const stats = statOf(absolute);
    if (!stats?.isFile()) return undefined;
    const relative = relativeToRoot(this.root, absolute);
    try {
      return readSource(relative, stats.size, () => readFileSync(absolute));
    } catch (error) {
      const reason = (error as NodeJS.ErrnoException).code ?? String(error);
      throw new InputError(
        `\`${relative}\` cannot be read (${reason}).`,
        "make it readable, or list it under `exclude` in the config.",
      );
    }
  }
}
