import type { Rule } from "../rule.js";

export const deadEndState: Rule = {
  id: "dead-end-state",
  summary: "A reachable state that is not final has no exit but reset.",
  level: "error",
};
