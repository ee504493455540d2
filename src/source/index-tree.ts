import path from "node:path";
import type { FileTree } from "./file-tree.js";
import { Git, rowsOf, SUBMODULE_MODE, SYMLINK_MODE } from "./git.js";
import { InputError } from "./input-error.js";
import { relativeToRoot } from "./paths.js";
import { readSource } from "./read-source.js";
import type { SourceFile } from "./source-file.js";

interface Entry {
  /** The repository that holds the blob: the top one, or a submodule. */
  git: Git;
  id: string;
  isLink: boolean;
  inConflict: boolean;
}

/** More links in a row than this are taken for a circle. */
const MOST_LINKS = 40;

/** Files as git has stored them. Never the disk. */
abstract class StoredTree implements FileTree {
  /** Each file that was fetched. A link's text is its target. */
  private readonly files = new Map<string, SourceFile>();
  private loadedEntries?: Map<string, Entry>;
  private listed?: string[];

  constructor(
    readonly root: string,
    private readonly listCommand: string[],
  ) {}

  /** Links are left out, since their targets are listed; `read` follows them. */
  get paths(): readonly string[] {
    return (this.listed ??= [...this.entries].flatMap(([name, entry]) => (entry.isLink ? [] : [name])).sort());
  }

  read(file: string): SourceFile | undefined {
    const name = this.resolve(file);
    if (name === undefined) return undefined;
    if (this.entries.get(name)?.inConflict) {
      throw new InputError(`\`${name}\` has a merge conflict.`, "resolve it, and stage the file with `git add`.");
    }
    this.fetch([name]);
    return this.files.get(name);
  }

  prefetch(files: readonly string[]): void {
    this.fetch(files.flatMap((file) => this.resolve(file) ?? []));
  }

  private get entries(): Map<string, Entry> {
    if (!this.loadedEntries) {
      this.loadedEntries = new Map();
      const git = new Git(this.root);
      addEntries(this.loadedEntries, git, "", git.run(this.listCommand));
    }
    return this.loadedEntries;
  }

  /** The name of the entry that a path leads to, through staged links to files and folders. */
  private resolve(file: string): string | undefined {
    let name = this.entries.has(file) ? file : relativeToRoot(this.root, path.resolve(this.root, file));
    for (let followed = 0; followed < MOST_LINKS; followed++) {
      let known = name;
      while (!this.entries.has(known) && known.includes("/")) known = known.slice(0, known.lastIndexOf("/"));
      const entry = this.entries.get(known);
      if (!entry?.isLink) return entry && known === name ? name : undefined;
      this.fetch([known]);
      const target = `${this.files.get(known)?.text}${name.slice(known.length)}`;
      name = relativeToRoot(this.root, path.resolve(this.root, path.dirname(known), target));
    }
    return undefined;
  }

  private fetch(names: readonly string[]): void {
    const wanted = new Map<Git, Map<string, string>>();
    for (const name of names) {
      const entry = this.entries.get(name);
      if (!entry || this.files.has(name)) continue;
      wanted.set(entry.git, (wanted.get(entry.git) ?? new Map<string, string>()).set(name, entry.id));
    }
    for (const [git, ids] of wanted) {
      const blobs = git.readBlobs([...ids.values()]);
      for (const [name, id] of ids) {
        const blob = blobs.get(id);
        if (!blob) throw new InputError(`git has no content for \`${name}\`.`, "run `git fsck` to find the damage.");
        this.files.set(
          name,
          readSource(name, blob.length, () => blob),
        );
      }
    }
  }
}

/** The files as they would be committed: git's index, or the one that `GIT_INDEX_FILE` names. */
export class IndexTree extends StoredTree {
  constructor(root: string) {
    super(root, ["ls-files", "--stage", "-z"]);
  }
}

export class CommitTree extends StoredTree {
  constructor(root: string, commit: string) {
    super(root, ["ls-tree", "-r", "-z", commit]);
  }
}

/** Takes the rows of `ls-files --stage` ("mode id stage") and those of `ls-tree` ("mode type id"). */
function addEntries(entries: Map<string, Entry>, git: Git, prefix: string, listing: Buffer): void {
  for (const row of rowsOf(listing)) {
    const tab = row.indexOf("\t");
    const name = row.slice(tab + 1);
    const [mode, second, third] = row.slice(0, tab).split(" ");
    const [id, stage] = third.length === 1 ? [second, third] : [third, "0"];
    if (mode !== SUBMODULE_MODE) {
      entries.set(prefix + name, { git, id, isLink: mode === SYMLINK_MODE, inConflict: stage !== "0" });
      continue;
    }
    // A submodule that is not checked out, or that lacks the commit, leaves its modules as black boxes.
    const submodule = git.nested(name);
    const files = submodule?.attempt(["ls-tree", "-r", "-z", id]);
    if (submodule && files) addEntries(entries, submodule, `${prefix}${name}/`, files);
  }
}
