// The parts that the findings about memories share.
import type { DeclaredMemory } from "../src/contract/read-memories.js";
import { biasOf, highestOf, type Access } from "../src/memories/accesses.js";
import { bitsFor } from "../src/netlist/arithmetic.js";
import type { Logic } from "../src/netlist/logic.js";
import { textOf } from "../src/source/source-file.js";
import type { Evidence, Wave } from "./rule.js";

/** As a contract spells it. */
export function banksKey(banks: readonly number[]): string {
  return `\`banks: ${banks.length === 1 ? banks[0] : `[${banks.join(", ")}]`}\``;
}

/** The indices in the last cycle. */
export function indicesIn({ run, last }: Evidence, { array }: DeclaredMemory, { indices }: Access): number[] {
  return indices.map((index, at) => Number(run.value(index, last)) - biasOf(array.dimensions[at]));
}

export function addressOf(indices: readonly number[]): string {
  return indices.length === 1 ? String(indices[0]) : indices.map((index) => `[${index}]`).join("");
}

export function sourceOf({ reference }: Access): string {
  return textOf(reference.span).replace(/\s+/g, " ");
}

/** A row for each access, with its address in the cycles in which it happens. */
export function wavesOfAccesses(logic: Logic, { array }: DeclaredMemory, accesses: readonly Access[]): Wave[] {
  const labelOf = (access: Access): string => `${access.reference.kind} ${sourceOf(access)}`;
  return accesses.flatMap((access) => {
    const alike = accesses.filter((other) => labelOf(other) === labelOf(access));
    const label = alike.length > 1 ? `${labelOf(access)} #${alike.indexOf(access) + 1}` : labelOf(access);
    return access.indices.map((index, at) => {
      const dimension = array.dimensions[at];
      const unbiased = logic.sub(index, logic.constant(index.width, biasOf(dimension)));
      return {
        name: access.indices.length > 1 ? `${label} index ${at + 1}` : label,
        node: logic.slice(unbiased, 0, Math.max(1, bitsFor(highestOf(dimension) + 1))),
        live: access.active,
      };
    });
  });
}

/** No signal shows an access, so a bench holds a copy of each one's condition. */
export const ACCESSES_AS_CHECKED =
  "These are the accesses of the source as it was checked: after an edit, check it again.";
