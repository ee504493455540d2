import type { Rule } from "../rule.js";

export const deadlock: Rule = {
  id: "deadlock",
  summary: "Channels between instances wait on each other forever.",
  level: "error",
};
