import type { Level, ModuleResult, Report } from "../check/result.js";

export interface Totals {
  findings: Record<Level, number>;
  modules: Record<ModuleResult["status"], number>;
  checks: { proved: number; violated: number; bounded: number; notAnalysed: number };
  /** `fixed` counts the baseline's entries that no longer occur. */
  suppressed: { waiver: number; baseline: number; fixed: number };
  /** The depth, in cycles, that every bounded check reached. */
  leastBound?: number;
}

export function totalsOf(report: Report): Totals {
  const totals: Totals = {
    findings: { error: 0, warning: 0, note: 0 },
    modules: { analysed: 0, partial: 0, skipped: 0 },
    checks: { proved: 0, violated: 0, bounded: 0, notAnalysed: 0 },
    suppressed: { waiver: 0, baseline: 0, fixed: report.fixed?.length ?? 0 },
  };
  for (const { by } of report.suppressed ?? []) totals.suppressed[by]++;
  for (const { level } of report.findings) totals.findings[level]++;
  for (const { status, checks, bounds } of report.modules) {
    totals.modules[status]++;
    totals.checks.proved += checks.proved;
    totals.checks.violated += checks.violated;
    totals.checks.bounded += checks.bounded;
    totals.checks.notAnalysed += checks.withheld;
    for (const { cycles } of bounds) totals.leastBound = Math.min(cycles, totals.leastBound ?? cycles);
  }
  return totals;
}
