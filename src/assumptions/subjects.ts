// How an assumption names its subject, and finds it in a cone.
import { isNamedAs } from "../contract/clocking.js";
import type { PortBits, Term } from "../contract/model.js";
import { isInput, isWholePort, portBitsIn, signalsIn } from "../contract/port-bits.js";
import { combinationalCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";
import { selectsOf } from "../netlist/wiring/bit-names.js";

/** The first input that a term names, resets apart, or else its first signal. */
export function subjectOf({ node, name }: Term): string {
  return (
    portBitsIn(node).find((bits) => isInput(bits) && !isNamedAs("reset", bits.port))?.port.name ??
    signalsIn(node).at(0)?.name ??
    name
  );
}

export function nameOfPortBits(bits: PortBits): string {
  return bits.port.name + (isWholePort(bits) ? "" : selectsOf(bits.port.type, bits));
}

/** For an assumption that the free choices behind `node` can always keep, and that restrains nothing else. */
export function choosing(node: Node): (cone: ReadonlySet<Node>) => boolean {
  const choices = [...combinationalCone([node])].filter(({ op }) => op === "input" || op === "frozen");
  return (cone) => choices.some((choice) => cone.has(choice));
}
