import { anyAccess } from "../triggers.js";
import type { DeclaredMemory } from "../../src/contract/read-memories.js";
import { accessesTo, shareClock, type Access } from "../../src/memories/accesses.js";
import { areExclusive, Banks } from "../../src/memories/banks.js";
import type { Reference } from "../../src/netlist/arrays.js";
import type { Logic } from "../../src/netlist/logic.js";
import type { Node } from "../../src/netlist/node.js";
import { ACCESSES_AS_CHECKED, addressOf, indicesIn, sourceOf, wavesOfAccesses } from "../memory-wording.js";
import type { Diagnosis, Evidence, Fault, Rule } from "../rule.js";
import { requirementOf } from "../wording.js";

/** The right to write an element is used up by one write, however many ports there are (Dahlia 3.1 and 3.4). */
export const memoryWriteConflict: Rule = {
  id: "memory-write-conflict",
  summary: "One address of a memory is written twice in a cycle.",
  level: "error",
  benchCaveat: ACCESSES_AS_CHECKED,

  *checks(harness) {
    const { logic } = harness;
    for (const memory of harness.contract.memories) {
      const { array, origin } = memory;
      const { all, gap } = accessesTo(array, harness);
      const writes = all.filter(({ reference }) => reference.kind === "write");
      const elements = Banks.ofElements(logic, array);
      const mayClash = (first: Access, second: Access): boolean => {
        const isSame = elements.plainlySame(first, second);
        if (isSame === false || !shareClock(first, second) || !overlap(first.reference, second.reference)) return false;
        return !areExclusive(first, second) && !(isSame && isDefaultFor(first, second));
      };
      const faults = writes.flatMap((second, at) =>
        writes
          .slice(0, at)
          .filter((first) => mayClash(first, second))
          .map((first): Fault => ({
            bad: (): Node => logic.all(first.active, second.active, elements.same(first, second)),
            describe: (evidence) => describe(logic, memory, first, second, evidence),
          })),
      );
      yield {
        subject: array.name,
        origin,
        faults,
        trigger: anyAccess(logic, array.name, writes, "written"),
        isOneDefect: true,
      };
      if (gap) yield { subject: array.name, origin, faults: [], settled: gap };
    }
  },
};

function overlap(a: Reference, b: Reference): boolean {
  if (a.offset === undefined || b.offset === undefined) return true;
  return a.offset < b.offset + b.value.width && b.offset < a.offset + a.value.width;
}

function isPartOf(part: Reference, whole: Reference): boolean {
  if (part.value.width >= whole.value.width) return false;
  if (part.offset === undefined || whole.offset === undefined) return true;
  return part.offset >= whole.offset && part.offset + part.value.width <= whole.offset + whole.value.width;
}

/** A later statement of the same block overrides it: under a further condition, or in a part of what it writes. */
function isDefaultFor(first: Access, second: Access): boolean {
  const [a, b] = [first.reference, second.reference];
  if (a.process !== b.process || a.span.start === b.span.start) return false;
  const isWithin = (guard: Node): boolean => guard === a.guard || (guard.op === "and" && isWithin(guard.args[0]));
  if (a.guard === b.guard) return isPartOf(b, a);
  return a.guard.op === "const" || isWithin(b.guard);
}

function describe(logic: Logic, memory: DeclaredMemory, first: Access, second: Access, evidence: Evidence): Diagnosis {
  const { array, origin } = memory;
  const address = addressOf(indicesIn(evidence, memory, second));
  const isOneStatement = first.reference.span.start === second.reference.span.start;
  const writers = isOneStatement
    ? `two copies of \`${sourceOf(first)}\``
    : `\`${sourceOf(first)}\` and by \`${sourceOf(second)}\``;
  const other = isOneStatement ? [] : [{ span: first.reference.span, message: `this writes address ${address} too` }];
  return {
    level: "error",
    subject: array.name,
    at: second.reference.span,
    label: `writes address ${address} a second time`,
    message: `Address ${address} of \`${array.name}\` is written twice in cycle ${evidence.last}, by ${writers}.`,
    help: "disable one write when the addresses are equal, or `assume` in the contract that they never are. More ports do not help.",
    related: [...other, requirementOf(origin, "an address may be written only once in a cycle")],
    story: other.map((remark) => ({ ...remark, cycle: evidence.last })),
    waves: wavesOfAccesses(logic, memory, [first, second]),
  };
}
