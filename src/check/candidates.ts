// Diagnoses with their place and level settled.
import type { Span } from "../source/source-file.js";
import type { Found } from "./found.js";
import type { Level, SuppressedFinding } from "./result.js";
import type { Selection } from "./selection.js";

/** A finding before duplicates are merged. Waivers and the baseline apply to these, so that none hides another. */
export interface Candidate {
  found: Found;
  at: Span;
  level: Level;
  /** One that is `uncovered` has a rule that is newer than the baseline, and is shown as a note. */
  standing: "live" | "uncovered" | SuppressedFinding["by"];
  /** The waiver's. */
  reason?: string;
}

/** The names by which a waiver, a level or the baseline may refer to a finding. Its own comes first. */
export function rulesOf({ rule, diagnosis: { formerRule } }: Found): string[] {
  return formerRule === undefined ? [rule] : [rule, formerRule];
}

/** Undefined where the rule is off. */
export function candidateOf(found: Found, selection: Selection): Candidate | undefined {
  const at = blamedSpanOf(found, selection);
  const configured = rulesOf(found).flatMap((rule) => selection.levelOf(rule, at.file.path) ?? []);
  const level = configured.at(0) ?? found.diagnosis.level;
  if (level === "off") return undefined;
  const isUnsure = found.isGuessed && level === "error" && found.trace;
  return { found, at, level: isUnsure ? "warning" : level, standing: "live" };
}

/** A library is never reported on, so its user is blamed at the instance. */
export function blamedSpanOf({ diagnosis: { at, instances = [] }, module }: Found, selection: Selection): Span {
  if (!selection.isLibrary(at.file.path) || !module) return at;
  return instances.findLast((span) => !selection.isLibrary(span.file.path)) ?? module.span;
}
