// How the rules about wires name bits.
import { isPipesignal, type Signal } from "../src/netlist/module.js";
import { selectsOf } from "../src/netlist/wiring/bit-names.js";
import type { Range } from "../src/netlist/wiring/operands.js";

/** As the source writes it. A pipesignal loses its scope and stage, and is named whole. */
export function nameOfBits(signal: Signal, range?: Range): string {
  if (isPipesignal(signal)) return signal.name.slice(signal.name.lastIndexOf("$"), signal.name.lastIndexOf("@"));
  return signal.name + (range ? selectsOf(signal.type, range) : "");
}

const MOST_NAMES = 4;

/** "`a`, `b` and `c`", cut short if there are many. */
export function listOfNames(names: readonly string[]): string {
  const quoted = [...new Set(names)].map((name) => `\`${name}\``);
  const shown =
    quoted.length > MOST_NAMES
      ? [...quoted.slice(0, MOST_NAMES - 1), `${quoted.length - MOST_NAMES + 1} more`]
      : quoted;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown[shown.length - 1]}` : shown.join("");
}
