import type { Rule } from "../rule.js";

export const memoryPorts: Rule = {
  id: "memory-ports",
  summary: "A bank of a memory gets more accesses in a cycle than it has ports.",
  level: "error",
};
