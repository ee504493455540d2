import type { Rule } from "../rule.js";

export const partialJoin: Rule = {
  id: "partial-join",
  summary: "Channels that must transfer together do not.",
  level: "error",
};
