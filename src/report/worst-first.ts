import type { Finding, Level } from "../check/result.js";

const RANKS: Record<Level, number> = { error: 0, warning: 1, note: 2 };

/** For readers that keep only the first findings. Within a level, the report's order stays. */
export function worstFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => RANKS[a.level] - RANKS[b.level]);
}
