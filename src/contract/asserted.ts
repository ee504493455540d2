// A module may forbid some uses of its ports in its own assertions. A trace that trips one shows no hazard.
import { Logic } from "../netlist/logic.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Assertion } from "../verilog/syntax/assertions.js";
import type { Contract, Term } from "./model.js";
import { isInput, portBitsIn, portBitsOf, signalsIn, touches } from "./port-bits.js";

const logic = new Logic(false);

/**
 * Those that name an input that the environment chooses in each cycle. One that also names an inner signal may be
 * about the module's own conduct, so it counts only if it names no output and senders can keep it by offering nothing.
 */
export function demandsOf(module: Module, contract: Contract, assertions: readonly Assertion[]): Term[] {
  return assertions.flatMap(({ condition, span }) => {
    const value = module.evaluate(condition);
    if (!("node" in value)) return [];
    const node = logic.nonZero(value.node);
    const isOnPorts = signalsIn(node).every((signal) => signal.direction);
    if (!isOnPorts && !(portBitsIn(node).every(isInput) && levelWithoutOffers(node, contract) === true)) return [];
    const isOnEnvironment = portBitsIn(value.node).some((bits) => isInput(bits) && touches(bits, contract.free));
    return isOnEnvironment ? [{ name: condition.text, node, type: value.type, span }] : [];
  });
}

/** The value of a condition while every incoming valid is low, if that alone decides it. */
function levelWithoutOffers(node: Node, contract: Contract): boolean | undefined {
  const bits = portBitsOf(node);
  if (bits) {
    const valids = contract.channels.flatMap(({ isOutgoing, valid }) => (!isOutgoing && portBitsOf(valid.node)) || []);
    return touches(bits, valids) && bits.width === 1 ? false : undefined;
  }
  if (node.op !== "not" && node.op !== "and" && node.op !== "or") return undefined;
  const levels = node.args.map((arg) => levelWithoutOffers(arg, contract));
  if (node.op === "not") return levels[0] === undefined ? undefined : !levels[0];
  const dominant = node.op === "or";
  return levels.includes(dominant) ? dominant : levels.includes(undefined) ? undefined : !dominant;
}
