import type { Span } from "../../src/source/source-file.js";
import type { Diagnosis, Rule } from "../rule.js";

/** It is decided once all other findings are known, so it has a message and no check. */
export const unusedWaiver: Rule = {
  id: "unused-waiver",
  summary: "A waiver matches no finding, or lacks its rule or its reason.",
  level: "note",
};

export function staleWaiver(at: Span, rule: string): Diagnosis {
  return {
    level: "note",
    subject: rule,
    at,
    message: `this waiver of \`${rule}\` matches no finding.`,
    help: "remove it, or move it onto or directly above the line that is blamed.",
    related: [],
  };
}

export function flawedWaiver(at: Span, rules: readonly string[], cause: string, remedy: string): Diagnosis {
  const message = `this waiver has no effect: ${cause}.`;
  return { level: "note", subject: rules.at(0) ?? "", at, message, help: remedy, related: [] };
}
