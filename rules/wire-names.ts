// How the rules about wires name bits.
import { isPipesignal, type Signal } from "../src/netlist/module.js";
import { selectsOf } from "../src/netlist/wiring/bit-names.js";
import type { Range } from "../src/netlist/wiring/operands.js";
import { listed } from "./wording.js";

/** As the source writes it. A pipesignal loses its scope and stage, and is named whole. */
export function nameOfBits(signal: Signal, range?: Range): string {
  if (isPipesignal(signal)) return signal.name.slice(signal.name.lastIndexOf("$"), signal.name.lastIndexOf("@"));
  return signal.name + (range ? selectsOf(signal.type, range) : "");
}

const MOST_NAMES = 4;

/** "`a`, `b` and `c`", cut short if there are many. */
export function listOfNames(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  return listed(distinct, distinct.length > MOST_NAMES ? MOST_NAMES - 1 : MOST_NAMES);
}
