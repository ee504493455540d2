// The closing lines of a run. They are seen at every commit, so a count of zero is left out where it can be.
import type { ChalkInstance } from "chalk";
import type { Level, Report } from "../check/result.js";
import { grouped } from "../util/lists.js";
import { lineOf, someOf } from "./check-words.js";
import { plural, printable, shortened } from "./printable.js";
import { type Totals, totalsOf, unreachedIn } from "./totals.js";

export const LEVEL_COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const satisfies Record<Level, string>;

const MOST_BRANCHES = 2;
const LONGEST_CONDITION = 40;

/** What was found, and how far silence can be trusted. `areChecksListed` tells that the report lists each check. */
export function formatSummary(report: Report, paint: ChalkInstance, areChecksListed = false): string {
  const totals = totalsOf(report);
  const { findings, modules, checks, leastBound, suppressed } = totals;
  if (report.modules.length === 0 && report.findings.length === 0) return "No modules to check.";
  const counts = (["error", "warning", "note"] as const)
    .filter((level) => findings[level] > 0)
    .map((level) => paint[LEVEL_COLOURS[level]].bold(plural(findings[level], level)));
  const unsized = report.modules.filter(({ lacksParameters }) => lacksParameters).length;
  const depth = leastBound === undefined ? "" : ` (to ${plural(leastBound, "cycle")} or more)`;
  const caveats = [formatWeakChecks(totals), formatUnreached(report), formatRulesOff(totals)].flat().join("\n");
  return [
    counts.length > 0 ? `Found ${counts.join(", ")}.` : paint.green.bold("No findings."),
    ...formatSuppressed(suppressed),
    `Modules: ${modules.analysed} analysed, ${modules.partial} partly analysed, ${modules.skipped} skipped.`,
    ...(unsized > 0
      ? [`Wires and state machines are not checked in ${plural(unsized, "module")} with no usable parameters.`]
      : []),
    `Checks: ${checks.proved} proved, ${checks.violated} violated, ${checks.bounded} bounded${depth}, ` +
      `${checks.notAnalysed} not analysed.`,
    ...(caveats ? [areChecksListed ? caveats : `${caveats} See \`--show-checks\`.`] : []),
  ].join("\n");
}

function formatSuppressed({ waiver, baseline, fixed }: Totals["suppressed"]): string[] {
  const hidden = [
    ...(baseline > 0 ? [`${baseline} in the baseline`] : []),
    ...(waiver > 0 ? [`${waiver} waived`] : []),
  ];
  const gone = fixed === 1 ? "1 baseline entry no longer occurs" : `${fixed} baseline entries no longer occur`;
  return [
    ...(hidden.length > 0 ? [`Not shown: ${hidden.join(", ")}.`] : []),
    ...(fixed > 0 ? [`${gone}: run \`hdltiming baseline --prune\`.`] : []),
  ];
}

function formatWeakChecks({ proofs, checks, unchecked }: Totals): string[] {
  const clause = (count: number, one: string, many: string): string[] =>
    count > 0 ? [`${count} ${count === 1 ? one : many}`] : [];
  const clauses = [
    ...clause(proofs.guessed, "proof rests on a guess", "proofs rest on a guess"),
    ...clause(proofs.reduced, "proof is at a reduced size", "proofs are at a reduced size"),
    ...clause(checks.vacuous, "check is vacuous", "checks are vacuous"),
    ...clause(unchecked.modules, "module had no check at all", "modules had no check at all"),
  ];
  return clauses.length > 0 ? [`${clauses.join("; ")}.`] : [];
}

function formatUnreached({ modules }: Report): string[] {
  const branches = unreachedIn(modules);
  if (branches.length === 0) return [];
  const names = branches.map((branch) => `${shortened(branch.condition, LONGEST_CONDITION)} at ${lineOf(branch)}`);
  const count = branches.length === 1 ? "1 branch" : `${branches.length} branches`;
  return [printable(`No checked configuration reaches ${count}: ${someOf(names, MOST_BRANCHES)}.`)];
}

function formatRulesOff({ unchecked: { rules } }: Totals): string[] {
  const groups = grouped(rules, ({ modules }) => (modules === undefined ? "" : ` (in ${plural(modules, "module")})`));
  const parts = [...groups].map(([where, alike]) => alike.map(({ rule }) => rule).join(", ") + where);
  return parts.length > 0 ? [`Rules that are off: ${parts.join("; ")}.`] : [];
}
