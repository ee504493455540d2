import { textOf } from "../../source/source-file.js";
import { isPipesignal, type Signal } from "../module.js";
import type { Node } from "../node.js";
import { eachChoice } from "./operands.js";
import { driverOf, writesOf } from "./sources.js";

/** Whether a bit is stored by a latch: it is left unassigned on some path, or spelt out as `q = en ? d : q`. */
export function isLatched(signal: Signal, bit: number): boolean {
  const driver = driverOf(signal, bit);
  if (!driver || driver.value.op === "flop") return false;
  const choices: Node[] = [];
  const copies: Node[] = [];
  eachChoice(driver.value, { offset: bit - driver.offset, width: 1 }, (node, offset) => {
    (node === signal.node && offset === bit ? copies : choices).push(node);
  });
  if (choices.some((node) => node.op === "held" && node.ref === signal)) return true;
  if (copies.length === 0 || !choices.some(({ op }) => op === "mux")) return false;
  if (isPipesignal(signal) || textOf(driver.span).startsWith("always_comb")) return false;
  // `next = next;` as the default at the top of a block is a slip for `next = state;`.
  const [first] = writesOf(signal, driver, bit);
  return !choices.some((node) => node.op === "write" && node.ref.span === first && isCopyOf(signal, node.args[0]));
}

function isCopyOf(signal: Signal, value: Node): boolean {
  return (value.op === "slice" ? value.args[0] : value) === signal.node;
}
