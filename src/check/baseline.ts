// Pairs the findings of a run with the entries of the baseline. An entry covers one hazard, never two.
import { createHash } from "node:crypto";
import { grouped } from "../util/lists.js";
import type { Library } from "../verilog/library.js";
import type { Baseline } from "./baseline-file.js";
import { type Candidate, rulesOf } from "./candidates.js";
import { bareTextOf } from "./comments.js";
import { statementKeyOf } from "./merge.js";
import type { RecordingSettings } from "./recording.js";
import type { BaselineEntry } from "./result.js";

/** The candidates of each hazard, by the entry that would record it today. */
type ByEntry = Map<BaselineEntry, Candidate[]>;

export interface Applied {
  /** The entries that no candidate answers to. */
  unmatched: BaselineEntry[];
  /** The entries, after a recording has put the reported hazards in the place of those that covered them. */
  entries: readonly BaselineEntry[];
}

/** Sets the standing of each live candidate. Without a baseline, all rules count. */
export function applyBaseline(
  baseline: Baseline | undefined,
  candidates: Record<"reported" | "background", Candidate[]>,
  library: Library,
  { top, record, effort }: RecordingSettings,
): Applied {
  const entries = baseline?.entries ?? [];
  const reported = byEntry(candidates.reported, library);
  const all = new Map([...reported, ...byEntry(candidates.background, library)]);
  const known = recognise(all, entries, library, top !== undefined);
  for (const [entry, alike] of all)
    if (known.has(entry) || record === "all") for (const candidate of alike) candidate.standing = "baseline";
  const isCovered = ({ found }: Candidate): boolean =>
    rulesOf(found).some((rule) => baseline?.rules.includes(rule) ?? true);
  for (const candidate of [...candidates.reported, ...candidates.background])
    if (candidate.standing === "live" && !isCovered(candidate)) candidate.standing = "uncovered";

  const recorded = record === "all" ? [...reported.keys()] : [];
  const replaced = new Set(recorded.map((entry) => known.get(entry)));
  const fresh = recorded.map((entry) =>
    effort === "deep" && (!known.has(entry) || known.get(entry)?.effort) ? { ...entry, effort } : entry,
  );
  const matched = new Set(known.values());
  return {
    unmatched: entries.filter((entry) => !matched.has(entry)),
    entries: [...entries.filter((entry) => !replaced.has(entry)), ...fresh],
  };
}

/**
 * A hazard is one statement that breaks one check of one module, under any number of parameter sets. Notes fail
 * nothing, and `latency-changed` is about one commit.
 */
function byEntry(candidates: readonly Candidate[], library: Library): ByEntry {
  const recordable = candidates.filter(
    ({ level, found, standing }) => standing === "live" && level !== "note" && found.rule !== "latency-changed",
  );
  const groups = grouped(recordable, (candidate) => {
    const { moduleName, diagnosis } = candidate.found;
    return [homeOf(candidate, library), moduleName, diagnosis.subject, statementKeyOf(candidate)].join("\0");
  });
  return new Map([...groups.values()].map((group) => [entryOf(group[0], homeOf(group[0], library)), group]));
}

/** The file that defines its module, or failing that, its own. */
function homeOf({ found, at }: Candidate, library: Library): string {
  if (found.module) return found.module.span.file.path;
  const defining = library.pathsDefining(found.moduleName);
  return defining.length === 0 || defining.includes(at.file.path) ? at.file.path : defining[0];
}

function entryOf({ found: { moduleName, rule, diagnosis, offer }, at }: Candidate, home: string): BaselineEntry {
  const statement = createHash("sha256").update(bareTextOf(at)).digest("hex").slice(0, 12);
  return { module: moduleName, file: home, rule, subject: diagnosis.subject, offer, statement };
}

type Likeness = (a: BaselineEntry, b: BaselineEntry) => boolean;

/**
 * The surest first. A broken duty has many traces, and an unrelated edit can make the prover find another: one that
 * blames another statement, or in which another part of the payload is the first to change.
 */
const LIKENESSES: Likeness[] = [
  (a, b): boolean => a.subject === b.subject && a.statement === b.statement,
  (a, b): boolean => a.subject === b.subject,
  (a, b): boolean => a.offer !== undefined && a.offer === b.offer,
  // The rule that took a finding over may call its subject by another name.
  (a, b): boolean => a.rule !== b.rule && a.statement === b.statement,
];

/** For each of today's entries, the old one that covers it. */
function recognise(
  today: ByEntry,
  entries: readonly BaselineEntry[],
  library: Library,
  hasTop: boolean,
): Map<BaselineEntry, BaselineEntry> {
  const byRule = grouped(entries, ({ module, rule }) => `${module} ${rule}`);
  const listed = new Set(entries.map(({ module, file }) => `${module} ${file}`));
  const isHeir: Likeness = (now, old) =>
    now.file === old.file || (!listed.has(`${now.module} ${now.file}`) && hasMoved(old, library));
  const known = new Map<BaselineEntry, BaselineEntry>();
  const taken = new Set<BaselineEntry>();
  const pair = (isLike: Likeness): void => {
    for (const [now, [{ found }]] of today) {
      if (known.has(now)) continue;
      const match = rulesOf(found)
        .flatMap((rule) => byRule.get(`${now.module} ${rule}`) ?? [])
        .find((old) => isLike(now, old) && isHeir(now, old));
      if (!match) continue;
      known.set(now, match);
      taken.add(match);
    }
  };
  for (const isLike of LIKENESSES) pair((now, old) => !taken.has(old) && isLike(now, old));
  // Only a top is given parameters that a full run does not use, and those may add lanes to an old statement.
  if (hasTop) pair(isOtherLane);
  return known;
}

/** Its module is no longer in its file. A module of that name elsewhere, with no entries of its own, inherits it. */
export function hasMoved({ module, file }: BaselineEntry, library: Library): boolean {
  return !library.pathsDefining(module).includes(file);
}

function isOtherLane(a: BaselineEntry, b: BaselineEntry): boolean {
  const vectorOf = ({ subject }: BaselineEntry): string => subject.replace(/\[[\d:]+\]/g, "");
  return a.statement === b.statement && a.subject !== b.subject && vectorOf(a) === vectorOf(b);
}
