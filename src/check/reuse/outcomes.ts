// Each module's outcome: from another thread or shard, from the cache, or else checked here.
import type { SourceFile } from "../../source/source-file.js";
import { checkModule, type Checked, type ModuleJob } from "../module-check.js";
import type { Repository } from "../repository.js";
import type { DiskCache } from "./disk-cache.js";
import { Keys } from "./keys.js";
import { pack, unpack } from "./packing.js";

export class Outcomes {
  readonly keys: Keys;
  /** Packed, by key. */
  readonly texts = new Map<string, string>();
  private readonly known = new Map<ModuleJob, Checked>();
  private readonly read = (path: string): SourceFile | undefined => this.repository.library.read(path);

  constructor(
    private readonly repository: Repository,
    private readonly cache?: Pick<DiskCache, "get" | "set">,
  ) {
    this.keys = new Keys(repository);
  }

  has(job: ModuleJob): boolean {
    if (this.known.has(job)) return true;
    const key = this.keys.of(job);
    const text = this.texts.get(key) ?? this.cache?.get(key);
    const checked = text === undefined ? undefined : unpack(key, text, this.read);
    if (!checked) return false;
    this.texts.set(key, text!);
    this.known.set(job, checked);
    return true;
  }

  readonly of = (job: ModuleJob): Checked => {
    if (this.has(job)) return this.known.get(job)!;
    const key = this.keys.of(job);
    const checked = checkModule(job, this.repository.timed);
    const text = pack(key, checked, this.keys.otherIncludes(), this.read);
    this.texts.set(key, text);
    this.cache?.set(key, text);
    this.known.set(job, checked);
    return checked;
  };
}
