// A module's results, folded so that each thing is said once. The terminal, the HTML page and the hover all show this.
import type { AssumptionRecord, CheckResult, ModuleResult, Verdict } from "../check/result.js";
import { grouped } from "../util/lists.js";

export interface CheckList {
  parameterSets: Record<string, string>[];
  /** Each once, the guessed ones first. */
  assumptions: AssumptionRecord[];
  /** Those that most need a look come first. */
  checks: ListedCheck[];
}

/** The results of one check that differ only in their parameters or instance. */
export interface ListedCheck extends Pick<
  CheckResult,
  "rule" | "subject" | "verdict" | "cycles" | "reduced" | "reason"
> {
  /** Empty for the module's own check. */
  instances: string[];
  /** Indices into the list's `parameterSets`, in order. */
  sets: number[];
  /** Indices into the list's `assumptions`, in order. */
  assumptions: number[];
  /** How many results it stands for. */
  count: number;
}

const ORDER: Verdict[] = ["violated", "vacuous", "withheld", "bounded", "proved"];

export function checkListOf({ results, parameterSets }: Pick<ModuleResult, "results" | "parameterSets">): CheckList {
  const sets = numbered([...parameterSets, ...results.map(({ parameters }) => parameters)], (set) =>
    JSON.stringify(Object.entries(set).sort()),
  );
  const assumed = results.flatMap(({ assumptions }) => assumptions);
  const assumptions = numbered(
    [...assumed.filter(({ isGuessed }) => isGuessed), ...assumed.filter(({ isGuessed }) => !isGuessed)],
    ({ kind, subject, text, isGuessed, file, line }) => [kind, subject, text, isGuessed, file, line].join("\n"),
  );
  const single = results.map((result): ListedCheck => {
    const { rule, subject, verdict, cycles, reduced, reason, instance } = result;
    return {
      ...{ rule, subject, verdict, cycles, reduced, reason },
      instances: instance === undefined ? [] : [instance],
      sets: [sets.indexOf(result.parameters)],
      assumptions: ordered(result.assumptions.map(assumptions.indexOf)),
      count: 1,
    };
  });
  // Instances are joined only if they have the same sets, or the line would claim pairs that were never checked.
  const checks = folded(
    folded(single, (check) => ({ ...check, sets: [] })),
    (check) => ({ ...check, instances: check.instances.length }),
  );
  const rankOf = ({ verdict, reduced, assumptions: used }: ListedCheck): number =>
    2 * ORDER.indexOf(verdict) + Number(!reduced && !used.some((index) => assumptions.items[index].isGuessed));
  const rules = [...new Set(results.map(({ rule }) => rule))];
  checks.sort((a, b) => rankOf(a) - rankOf(b) || rules.indexOf(a.rule) - rules.indexOf(b.rule));
  return { parameterSets: sets.items, assumptions: assumptions.items, checks };
}

/** The values that all of several sets have, and the rest of each. */
export function splitParameters(sets: readonly Record<string, string>[]): {
  shared: Record<string, string>;
  own: Record<string, string>[];
} {
  // The defaults name no value, so they take no part.
  const given = sets.filter((set) => Object.keys(set).length > 0);
  const isShared = ([name, value]: [string, string]): boolean =>
    given.length > 1 && given.every((set) => set[name] === value);
  return {
    shared: Object.fromEntries(Object.entries(given.at(0) ?? {}).filter(isShared)),
    own: sets.map((set) => Object.fromEntries(Object.entries(set).filter((entry) => !isShared(entry)))),
  };
}

function folded(checks: readonly ListedCheck[], likenessOf: (check: ListedCheck) => object): ListedCheck[] {
  return [...grouped(checks, (check) => JSON.stringify({ ...likenessOf(check), count: 0 })).values()].map((alike) => ({
    ...alike[0],
    instances: [...new Set(alike.flatMap(({ instances }) => instances))],
    sets: ordered(alike.flatMap(({ sets }) => sets)),
    count: alike.reduce((sum, { count }) => sum + count, 0),
  }));
}

function numbered<Item>(
  all: readonly Item[],
  keyOf: (item: Item) => string,
): { items: Item[]; indexOf: (item: Item) => number } {
  const groups = [...grouped(all, keyOf).values()];
  const indices = new Map(groups.flatMap((alike, index) => alike.map((item) => [item, index] as const)));
  return { items: groups.map(([first]) => first), indexOf: (item) => indices.get(item)! };
}

function ordered(indices: readonly number[]): number[] {
  return [...new Set(indices)].sort((a, b) => a - b);
}
