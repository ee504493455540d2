import type { Rule } from "../rule.js";

export const memoryWriteConflict: Rule = {
  id: "memory-write-conflict",
  summary: "One address of a memory is written twice in a cycle.",
  level: "error",
};
