// Pairs the findings of a run with the entries of the baseline. An entry covers one hazard, never two.
import { createHash } from "node:crypto";

import type { Library } from "../verilog/library.js";
import { type Candidate, rulesOf, statementKeyOf } from "./candidates.js";
import { bareTextOf } from "./comments.js";
import { grouped } from "../util/lists.js";
import type { BaselineEntry } from "./result.js";
import type { Settings } from "./settings.js";

/** One statement that breaks one duty of one module, under any number of parameter sets. */
export interface Hazard {
  candidates: Candidate[];
  /** As it would be recorded today. */
  entry: BaselineEntry;
  /** The entry that covers it. */
  known?: BaselineEntry;
}

/** Notes fail nothing, and `latency-changed` is about one commit. */
export function hazardsOf(candidates: readonly Candidate[], library: Library): Hazard[] {
  const recordable = candidates.filter(
    ({ level, found, suppression }) => !suppression && level !== "note" && found.rule !== "latency-changed",
  );
  const groups = grouped(recordable, (candidate) => {
    const { found } = candidate;
    return [homeOf(candidate, library), found.moduleName, found.diagnosis.subject, statementKeyOf(candidate)].join(
      "\0",
    );
  });
  return [...groups.values()].map((group) => ({
    candidates: group,
    entry: entryOf(group[0], homeOf(group[0], library)),
  }));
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

/** Sets each hazard's `known`. */
export function recognise(
  hazards: readonly Hazard[],
  entries: readonly BaselineEntry[],
  library: Library,
  { top }: Settings,
): void {
  const byRule = grouped(entries, ({ module, rule }) => `${module} ${rule}`);
  const listed = new Set(entries.map(({ module, file }) => `${module} ${file}`));
  const isHeir: Likeness = (now, old) =>
    now.file === old.file || (!listed.has(`${now.module} ${now.file}`) && hasMoved(old, library));
  const entryLike = ({ entry, candidates }: Hazard, isLike: Likeness): BaselineEntry | undefined =>
    rulesOf(candidates[0].found)
      .flatMap((rule) => byRule.get(`${entry.module} ${rule}`) ?? [])
      .find((old) => isLike(entry, old) && isHeir(entry, old));

  const taken = new Set<BaselineEntry | undefined>();
  for (const isLike of LIKENESSES)
    for (const hazard of hazards) {
      hazard.known ??= entryLike(hazard, (now, old) => !taken.has(old) && isLike(now, old));
      taken.add(hazard.known);
    }
  // Only a top is given parameters that a full run does not use, and those may add lanes to an old statement.
  if (top !== undefined) for (const hazard of hazards) hazard.known ??= entryLike(hazard, isOtherLane);
}

/** Its module is no longer in its file. A module of that name elsewhere, with no entries of its own, inherits it. */
export function hasMoved({ module, file }: BaselineEntry, library: Library): boolean {
  return !library.pathsDefining(module).includes(file);
}

function isOtherLane(a: BaselineEntry, b: BaselineEntry): boolean {
  const vectorOf = ({ subject }: BaselineEntry): string => subject.replace(/\[[\d:]+\]/g, "");
  return a.statement === b.statement && a.subject !== b.subject && vectorOf(a) === vectorOf(b);
}
