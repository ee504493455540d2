// From what the checks found to the report: levels, waivers, the baseline, and each defect once.
import { MODEL } from "../assumptions/model.js";
import type { FileTree } from "../source/file-tree.js";
import type { Library } from "../verilog/library.js";
import { readBaseline } from "./baseline-file.js";
import { applyBaseline } from "./baseline.js";
import { blamedSpanOf, type Candidate, candidateOf, rulesOf } from "./candidates.js";
import { Coverage } from "./coverage.js";
import { listFindings } from "./findings.js";
import type { Found } from "./found.js";
import { merge, withoutRepeats } from "./merge.js";
import { compare } from "../util/lists.js";
import type { RecordingReport, RecordingSettings } from "./recording.js";
import type { ModuleResult } from "./result.js";
import type { Scope } from "./run-plan.js";
import type { Selection } from "./selection.js";
import { unusedWaivers } from "./unused-waivers.js";
import { Waivers } from "./waivers.js";

export interface Outcome {
  tree: FileTree;
  settings: RecordingSettings;
  selection: Selection;
  library: Library;
  /** Set in a run over a change. */
  scope?: Scope;
  found: readonly Found[];
  /** Findings of modules that are not reported on. They only tell whose defect a finding of `found` is. */
  background: readonly Found[];
  modules: readonly ModuleResult[];
}

export function conclude(outcome: Outcome): RecordingReport {
  const { tree, settings, library, modules } = outcome;
  const coverage = new Coverage(outcome);
  const candidates = candidatesOf(outcome, coverage);
  const baseline = settings.baseline === undefined ? undefined : readBaseline(tree, settings.baseline);
  const { unmatched, entries } = applyBaseline(baseline, candidates, library, settings);
  const fixed = new Set(unmatched.filter((entry) => coverage.wouldFind(entry)));
  const { findings, suppressed } = listFindings(merge(candidates.reported, candidates.background));

  const sorted = modules.toSorted((a, b) => compare(a.file, b.file) || a.line - b.line);
  const report: RecordingReport = { version: 1, findings, modules: sorted };
  if (modules.some(({ results }) => results.length > 0)) report.model = [...MODEL];
  if (suppressed.length > 0) report.suppressed = suppressed;
  if (fixed.size > 0) report.fixed = [...fixed];
  if (settings.record) report.entries = entries.filter((entry) => !fixed.has(entry));
  return report;
}

/** With their waivers applied, and without those that only repeat a child's. */
function candidatesOf(outcome: Outcome, coverage: Coverage): Record<"reported" | "background", Candidate[]> {
  const { selection, found } = outcome;
  // A library's defect is reported through its user or not at all.
  const background = outcome.background.filter(({ module }) => !module || !selection.isLibrary(module.span.file.path));
  const all = [...found, ...background];
  const waivers = new Waivers();
  for (const each of all) waivers.apply(rulesOf(each), blamedSpanOf(each, selection));
  const settled = (list: readonly Found[]): Candidate[] =>
    withoutRepeats(list, all).flatMap((each): Candidate | [] => {
      const candidate = candidateOf(each, selection);
      if (!candidate) return [];
      const waiver = waivers.apply(rulesOf(each), candidate.at);
      return waiver ? { ...candidate, standing: "waiver", reason: waiver.reason } : candidate;
    });
  return {
    reported: settled([...found, ...unusedWaivers(waivers, outcome, coverage)]),
    background: settled(background),
  };
}
