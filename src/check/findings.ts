// Turns candidates into the report's findings: each defect once, in a stable order.
import { createHash } from "node:crypto";
import { type Candidate, candidateOf, OwnDefects, statementKeyOf } from "./candidates.js";
import { bareTextOf } from "./comments.js";
import { compare } from "../util/lists.js";
import { locationOf } from "./location.js";
import type { Found } from "./found.js";
import type { Finding, SuppressedFinding } from "./result.js";
import type { Selection } from "./selection.js";

/** With no regard to waivers or the baseline. */
export function findingsOf(all: readonly Found[], selection: Selection): Finding[] {
  const candidates = all.flatMap((found) => candidateOf(found, selection) ?? []);
  return mergeCandidates(candidates, []).findings;
}

/** `background` only explains. A candidate that fails nothing is never merged with one that does, and would hide. */
export function mergeCandidates(
  candidates: readonly Candidate[],
  background: readonly Candidate[],
): { findings: Finding[]; suppressed: SuppressedFinding[] } {
  const kept = ["live", "uncovered", "waiver", "baseline"].flatMap((standing) => {
    const isAlike = ({ suppression, isUncovered }: Candidate): boolean =>
      (suppression?.by ?? (isUncovered ? "uncovered" : "live")) === standing;
    return distinct(candidates.filter(isAlike), background.filter(isAlike));
  });
  const occurrences = new Map<string, number>();
  const findings: Finding[] = [];
  const suppressed: SuppressedFinding[] = [];
  for (const candidate of kept.sort(byPlace)) {
    const { found, at, suppression } = candidate;
    const identity = [found.rule, found.moduleName, found.diagnosis.subject, bareTextOf(at)].join("\0");
    const occurrence = occurrences.get(identity) ?? 0;
    occurrences.set(identity, occurrence + 1);
    const fingerprint = createHash("sha256").update(`${identity}\0${occurrence}`).digest("hex").slice(0, 32);
    const finding = findingOf(candidate, fingerprint);
    if (suppression) suppressed.push({ ...finding, ...suppression });
    else findings.push(candidate.isUncovered ? asNote(finding) : finding);
  }
  return { findings, suppressed };
}

/** Of those on one statement, the innermost module's stays. Names decide a tie, since files may be renamed. */
function distinct(candidates: readonly Candidate[], background: readonly Candidate[]): Candidate[] {
  const all = [...candidates, ...background];
  const defects = new OwnDefects(all.map(({ found }) => found));
  const depthOf = ({ found }: Candidate): number => found.through.length;
  const ordered = all
    .filter(({ found }) => !defects.mayExplain(found))
    .sort((a, b) => depthOf(a) - depthOf(b) || compare(a.found.moduleName, b.found.moduleName));
  const reported = new Set(candidates);
  const depths = new Map<string, number>();
  const shown = new Set<string>();
  return ordered.filter((candidate) => {
    const key = statementKeyOf(candidate);
    if (!depths.has(key)) depths.set(key, depthOf(candidate));
    if (!reported.has(candidate) || shown.has(key) || depths.get(key) !== depthOf(candidate)) return false;
    shown.add(key);
    return true;
  });
}

function findingOf({ found, at, level, suppression }: Candidate, fingerprint: string): Finding {
  const { rule, diagnosis, trace, moduleName, module } = found;
  const { subject, message, label, help } = diagnosis;
  return {
    rule,
    level,
    module: moduleName,
    subject,
    message,
    ...locationOf(at),
    label,
    help,
    related: diagnosis.related.map((remark) => ({ ...locationOf(remark.span), message: remark.message })),
    parameters: module && Object.keys(module.parameters).length > 0 ? module.parameters : undefined,
    trace,
    ...(found.reproduction && !suppression && { reproduction: found.reproduction }),
    fingerprint,
  };
}

/** By its level, so that it also fails nothing in what reads the report: a caller of the API, or code scanning. */
function asNote(finding: Finding): Finding {
  const { level, help } = finding;
  if (level === "note") return finding;
  const why = "This rule is newer than the baseline, and fails nothing until `hdltiming baseline` records it.";
  return { ...finding, level: "note", fullLevel: level, help: `${help} ${why}`.trim() };
}

function byPlace(a: Candidate, b: Candidate): number {
  return (
    compare(a.at.file.path, b.at.file.path) ||
    a.at.start - b.at.start ||
    compare(a.found.rule, b.found.rule) ||
    compare(a.found.diagnosis.message, b.found.diagnosis.message)
  );
}
