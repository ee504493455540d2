// Texts by key, a file each. Whatever goes wrong here costs only time, so no failure is reported.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Git } from "../../source/git.js";

const MOST_BYTES = 64 << 20;
/** What a file takes on disk at least. */
const BLOCK_BYTES = 4096;
const OUR_FILES = /^[0-9a-f]{32}(\.[0-9a-f-]{36})?$/;

export class DiskCache {
  constructor(
    private readonly folder: string,
    private readonly mostBytes = MOST_BYTES,
  ) {}

  get(key: string): string | undefined {
    const file = path.join(this.folder, key);
    const text = quietly(() => (fs.lstatSync(file).isFile() ? fs.readFileSync(file, "utf8") : undefined));
    if (text !== undefined) quietly(() => fs.utimesSync(file, new Date(), new Date()));
    return text;
  }

  /** Another run sees the whole text or none of it. */
  set(key: string, text: string): void {
    const file = path.join(this.folder, key);
    const draft = `${file}.${randomUUID()}`;
    quietly(() => {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(draft, text, { flag: "wx" });
      fs.renameSync(draft, file);
    });
  }

  /** Drops what has gone unused longest, the drafts of a killed run too. */
  trim(): void {
    const names = quietly(() => fs.readdirSync(this.folder))?.filter((name) => OUR_FILES.test(name)) ?? [];
    const files = names.flatMap((name) => {
      const file = path.join(this.folder, name);
      const stat = quietly(() => fs.lstatSync(file));
      return stat ? { file, used: stat.mtimeMs, bytes: Math.max(stat.size, BLOCK_BYTES) } : [];
    });
    let total = 0;
    for (const { file, bytes } of files.sort((a, b) => b.used - a.used))
      if ((total += bytes) > this.mostBytes) quietly(() => fs.rmSync(file));
  }
}

/** It lies in the git directory, to which no branch can add a file. Linked worktrees share it. */
export function cacheOf(root: string): DiskCache | undefined {
  const folder = new Git(root)
    .attempt(["rev-parse", "--git-common-dir"])
    ?.toString()
    .replace(/\r?\n$/, "");
  return folder ? new DiskCache(path.resolve(root, folder, "hdltiming-cache")) : undefined;
}

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
