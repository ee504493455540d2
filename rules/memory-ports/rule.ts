import { anyAccess } from "../triggers.js";
import type { DeclaredMemory } from "../../src/contract/read-memories.js";
import { accessesTo, type Access } from "../../src/memories/accesses.js";
import { axesOf, mayShare, PortDemand } from "../../src/memories/banks.js";
import { once } from "../../src/util/once.js";
import { isZero } from "../../src/netlist/logic.js";
import { ACCESSES_AS_CHECKED, addressOf, banksKey, indicesIn, sourceOf, wavesOfAccesses } from "../memory-wording.js";
import type { Harness } from "../../src/harness/harness.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { counted, requirementOf, joinedWithAnd } from "../wording.js";

const MOST_NAMED = 4;
/** Many unrelated addresses are too much to encode, but a few of them are enough to show a fault. */
const FIRST_FEW = 16;

/** Each port of a bank is a resource that one cycle may use once (Dahlia 3.1 and 3.3). */
export const memoryPorts: Rule = {
  id: "memory-ports",
  summary: "A bank of a memory gets more accesses in a cycle than it has ports.",
  level: "error",
  benchCaveat: ACCESSES_AS_CHECKED,

  *checks(harness) {
    for (const memory of harness.contract.memories) {
      const { array, origin, banks, ports } = memory;
      const { all, gap } = accessesTo(array, harness);
      const demand = new PortDemand(harness.logic, array, all);
      const fault = {
        bad: once(() => demand.exceeds(banks, ports)),
        describe: (evidence: Evidence): Diagnosis => describe(harness, memory, demand, evidence),
      };
      const few = Math.max(FIRST_FEW, 2 * ports);
      const isLarge = all.length > 2 * few && !isZero(fault.bad());
      if (isLarge) {
        const bad = once(() => new PortDemand(harness.logic, array, all.slice(0, few)).exceeds(banks, ports));
        yield { subject: array.name, origin, faults: [{ ...fault, bad }] };
      }
      const yieldsTo = isLarge ? { rules: ["memory-ports"], signals: [array.name] } : undefined;
      yield {
        subject: array.name,
        origin,
        faults: [fault],
        trigger: anyAccess(harness.logic, array.name, all, "accessed"),
        yieldsTo,
      };
      if (gap) yield { subject: array.name, origin, faults: [], settled: gap };
    }
  },
};

interface Taker {
  access: Access;
  address: string;
  bank: string;
}

/** One access for each port that the fullest bank would need in the last cycle. */
function crowdIn(evidence: Evidence, memory: DeclaredMemory, accesses: readonly Access[]): Taker[] {
  const axes = axesOf(memory.array, memory.banks);
  const crowds = new Map<string, Taker[]>();
  for (const access of accesses.filter(({ active }) => evidence.run.holds(active, evidence.last))) {
    const indices = indicesIn(evidence, memory, access);
    const sums = axes.map(({ weights }) => weights.reduce((sum, weight, at) => sum + weight * indices[at], 0));
    const bank = addressOf(axes.map(({ count }, at) => ((sums[at] % count) + count) % count));
    const [address, crowd] = [addressOf(indices), crowds.get(bank) ?? []];
    if (!crowd.some((other) => other.address === address && mayShare(other.access, access)))
      crowds.set(bank, [...crowd, { access, address, bank }]);
  }
  return [...crowds.values()].reduce((a, b) => (b.length > a.length ? b : a));
}

function describe(harness: Harness, memory: DeclaredMemory, demand: PortDemand, evidence: Evidence): Diagnosis {
  const { array, origin, banks, ports } = memory;
  const { all, gap } = accessesTo(array, harness);
  const crowd = crowdIn(evidence, memory, all);
  const culprit = crowd[Math.min(ports, crowd.length - 1)];
  const named = crowd.filter((taker, at) => taker === culprit || at < MOST_NAMED - Number(ports >= MOST_NAMED));
  const list = named.map(({ access, address }) => `${access.reference.kind} \`${sourceOf(access)}\` at ${address}`);
  if (crowd.length > named.length) list.push(`${crowd.length - named.length} more`);
  const isBanked = banks.some((count) => count > 1);
  const place = isBanked ? `Bank ${culprit.bank} of \`${array.name}\`` : `\`${array.name}\`, a single bank,`;
  const doing = ({ access, address }: Taker): string => `${access.reference.kind}s address ${address}`;
  const others = named
    .filter((taker) => taker !== culprit)
    .map((taker) => ({ span: taker.access.reference.span, message: `this ${doing(taker)} in the same cycle` }));
  // With accesses left out, no number is sure to be enough.
  const enough = gap ? "" : ` ${enoughFor(memory, demand)}`;
  return {
    level: "error",
    subject: array.name,
    at: culprit.access.reference.span,
    label: `${doing(culprit)}, with no port left`,
    message: `${place} has ${counted(ports, "port")}, but gets ${crowd.length} accesses in cycle ${evidence.last}: ${joinedWithAnd(list)}.${enough}`,
    help: "make these accesses exclusive or move one to another cycle; or give the memory more ports or banks, in the contract too.",
    related: [...others, requirementOf(origin, `${isBanked ? "each bank" : "it"} has ${counted(ports, "port")}`)],
    story: others.map((remark) => ({ ...remark, cycle: evidence.last })),
    waves: wavesOfAccesses(
      harness.logic,
      memory,
      named.map(({ access }) => access),
    ),
  };
}

function enoughFor({ array, banks, ports }: DeclaredMemory, demand: PortDemand): string {
  const more = demand.enoughBanks(banks.some((count) => count > 1) ? banks.length : array.dimensions.length, ports);
  const otherwise = more && (more.length > 1 ? banksKey(more) : counted(more[0], "bank"));
  return `${counted(demand.enoughPorts(banks), "port")} would do${otherwise ? `, or ${otherwise}` : ""}.`;
}
