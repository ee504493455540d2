// Which findings are one defect, and which of those is shown.
import { compare, grouped } from "../util/lists.js";
import type { Candidate } from "./candidates.js";
import type { Found } from "./found.js";

const STANDINGS: Candidate["standing"][] = ["live", "uncovered", "waiver", "baseline"];

/** Lanes of one vector, and sets of parameters, share their statements. A note is about its own module. */
export function statementKeyOf({ found: { rule, trace, moduleName, diagnosis }, at }: Candidate): string {
  if (diagnosis.defect) return [rule, at.file.path, at.start, diagnosis.defect.start].join(" ");
  return [rule, at.file.path, at.start, trace ? "" : moduleName + diagnosis.message].join(" ");
}

/**
 * Drops what came out of a child that has such a finding on that port, or at that statement. These are sure repeats,
 * so they go before the baseline would record them. `all` holds the children's findings.
 */
export function withoutRepeats(list: readonly Found[], all: readonly Found[]): Found[] {
  const own = byModuleAndRule(all);
  const isRepeat = ({ rule, through, diagnosis: { at } }: Found): boolean =>
    through.some(({ module, port }) =>
      own
        .get(`${module.id} ${rule}`)
        ?.some(
          ({ start, diagnosis }) =>
            start === port || (diagnosis.at.file.path === at.file.path && diagnosis.at.start === at.start),
        ),
    );
  return list.filter((found) => !isRepeat(found) || outranksChildren(found, own));
}

/** An error must not hide behind a child's warning, if it came through an output that the child does not check. */
function outranksChildren(found: Found, own: ReadonlyMap<string, Found[]>): boolean {
  const { rule, through, diagnosis, isGuessed } = found;
  if (diagnosis.level !== "error" || isGuessed) return false;
  const inChildren = through.flatMap(({ module, isUnchecked }) =>
    (own.get(`${module.id} ${rule}`) ?? []).map((other) => !!isUnchecked && other.diagnosis.level !== "error"),
  );
  return inChildren.length > 0 && inChildren.every(Boolean);
}

function byModuleAndRule(all: readonly Found[]): Map<string, Found[]> {
  return grouped(all, ({ module, rule }) => `${module?.id} ${rule}`);
}

/**
 * One candidate for each defect: of those on one statement, the innermost module's. `background` only explains. Only
 * those of one standing are merged, so that one that fails nothing never hides one that does.
 */
export function merge(reported: readonly Candidate[], background: readonly Candidate[]): Candidate[] {
  const all = [...reported, ...background];
  const own = new Set(all.map(({ found, standing }) => `${found.module?.id} ${found.rule} ${standing}`));
  // It may yet be a second defect, and show once the child's is mended.
  const isCausedByChild = ({ found: { rule, through }, standing }: Candidate): boolean =>
    through.some(({ module, holdsCause }) => holdsCause && own.has(`${module.id} ${rule} ${standing}`));
  const founds = byModuleAndRule(all.map(({ found }) => found));
  const outranking = new Set(all.filter(({ found }) => outranksChildren(found, founds)));
  const ordered = all
    .filter((candidate) => !isCausedByChild(candidate) || outranking.has(candidate))
    .sort(innermostFirst);
  const isReported = new Set(reported);
  const defects = grouped(
    ordered,
    (candidate) => `${candidate.standing} ${outranking.has(candidate)} ${statementKeyOf(candidate)}`,
  );
  return [...defects.values()].flatMap(
    (alike) => alike.find((each) => isReported.has(each) && depthOf(each) === depthOf(alike[0])) ?? [],
  );
}

/** Names decide a tie, since files may be renamed. */
function innermostFirst(a: Candidate, b: Candidate): number {
  return (
    STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing) ||
    depthOf(a) - depthOf(b) ||
    compare(a.found.moduleName, b.found.moduleName)
  );
}

function depthOf({ found }: Candidate): number {
  return found.through.length;
}
