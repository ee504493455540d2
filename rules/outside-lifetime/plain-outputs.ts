// The outputs of a TL-Verilog module that no channel or window describes, and the cycles in which they count.
import { readOnlyUnder } from "../../src/assumptions/qualified-outputs.js";
import { controlsOf, payloadsOf } from "../../src/contract/bind.js";
import { isNamedActiveLow } from "../../src/contract/clocking.js";
import { naming } from "../../src/contract/conventions.js";
import type { Term } from "../../src/contract/model.js";
import { watchedOutputs } from "../../src/contract/plain-outputs.js";
import { overlaps } from "../../src/contract/port-bits.js";
import { pinsOf, type Pin } from "../../src/contract/port-names.js";
import { sequentialCone } from "../../src/netlist/cone.js";
import { Influence } from "../../src/netlist/influence.js";
import type { Gap } from "../../src/netlist/module.js";
import type { Node } from "../../src/netlist/node.js";
import { firstGapIn } from "../../src/netlist/unknowns.js";
import type { Harness } from "../../src/harness/harness.js";

export interface PlainOutput {
  term: Term;
  /** The outputs beside it that evidently tell when it means something. It counts only while they all say so. */
  flags: Term[];
  counts: Node;
  /** Set if each of the conditions behind it hangs on something that is not modelled. */
  gap?: Gap;
}

/** Only those that a conditional pipesignal can reach. */
export function plainOutputsOf(harness: Harness): PlainOutput[] {
  const { module, contract, top, logic, ledger } = harness;
  const described = [...controlsOf(contract), ...payloadsOf(contract)];
  const plain = pinsOf(watchedOutputs(module)).filter((pin) => !described.some((bits) => overlaps(pin, bits)));
  const bits = pinsOf(module.ports).filter(({ isInput, width }) => !isInput && width === 1);
  const asserted = (flag: Pin): Node => (isNamedActiveLow(flag.port) ? logic.not(top.linked(flag)) : top.linked(flag));
  const unknown = new Influence(({ op }) => op === "opaque");
  return plain.flatMap((term) => {
    const sources = [...sequentialCone([top.linked(term)])].filter((node) => harness.isConditional(node));
    if (sources.length === 0) return [];
    const conditions = new Set(sources.flatMap(({ args }) => factorsOf(args[1])));
    const isFlag = (pin: Pin): boolean =>
      pin.words.some((word) => naming().flagWords.includes(word)) ||
      factorsOf(asserted(pin)).some((factor) => conditions.has(factor));
    // A contract that calls an output `free` says that it always counts.
    const isAlways = contract.free.some((free) => overlaps(free, term)) || (term.width === 1 && isFlag(term));
    const flags = isAlways ? [] : nearest(term, bits.filter(isFlag));
    const gap = sources.every(({ args }) => unknown.reaches(args[1]))
      ? firstGapIn(sequentialCone([sources[0].args[1]]))
      : undefined;
    const isIgnored = ledger.under(readOnlyUnder(term, flags), logic.not(logic.all(...flags.map(asserted))));
    return [{ term, flags, counts: logic.not(isIgnored), gap }];
  });
}

/** The flags whose names have most in common with an output's: `rd_en`, not `wr_en`, for `rd_addr`. */
function nearest({ words }: Pin, flags: Pin[]): Pin[] {
  const shared = flags.map((flag) => flag.words.filter((word) => words.includes(word)).length);
  return flags.filter((_, at) => shared[at] === Math.max(...shared));
}

/** What must have held, now or some stages ago, for a condition to hold. */
function factorsOf(condition: Node): Node[] {
  const factors = new Set([condition]);
  for (const node of factors) {
    const [first, second, third] = node.args;
    if (node.op === "register") factors.add(node.ref.next);
    else if (node.op === "lend") factors.add(first);
    else if (node.op === "and") factors.add(first).add(second);
    else if (node.op === "mux" && second.op === "const") factors.add(third);
    else if (node.op === "mux" && third.op === "const") factors.add(second).add(first);
  }
  return [...factors].filter(
    (node) => node.op !== "const" && (node.op === "not" ? node.args[0] : node).op !== "resetting",
  );
}
