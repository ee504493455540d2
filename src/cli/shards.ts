// What a shard's JSON carries beyond its report, so that `merge` can finish the run that the shards began.
import { readFileSync } from "node:fs";
import type { Report } from "../check/result.js";
import type { Shard } from "../check/run.js";
import { decode } from "../source/decode.js";
import { InputError } from "../source/input-error.js";
import type { AnalysisJob } from "../run/analysis.js";
import type { FailOn } from "../run/exit-status.js";

export interface ShardRecord extends Shard {
  run: Pick<AnalysisJob, "staged" | "settings" | "change"> & { failOn: FailOn };
  outcomes: Record<string, string>;
}

export function withRecord(
  { outcomes = {}, ...report }: Report & Pick<AnalysisJob, "outcomes">,
  job: AnalysisJob,
  failOn: FailOn,
): Report & { shard?: ShardRecord } {
  const { shard, staged, settings, change } = job;
  return shard ? { ...report, shard: { ...shard, run: { staged, settings, change, failOn }, outcomes } } : report;
}

/** The files must be all the shards of one run. */
export function readShards(files: readonly string[]): Pick<ShardRecord, "run" | "outcomes"> {
  const records = files.map(readShard);
  const [{ count, run }] = records;
  const stray = records.findIndex(
    (record) => record.count !== count || JSON.stringify(record.run) !== JSON.stringify(run),
  );
  if (stray >= 0)
    throw new InputError(
      `\`${files[stray]}\` and \`${files[0]}\` are shards of different runs.`,
      "give every shard the same flags, and the same count.",
    );
  const indices = new Set(records.map(({ index }) => index));
  let missing = 1;
  while (indices.has(missing)) missing++;
  if (missing <= count)
    throw new InputError(`shard ${missing}/${count} is missing.`, "give `merge` the file of every shard.");
  return { run, outcomes: Object.fromEntries(records.flatMap(({ outcomes }) => Object.entries(outcomes))) };
}

function readShard(file: string): ShardRecord {
  const remedy = "make it with `hdltiming check --shard I/N --format json --output FILE`.";
  let shard: Partial<ShardRecord> | undefined;
  try {
    shard = (JSON.parse(decode(readFileSync(file))) as { shard?: Partial<ShardRecord> } | null)?.shard;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`\`${file}\` ${code ? `cannot be read (${code})` : "is not valid JSON"}.`, remedy);
  }
  const commits = shard?.run?.change?.commits ?? [];
  if (
    !shard?.index ||
    !shard.count ||
    !shard.run?.settings ||
    !shard.outcomes ||
    !commits.every((commit) => /^[0-9a-f]+$/.test(commit))
  )
    throw new InputError(`\`${file}\` is not the report of a shard.`, remedy);
  return shard as ShardRecord;
}
