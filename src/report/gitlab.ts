import type { Level, Report } from "../check/result.js";
import { printable, printableJson } from "./printable.js";
import { worstFirst } from "./worst-first.js";

const SEVERITIES: Record<Level, string> = { error: "critical", warning: "minor", note: "info" };

/** The report as a GitLab Code Quality artifact, worst first. */
export function formatGitlab(report: Report): string {
  const occurrences = new Map<string, number>();
  const entries = worstFirst(report.findings).map(({ rule, level, message, fingerprint, file, line }) => {
    // GitLab shows only one of the entries that share a fingerprint.
    const earlier = occurrences.get(fingerprint) ?? 0;
    occurrences.set(fingerprint, earlier + 1);
    return {
      description: printable(message),
      check_name: rule,
      fingerprint: earlier === 0 ? fingerprint : `${fingerprint}-${earlier}`,
      severity: SEVERITIES[level],
      location: { path: file, lines: { begin: line } },
    };
  });
  return printableJson(entries);
}
