// Turns candidates into the report's findings, in a stable order.
import { createHash } from "node:crypto";
import { type Candidate, candidateOf } from "./candidates.js";
import { bareTextOf } from "./comments.js";
import { compare } from "../util/lists.js";
import { locationOf } from "./location.js";
import type { Found } from "./found.js";
import { merge } from "./merge.js";
import type { Finding, SuppressedFinding } from "./result.js";
import type { Selection } from "./selection.js";

/** With no regard to waivers or the baseline. */
export function findingsOf(all: readonly Found[], selection: Selection): Finding[] {
  const candidates = all.flatMap((found) => candidateOf(found, selection) ?? []);
  return listFindings(merge(candidates, [])).findings;
}

/** What the report says of candidates that have been merged. */
export function listFindings(merged: readonly Candidate[]): { findings: Finding[]; suppressed: SuppressedFinding[] } {
  const occurrences = new Map<string, number>();
  const findings: Finding[] = [];
  const suppressed: SuppressedFinding[] = [];
  for (const candidate of merged.toSorted(byPlace)) {
    const { found, at, standing, reason } = candidate;
    const identity = [found.rule, found.moduleName, found.diagnosis.subject, bareTextOf(at)].join("\0");
    const occurrence = occurrences.get(identity) ?? 0;
    occurrences.set(identity, occurrence + 1);
    const fingerprint = createHash("sha256").update(`${identity}\0${occurrence}`).digest("hex").slice(0, 32);
    const finding = findingOf(candidate, fingerprint);
    if (standing === "waiver") suppressed.push({ ...finding, by: standing, reason });
    else if (standing === "baseline") suppressed.push({ ...finding, by: standing });
    else {
      if (found.reproduction) finding.reproduction = found.reproduction;
      findings.push(standing === "uncovered" ? asNote(finding) : finding);
    }
  }
  return { findings, suppressed };
}

function findingOf({ found, at, level }: Candidate, fingerprint: string): Finding {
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
