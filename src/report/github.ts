import type { Finding, Level, Report } from "../check/result.js";
import { placeName } from "./excerpt.js";
import { listParameters, plural, printable, shortened } from "./printable.js";
import { worstFirst } from "./worst-first.js";

const COMMANDS: Record<Level, string> = { error: "error", warning: "warning", note: "notice" };
/** GitHub drops further annotations of a step without a word. */
const MOST_OF_A_LEVEL = 10;
const MOST_MESSAGE_CHARACTERS = 4096;

/** The report as GitHub Actions workflow commands, worst first. What GitHub would drop follows as plain lines. */
export function formatGithub(report: Report): string {
  const counts: Record<Level, number> = { error: 0, warning: 0, note: 0 };
  const annotations: string[] = [];
  const rest: string[] = [];
  for (const finding of worstFirst(report.findings)) {
    if (++counts[finding.level] <= MOST_OF_A_LEVEL) annotations.push(annotationOf(finding));
    else rest.push(`${finding.level}[${finding.rule}]: ${placeName(finding)}: ${printable(finding.message)}`);
  }
  const heading = `GitHub shows ${MOST_OF_A_LEVEL} annotations of each level. That leaves ${plural(rest.length, "finding")}:`;
  return [...annotations, ...(rest.length > 0 ? [heading] : []), ...rest].map((line) => `${line}\n`).join("");
}

function annotationOf(finding: Finding): string {
  const { file, line, column, endColumn, rule, label, help } = finding;
  const properties = Object.entries({ file, line, endLine: line, col: column, endColumn, title: rule })
    .map(([key, value]) => `${key}=${escapeProperty(printable(String(value)))}`)
    .join(",");
  const parameters = listParameters(finding.parameters);
  const lines = [
    finding.message,
    // The job's log shows the message without its properties.
    label ? `${placeName(finding)}: ${label}` : placeName(finding),
    ...(help ? [`help: ${help}`] : []),
    ...(parameters ? [`note: found with ${parameters}`] : []),
    ...finding.related.map((related) => `note: ${placeName(related)}: ${related.message}`),
  ];
  const message = shortened(lines.map(printable).join("\n"), MOST_MESSAGE_CHARACTERS);
  return `::${COMMANDS[finding.level]} ${properties}::${escapeData(message)}`;
}

function escapeData(text: string): string {
  return text.replace(/[%\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
