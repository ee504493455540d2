import type { Level, Report } from "../check/result.js";

export const ExitStatus = { clean: 0, findings: 1, couldNotRun: 2 } as const;

export const FAILING_LEVELS = {
  error: ["error"],
  warning: ["error", "warning"],
  never: [],
} satisfies Record<string, Level[]>;

export type FailOn = keyof typeof FAILING_LEVELS;

export function exitStatusOf(report: Report, failOn: FailOn): number {
  const failing: Level[] = FAILING_LEVELS[failOn];
  return report.findings.some((finding) => failing.includes(finding.level)) ? ExitStatus.findings : ExitStatus.clean;
}
