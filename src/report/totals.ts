import type { Level, ModuleResult, Report, UnreachedBranch } from "../check/result.js";
import { compare, grouped } from "../util/lists.js";

export interface Totals {
  findings: Record<Level, number>;
  modules: Record<ModuleResult["status"], number>;
  checks: { proved: number; violated: number; bounded: number; vacuous: number; notAnalysed: number };
  /** Of the proved checks, those that need a guessed assumption, and those at a reduced size. One may be both. */
  proofs: { guessed: number; reduced: number };
  unchecked: {
    /** Those that were not skipped, and have no check. */
    modules: number;
    /** Those that no checked configuration reaches. */
    branches: number;
    /** Those that are off. `modules` counts where, unless that is everywhere. */
    rules: { rule: string; modules?: number }[];
  };
  /** `fixed` counts the baseline's entries that no longer occur. */
  suppressed: { waiver: number; baseline: number; fixed: number };
  /** The depth, in cycles, that every bounded check reached. */
  leastBound?: number;
}

export function totalsOf(report: Report): Totals {
  const { modules } = report;
  const totals: Totals = {
    findings: { error: 0, warning: 0, note: 0 },
    modules: { analysed: 0, partial: 0, skipped: 0 },
    checks: { proved: 0, violated: 0, bounded: 0, vacuous: 0, notAnalysed: 0 },
    proofs: proofsIn(modules),
    unchecked: {
      modules: modules.filter(hasNoCheck).length,
      branches: unreachedIn(modules).length,
      rules: rulesOffIn(modules),
    },
    suppressed: { waiver: 0, baseline: 0, fixed: report.fixed?.length ?? 0 },
  };
  for (const { by } of report.suppressed ?? []) totals.suppressed[by]++;
  for (const { level } of report.findings) totals.findings[level]++;
  for (const { status, checks, bounds } of modules) {
    totals.modules[status]++;
    totals.checks.proved += checks.proved;
    totals.checks.violated += checks.violated;
    totals.checks.bounded += checks.bounded;
    totals.checks.vacuous += checks.vacuous ?? 0;
    totals.checks.notAnalysed += checks.withheld;
    for (const { cycles } of bounds) totals.leastBound = Math.min(cycles, totals.leastBound ?? cycles);
  }
  return totals;
}

export function proofsIn(modules: readonly ModuleResult[]): Totals["proofs"] {
  const proofs = modules.flatMap(({ results }) => results.filter(({ verdict }) => verdict === "proved"));
  return {
    guessed: proofs.filter(({ assumptions }) => assumptions.some(({ isGuessed }) => isGuessed)).length,
    reduced: proofs.filter(({ reduced }) => reduced !== undefined).length,
  };
}

/** The wiring rules do not count. A skipped module is counted as skipped, since its checks are unknown. */
export function hasNoCheck({ status, checks }: Pick<ModuleResult, "status" | "checks">): boolean {
  return status !== "skipped" && Object.values(checks).every((count) => !count);
}

/** Each once, though several modules may include its file. */
export function unreachedIn(modules: readonly Pick<ModuleResult, "unreached">[]): UnreachedBranch[] {
  const all = modules.flatMap(({ unreached = [] }) => unreached);
  return [...grouped(all, ({ file, line, condition }) => `${file}:${line} ${condition}`).values()].map(([one]) => one);
}

export function rulesOffEverywhere(modules: readonly ModuleResult[]): string[] {
  return rulesOffIn(modules).flatMap((off) => (off.modules === undefined ? off.rule : []));
}

function rulesOffIn(all: readonly ModuleResult[]): Totals["unchecked"]["rules"] {
  const modules = all.filter(({ status }) => status !== "skipped");
  const names = modules.flatMap(({ rulesOff = [] }) => rulesOff);
  return [...grouped(names, (rule) => rule)]
    .sort(([a, inA], [b, inB]) => inB.length - inA.length || compare(a, b))
    .map(([rule, { length }]) => (length === modules.length ? { rule } : { rule, modules: length }));
}
