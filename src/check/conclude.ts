// From what the checks found to the report: levels, waivers, the baseline, and each defect once.
import type { FileTree } from "../source/file-tree.js";
import type { Library } from "../verilog/library.js";
import { readBaseline } from "./baseline-file.js";
import { type Hazard, hazardsOf, recognise } from "./baseline.js";
import { blamedSpanOf, type Candidate, candidateOf, OwnDefects, rulesOf } from "./candidates.js";
import { Coverage } from "./coverage.js";
import { mergeCandidates } from "./findings.js";
import type { Found } from "./found.js";
import { compare } from "../util/lists.js";
import type { RecordingReport, RecordingSettings } from "./recording.js";
import type { BaselineEntry, ModuleResult } from "./result.js";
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
  const { reported, background } = candidatesOf(outcome, coverage);

  const baseline = settings.baseline === undefined ? undefined : readBaseline(tree, settings.baseline);
  const entries = baseline?.entries ?? [];
  const hazards = hazardsOf(reported, library);
  const all = [...hazards, ...hazardsOf(background, library)];
  recognise(all, entries, library, settings);
  for (const hazard of all)
    if (hazard.known ?? settings.record === "all")
      for (const candidate of hazard.candidates) candidate.suppression = { by: "baseline" };
  if (baseline) markUncovered([...reported, ...background], baseline.rules);
  const occurring = new Set(all.map(({ known }) => known));
  const fixed = entries.filter((entry) => !occurring.has(entry) && coverage.wouldFind(entry));

  const { findings, suppressed } = mergeCandidates(reported, background);
  const sorted = modules.toSorted((a, b) => compare(a.file, b.file) || a.line - b.line);
  const report: RecordingReport = { version: 1, findings, modules: sorted };
  if (suppressed.length > 0) report.suppressed = suppressed;
  if (fixed.length > 0) report.fixed = fixed;
  if (settings.record) report.entries = nextEntries(entries, fixed, settings.record === "all" ? hazards : [], settings);
  return report;
}

/** With their waivers applied, and without those that only repeat a child's. */
function candidatesOf(outcome: Outcome, coverage: Coverage): Record<"reported" | "background", Candidate[]> {
  const { selection, found } = outcome;
  // A library's defect is reported through its user or not at all.
  const background = outcome.background.filter(({ module }) => !module || !selection.isLibrary(module.span.file.path));
  const all = [...found, ...background];
  const defects = new OwnDefects(all);
  const waivers = new Waivers();
  for (const each of all) waivers.apply(rulesOf(each), blamedSpanOf(each, selection));
  const settled = (list: readonly Found[]): Candidate[] =>
    list.flatMap((each) => {
      const candidate = defects.isRepeatedBy(each) ? undefined : candidateOf(each, selection);
      const waiver = candidate && waivers.apply(rulesOf(each), candidate.at);
      if (waiver) candidate.suppression = { by: "waiver", reason: waiver.reason };
      return candidate ?? [];
    });
  return {
    reported: settled([...found, ...unusedWaivers(waivers, outcome, coverage)]),
    background: settled(background),
  };
}

function markUncovered(candidates: readonly Candidate[], covered: readonly string[]): void {
  for (const candidate of candidates)
    if (!candidate.suppression && !rulesOf(candidate.found).some((rule) => covered.includes(rule)))
      candidate.isUncovered = true;
}

/** The recorded hazards take the place of the entries that covered them. */
function nextEntries(
  entries: readonly BaselineEntry[],
  fixed: readonly BaselineEntry[],
  recorded: readonly Hazard[],
  { effort }: RecordingSettings,
): BaselineEntry[] {
  const gone = new Set([...fixed, ...recorded.map(({ known }) => known)]);
  const fresh = recorded.map(({ entry, known }) =>
    effort === "deep" && (!known || known.effort) ? { ...entry, effort } : entry,
  );
  return [...entries.filter((entry) => !gone.has(entry)), ...fresh];
}
