// The flags of `check` and `merge` that say how a run is made and delivered.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../check/run.js";
import { FAILING_LEVELS } from "../run/exit-status.js";
import { FORMATS } from "./formats.js";
import type { ReportOptions } from "./options.js";

const MOST_JOBS = 256;

export function withReportOptions(command: Command): Command {
  return command
    .addOption(new Option("--format <format>", "the kind of report").choices(FORMATS).default("text"))
    .option("--output <file>", "write the report to a file, and its summary to standard error")
    .option("--show-checks", "list each check with its verdict and assumptions, in the text report")
    .addOption(
      new Option("--fail-on <level>", "the least level that gives exit status 1 (default: error)").choices(
        Object.keys(FAILING_LEVELS),
      ),
    );
}

export function withWorkOptions(command: Command): Command {
  return command
    .option("--no-cache", "neither use nor keep the results of other runs")
    .option("--jobs <n>", "check modules in this many threads (default: the cores, up to 4)", parseJobs)
    .option("--shard <i/n>", "check only the i-th of n parts, for `merge` to join", parseShard);
}

export function declareMerge(program: Command): void {
  const merge = program
    .command("merge")
    .description("join the results of shards")
    .argument("<file...>", "the JSON report of each shard");
  withReportOptions(merge).action(async (files: string[], options: ReportOptions) => {
    const { runMerge } = await import("./check-command.js");
    await runMerge(files, options);
  });
}

function parseJobs(typed: string): number {
  if (/^[1-9]\d*$/.test(typed) && Number(typed) <= MOST_JOBS) return Number(typed);
  throw new InvalidArgumentError(`Give a number from 1 to ${MOST_JOBS}.`);
}

function parseShard(typed: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(typed)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write it as in 2/4, counting from 1.");
}
