import path from "node:path";
import type { FileTree } from "./file-tree.js";
import { leavesRoot, relativeToRoot } from "./paths.js";
import { readSource } from "./read-source.js";
import type { SourceFile } from "./source-file.js";

/** Another tree, with an editor's texts in place of some files. Those need not exist below, and git may ignore them. */
export class OverlayTree implements FileTree {
  readonly root: string;
  private readonly files = new Map<string, SourceFile>();
  private listed?: string[];

  /** `texts` are by their paths from the root. */
  constructor(
    private readonly below: FileTree,
    texts: ReadonlyMap<string, string>,
  ) {
    this.root = below.root;
    for (const [file, text] of texts) {
      // An editor counts every carriage return as the end of a line, and positions must agree with its own.
      const bytes = Buffer.from(text.replace(/\r\n?/g, "\n"));
      this.files.set(
        file,
        readSource(file, bytes.length, () => bytes),
      );
    }
  }

  get paths(): readonly string[] {
    return (this.listed ??= [
      ...new Set([...this.below.paths, ...[...this.files.keys()].filter((file) => !leavesRoot(file))]),
    ].sort());
  }

  read(file: string): SourceFile | undefined {
    return this.files.get(relativeToRoot(this.root, path.resolve(this.root, file))) ?? this.below.read(file);
  }

  prefetch(paths: readonly string[]): void {
    this.below.prefetch(paths);
  }
}
