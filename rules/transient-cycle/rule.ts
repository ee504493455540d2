import type { Rule } from "../rule.js";

export const transientCycle: Rule = {
  id: "transient-cycle",
  summary: "Transient states form a cycle.",
  level: "error",
};
