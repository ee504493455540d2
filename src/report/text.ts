import type { ChalkInstance } from "chalk";
import type { Finding, Report } from "../check/result.js";
import { formatChecks } from "./checks-text.js";
import { excerpt, placeName } from "./excerpt.js";
import { listParameters, printable } from "./printable.js";
import { formatSummary, LEVEL_COLOURS } from "./summary.js";
import { waveform } from "./waveform.js";

/** The report for a terminal. The hazards come last, so that they stay on screen beside the summary. */
export function formatText(report: Report, paint: ChalkInstance, showsChecks = false): string {
  const checks = showsChecks ? formatChecks(report, paint) : [];
  const gaps = report.findings.filter(isGap).map((finding) => formatGap(finding, paint));
  const hazards = report.findings.filter((finding) => !isGap(finding)).map((finding) => formatFinding(finding, paint));
  const blocks = [...checks, gaps.join("\n"), ...hazards, formatSummary(report, paint, showsChecks)];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

function isGap(finding: Finding): boolean {
  return finding.rule === "not-analysed" && finding.level === "note";
}

function formatGap(finding: Finding, paint: ChalkInstance): string {
  return `${paint.cyan(`note[${finding.rule}]`)}: ${placeName(finding)}: ${printable(finding.message)}`;
}

function formatFinding(finding: Finding, paint: ChalkInstance): string {
  const colour = paint[LEVEL_COLOURS[finding.level]].bold;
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
