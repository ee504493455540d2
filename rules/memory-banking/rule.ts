import type { Rule } from "../rule.js";

export const memoryBanking: Rule = {
  id: "memory-banking",
  summary: "A memory's banks do not divide its size.",
  level: "error",
};
