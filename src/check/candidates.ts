// Diagnoses with their place and level settled, and how those of a parent and a child relate.
import type { Span } from "../source/source-file.js";
import type { Found, Variant } from "./found.js";
import { grouped } from "../util/lists.js";
import type { Level, SuppressedFinding } from "./result.js";
import type { Selection } from "./selection.js";

/** A finding before duplicates are merged. Waivers and the baseline apply to these, so that none hides another. */
export interface Candidate {
  found: Found;
  at: Span;
  level: Level;
  suppression?: Pick<SuppressedFinding, "by" | "reason">;
  /** Its rule is newer than the baseline, so it is shown as a note. */
  isUncovered?: boolean;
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
  return { found, at, level: isUnsure ? "warning" : level };
}

/** A library is never reported on, so its user is blamed at the instance. */
export function blamedSpanOf({ diagnosis: { at, instances = [] }, module }: Found, selection: Selection): Span {
  if (!selection.isLibrary(at.file.path) || !module) return at;
  return instances.findLast((span) => !selection.isLibrary(span.file.path)) ?? module.span;
}

/** Lanes of one vector, and sets of parameters, share their statements. A note is about its own module. */
export function statementKeyOf({ found: { rule, trace, moduleName, diagnosis }, at }: Candidate): string {
  if (diagnosis.defect) return [rule, at.file.path, at.start, diagnosis.defect.start].join(" ");
  return [rule, at.file.path, at.start, trace ? "" : moduleName + diagnosis.message].join(" ");
}

/** The findings that modules have by themselves, to explain those of their parents. */
export class OwnDefects {
  private readonly byModule: Map<string | undefined, Found[]>;

  constructor(all: readonly Found[]) {
    this.byModule = grouped(all, ({ module }) => module?.id);
  }

  /** The fault came out of a child that has such a finding on that port, or at that statement. */
  isRepeatedBy({ rule, through, diagnosis: { at } }: Found): boolean {
    return through.some(({ module, port }) =>
      this.of(module, rule).some(
        ({ start, diagnosis }) =>
          start === port || (diagnosis.at.file.path === at.file.path && diagnosis.at.start === at.start),
      ),
    );
  }

  /** The cause lies in a child that has such a finding. It may yet be a second defect, and show once that is mended. */
  mayExplain({ rule, through }: Found): boolean {
    return through.some(({ module, holdsCause }) => holdsCause && this.of(module, rule).length > 0);
  }

  private of({ id }: Variant, rule: string): Found[] {
    return this.byModule.get(id)?.filter((found) => found.rule === rule) ?? [];
  }
}
