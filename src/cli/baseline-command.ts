import { mkdirSync } from "node:fs";
import path from "node:path";
import { RULES } from "../../rules/index.js";
import { baselineText, lineOf, readBaseline } from "../check/baseline-file.js";
import type { RecordingReport, RecordingSettings } from "../check/recording.js";
import type { BaselineEntry } from "../check/result.js";
import { DEFAULT_BASELINE } from "../check/settings.js";
import { plural, printable } from "../report/printable.js";
import { DiskTree } from "../source/disk-tree.js";
import { InputError } from "../source/input-error.js";
import { analyseInWorker } from "../run/analysis.js";
import type { BaselineOptions } from "./baseline-flags.js";
import { writing } from "./file-errors.js";
import { planCheck } from "../run/plan.js";
import { replaceFile } from "./whole-files.js";

export interface Recorded {
  /** From the repository's root. */
  path: string;
  /** The findings of this run that the baseline now covers. */
  findings: number;
  /** The errors and warnings that it does not cover, as after `--prune`. */
  unrecorded: number;
  /** The rules that it covers now, and did not before. */
  newRules: string[];
  /** Those that it still does not cover. */
  uncoveredRules: string[];
  /** In the whole file. A finding has an entry for each channel that it breaks. */
  entries: number;
  added: number;
  dropped: number;
  /** How many modules were looked at. */
  modules: number;
}

export async function runBaseline(paths: string[], options: BaselineOptions): Promise<void> {
  const recorded = await recordBaseline(process.cwd(), { ...options, paths });
  const { findings, unrecorded, newRules, uncoveredRules, entries, added, dropped, modules } = recorded;
  const file = printable(recorded.path);
  const lines = options.prune
    ? [`Dropped ${entryCount(dropped)} from ${file}; ${entries} left.`]
    : [
        `Recorded ${plural(findings, "finding")} of ${plural(modules, "module")} in ${file}.`,
        `It has ${entryCount(entries)}: ${added} added, ${dropped} dropped.`,
      ];
  if (unrecorded > 0)
    lines.push(`Not in the baseline: ${plural(unrecorded, "finding")}, which \`hdltiming check\` shows.`);
  if (newRules.length > 0) lines.push(`It now covers ${newRules.join(", ")}.`);
  if (uncoveredRules.length > 0)
    lines.push(`It does not cover ${uncoveredRules.join(", ")}: run \`hdltiming baseline\` on the whole repository.`);
  process.stdout.write(`${lines.join("\n")}\n`);
}

/** Records the findings of `paths` (default: all), and prints nothing. A damaged baseline is an `InputError`. */
export async function recordBaseline(
  cwd: string,
  { paths = [], prune = false, ...design }: Partial<BaselineOptions> & { paths?: readonly string[] } = {},
): Promise<Recorded> {
  const { job } = planCheck(cwd, paths, { effort: "quick", ...design });
  const place = job.settings.baseline ?? DEFAULT_BASELINE;
  const before = readBaseline(new DiskTree(job.root), place);
  if (prune && !before)
    throw new InputError(`there is no baseline \`${place}\` to prune.`, "run `hdltiming baseline` to record one.");

  const settings: RecordingSettings = { ...job.settings, baseline: place, record: prune ? "prune" : "all" };
  const report = await analyseInWorker<RecordingReport>({ ...job, settings, usesCache: true, showsProgress: true });
  const { entries } = report;
  if (!entries) throw new Error("the analysis gave no baseline");
  const dropped = without(before?.entries ?? [], entries);
  const added = without(entries, before?.entries ?? []);
  const all = RULES.map(({ id }) => id);
  // Without a file, all rules counted already. Otherwise the old findings that a run leaves out would begin to fail.
  const covered = before?.rules ?? all;
  const missing = all.filter((rule) => !covered.includes(rule));
  const isWhole = !prune && !settings.paths && (design.top ?? design.topModule) === undefined;
  const newRules = isWhole ? missing : [];
  const rules = [...covered, ...newRules];
  if (!before || added.length + dropped.length + newRules.length > 0)
    save(path.join(job.root, place), baselineText({ rules, entries }, added.length > 0 ? [] : dropped));
  return {
    path: place,
    findings: report.suppressed?.filter(({ by }) => by === "baseline").length ?? 0,
    unrecorded: report.findings.filter(({ level, fullLevel = level }) => fullLevel !== "note").length,
    newRules,
    uncoveredRules: isWhole ? [] : missing,
    entries: entries.length,
    added: added.length,
    dropped: dropped.length,
    modules: report.modules.length,
  };
}

function entryCount(count: number): string {
  return count === 1 ? "1 entry" : `${count} entries`;
}

/** Equal entries count one by one. */
function without(entries: readonly BaselineEntry[], others: readonly BaselineEntry[]): BaselineEntry[] {
  const counts = new Map<string, number>();
  for (const line of others.map(lineOf)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return entries.filter((entry) => {
    const left = counts.get(lineOf(entry)) ?? 0;
    counts.set(lineOf(entry), left - 1);
    return left <= 0;
  });
}

function save(file: string, text: string): void {
  writing(file, "make its folder writable.", () => {
    mkdirSync(path.dirname(file), { recursive: true });
    replaceFile(file, text);
  });
}
