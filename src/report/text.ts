import type { ChalkInstance } from "chalk";
import type { Finding, Level, Report } from "../check/result.js";
import { excerpt, placeName } from "./excerpt.js";
import { listParameters, plural, printable } from "./printable.js";
import { type Totals, totalsOf } from "./totals.js";
import { waveform } from "./waveform.js";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const satisfies Record<Level, string>;

/** The report for a terminal. What was not analysed comes first, so that hazards stay on screen beside the summary. */
export function formatText(report: Report, paint: ChalkInstance): string {
  const gaps = report.findings.filter(isGap).map((finding) => formatGap(finding, paint));
  const hazards = report.findings.filter((finding) => !isGap(finding)).map((finding) => formatFinding(finding, paint));
  const blocks = [gaps.join("\n"), ...hazards, formatSummary(report, paint)];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

/** What was found, and how far silence can be trusted. */
export function formatSummary(report: Report, paint: ChalkInstance): string {
  const { findings, modules, checks, leastBound, suppressed } = totalsOf(report);
  if (report.modules.length === 0 && report.findings.length === 0) return "No modules to check.";
  const counts = (["error", "warning", "note"] as const)
    .filter((level) => findings[level] > 0)
    .map((level) => paint[COLOURS[level]].bold(plural(findings[level], level)));
  const unsized = report.modules.filter(({ lacksParameters }) => lacksParameters).length;
  const depth = leastBound === undefined ? "" : ` (to ${plural(leastBound, "cycle")} or more)`;
  return [
    counts.length > 0 ? `Found ${counts.join(", ")}.` : paint.green.bold("No findings."),
    ...formatSuppressed(suppressed),
    `Modules: ${modules.analysed} analysed, ${modules.partial} partly analysed, ${modules.skipped} skipped.`,
    ...(unsized > 0
      ? [`Wires and state machines are not checked in ${plural(unsized, "module")} with no usable parameters.`]
      : []),
    `Checks: ${checks.proved} proved, ${checks.violated} violated, ${checks.bounded} bounded${depth}, ` +
      `${checks.notAnalysed} not analysed.`,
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

function isGap(finding: Finding): boolean {
  return finding.rule === "not-analysed" && finding.level === "note";
}

function formatGap(finding: Finding, paint: ChalkInstance): string {
  return `${paint.cyan(`note[${finding.rule}]`)}: ${placeName(finding)}: ${printable(finding.message)}`;
}

function formatFinding(finding: Finding, paint: ChalkInstance): string {
  const colour = paint[COLOURS[finding.level]].bold;
  const parameters = listParameters(finding.parameters);
  const notes = finding.related.map((related) => `${placeName(related)}: ${related.message}`);
  if (parameters) notes.push(`found with ${parameters}`);
  return [
    colour(`${finding.level}[${finding.rule}]`) + paint.bold(`: ${printable(finding.message)}`),
    ...excerpt(finding, finding.label, paint, colour),
    ...(finding.trace ? waveform(finding.trace, paint) : []),
    ...notes.map((note) => `${paint.bold("note")}: ${printable(note)}`),
    ...(finding.help ? [`${paint.green.bold("help")}: ${printable(finding.help)}`] : []),
  ].join("\n");
}
