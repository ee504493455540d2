// What a condition names, and what it comes to when some of those signals are held at a level.
import { portBitsOf } from "../contract/port-bits.js";
import { combinationalCone } from "../netlist/cone.js";
import { HIGH, Logic, same } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { onceEach } from "../util/once.js";

const logic = new Logic(false);

export interface Named {
  /** Bits of ports, inner signals and words of memories, as they are in the present cycle. */
  present: Node[];
  /** The `past` nodes through which it reads earlier cycles. */
  earlier: Node[];
}

function isSignal(node: Node): boolean {
  const { op } = node.op === "slice" ? node.args[0] : node;
  return op === "wire" || op === "inner" || op === "input" || op === "word";
}

export function namedBy(root: Node): Named {
  const named: Named = { present: [], earlier: [] };
  const reached = new Set([root]);
  for (const node of reached) {
    if (node.op === "past") named.earlier.push(node);
    else if (isSignal(node)) named.present.push(node);
    // The address of a word is named too.
    const whole = node.op === "slice" && isSignal(node) ? node.args[0] : node;
    if (node.op !== "past") for (const arg of whole.args) reached.add(arg);
  }
  return named;
}

/** Three-valued evaluation: the result is a constant if the levels alone decide it. Earlier cycles stay unknown. */
export function holding(root: Node, levelOf: (signal: Node) => Node | undefined): Node {
  const held = onceEach((node: Node): Node => {
    if (isSignal(node)) return levelOf(node) ?? node;
    return node.op === "eq" ? equal(held(node.args[0]), held(node.args[1])) : logic.rebuild(node, held);
  });
  return held(root);
}

/** Part by part, so that `{full, push} != 2'b11` is decided by `push` alone. */
function equal(a: Node, b: Node): Node {
  if (a.op !== "concat") return b.op === "concat" ? equal(b, a) : logic.eq(a, b);
  let offset = 0;
  return logic.all(
    ...a.args.map((part) => logic.eq(part, logic.slice(b, (offset += part.width) - part.width, part.width))),
  );
}

/** The condition while no input changes: `$stable` of an input holds. */
export function withSteadyInputs(root: Node): Node {
  const isOnInputs = (node: Node): boolean => {
    const { present, earlier } = namedBy(node);
    return earlier.length === 0 && present.every((signal) => portBitsOf(signal)?.port.direction === "input");
  };
  const isEarlier = (before: Node, now: Node): boolean =>
    before.op === "past" && same(before.args[0], now) && isOnInputs(now);
  const steady = onceEach((node: Node): Node => {
    const [a, b] = node.args;
    if (node.op === "eq" && (isEarlier(a, b) || isEarlier(b, a))) return HIGH;
    return logic.rebuild(node, steady);
  });
  return steady(root);
}

/** A `past` of a constant only counts the cycles since reset. */
export function readsEarlierSignals(root: Node): boolean {
  return namedBy(root).earlier.some((past) => [...combinationalCone([past])].some(isSignal));
}
