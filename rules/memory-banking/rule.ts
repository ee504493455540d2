import type { DeclaredMemory } from "../../src/contract/read-memories.js";
import { axesOf, divisorsOf } from "../../src/memories/banks.js";
import type { Diagnosis, Rule } from "../rule.js";
import { counted, requirementOf } from "../wording.js";

/** Banks are all of one size (Dahlia 3.3). */
export const memoryBanking: Rule = {
  id: "memory-banking",
  summary: "The banks of a memory do not divide its size.",
  level: "error",

  *checks({ contract }) {
    for (const memory of contract.memories)
      yield { subject: memory.array.name, origin: memory.origin, faults: [], settled: unevenness(memory) };
  },
};

function unevenness({ array, banks, origin }: DeclaredMemory): Diagnosis | undefined {
  const axes = axesOf(array, banks);
  const at = axes.findIndex(({ size, count }) => size % count !== 0);
  if (at < 0) return undefined;
  const { size, count } = axes[at];
  const divisors = divisorsOf(size);
  const nearest = [divisors.findLast((n) => n < count), divisors.find((n) => n > count)].filter((n) => n !== undefined);
  const what = axes.length > 1 ? `Dimension ${at + 1} of \`${array.name}\`` : `\`${array.name}\``;
  return {
    level: "error",
    subject: array.name,
    at: array.span,
    label: counted(size, "element"),
    message: `${what} has ${counted(size, "element")}, which ${count} banks do not divide. ${nearest.join(" or ")} bank${nearest.at(-1) === 1 ? "" : "s"} would.`,
    help: `change \`banks\`, or pad it to ${Math.ceil(size / count) * count} elements.`,
    related: [requirementOf(origin, `it is split into ${count} banks`)],
  };
}
