// Diagnoses with their place and level settled, and how those of a parent and a child relate.
import type { Module } from "../netlist/module.js";
import type { Site } from "../netlist/site.js";
import type { Span } from "../source/source-file.js";
import type { Found } from "./module-check.js";
import type { Level, SuppressedFinding } from "./result.js";
import type { Selection } from "./selection.js";

/** A finding before duplicates are merged. Waivers and the baseline apply to these, so that none hides another. */
export interface Candidate {
  found: Found;
  at: Span;
  level: Level;
  suppression?: Pick<SuppressedFinding, "by" | "reason">;
}

/** Undefined where the rule is off. */
export function candidateOf(found: Found, selection: Selection): Candidate | undefined {
  const at = placeOf(found, selection);
  const level = selection.levelOf(found.rule, at.file.path) ?? found.diagnosis.level;
  if (level === "off") return undefined;
  const isUnsure = found.isGuessed && level === "error" && found.trace;
  return { found, at, level: isUnsure ? "warning" : level };
}

/** A library is never reported on, so its user is blamed at the instance. */
export function placeOf({ diagnosis: { at, cause, instances: given }, module }: Found, selection: Selection): Span {
  if (!selection.isLibrary(at.file.path) || !module) return at;
  const instances = given ?? (cause?.through ?? []).flatMap(({ site }) => site.above?.instance.span ?? []);
  return instances.findLast((span) => !selection.isLibrary(span.file.path)) ?? module.span;
}

/** Lanes of one vector, and sets of parameters, share their statements. A note is about its own module. */
export function statementKeyOf({ found: { rule, trace, moduleName, diagnosis }, at }: Candidate): string {
  if (diagnosis.defect) return [rule, at.file.path, at.start, diagnosis.defect.start].join(" ");
  return [rule, at.file.path, at.start, trace ? "" : moduleName + diagnosis.message].join(" ");
}

export function grouped<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The findings that modules have by themselves, to explain those of their parents. */
export class OwnDefects {
  private readonly byModule: Map<Module | undefined, Found[]>;

  constructor(all: readonly Found[]) {
    this.byModule = grouped(all, ({ module }) => module);
  }

  /** The fault came out of a child that has such a finding on that port, or at that statement. */
  isRepeatedBy({ rule, diagnosis: { cause, at } }: Found): boolean {
    return (cause?.through ?? []).some(({ site, port }) =>
      this.of(site, rule).some(
        ({ diagnosis }) =>
          diagnosis.cause?.start === port ||
          (diagnosis.at.file.path === at.file.path && diagnosis.at.start === at.start),
      ),
    );
  }

  /** The cause lies in a child that has such a finding. It may yet be a second defect, and show once that is mended. */
  mayExplain({ rule, diagnosis: { cause } }: Found): boolean {
    return (cause?.through ?? []).some(
      ({ site }) => this.of(site, rule).length > 0 && isInside(cause?.steps.at(-1)?.site, site),
    );
  }

  private of({ module }: Site, rule: string): Found[] {
    return this.byModule.get(module)?.filter((found) => found.rule === rule) ?? [];
  }
}

function isInside(inner: Site | undefined, child: Site): boolean {
  return inner !== undefined && (inner === child || isInside(inner.above?.site, child));
}
