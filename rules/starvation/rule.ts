import type { Rule } from "../rule.js";

export const starvation: Rule = {
  id: "starvation",
  summary: "A channel waits forever while those that it competes with are served.",
  level: "error",
};
