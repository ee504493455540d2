// An assertion about a module's users is assumed in the module and asserted at each instance. One about its own
// behaviour must never be assumed, since that would keep a bug out of sight. In doubt it counts as the latter.
import type { Channel, Contract, PortBits, Term } from "../contract/model.js";
import { bitsIn, portBitsOf, touches } from "../contract/port-bits.js";
import { BIT } from "../netlist/data-type.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Module, ModuleAssertion } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { holding, namedBy, readsEarlierSignals, withSteadyInputs } from "./named-signals.js";
import { inputBitsOf, SignalRoles, type ChannelOutput } from "./signal-roles.js";

/** Each is named by its text. */
export function inputAssertionsOf(module: Module, contract: Contract): Term[] {
  const roles = new SignalRoles(module, contract);
  // An input in `disable iff` says when an assertion counts, and not whom it is about.
  const isAboutUsers = ({ keyword, node, whileEnabled }: ModuleAssertion): boolean =>
    [...new Set([whileEnabled, node])].every((reading) => constrainsInputs(keyword, reading, roles));
  return module
    .assertions()
    .filter((assertion) => isAboutUsers(assertion) && isCheckedEachCycle(assertion, roles))
    .map(({ text, node, span }) => ({ name: text, node, type: BIT, span }));
}

function isCheckedEachCycle({ node, clock }: ModuleAssertion, roles: SignalRoles): boolean {
  const { present, earlier } = namedBy(node);
  // A `past` node does not know its clock.
  if (earlier.length > 0 && roles.contract.clockDomains.length > 1) return false;
  return !present.some((signal) => roles.isClock(signal)) && (!clock || roles.isClock(clock));
}

function constrainsInputs(keyword: ModuleAssertion["keyword"], written: Node, roles: SignalRoles): boolean {
  const node = holding(written, (signal) => roles.levelAfterReset(signal));
  const { present } = namedBy(node);
  const inputs = present.flatMap((signal) => inputBitsOf(signal) ?? []);
  const own = present.filter((signal) => !inputBitsOf(signal));
  if (inputs.length === 0 || roles.isConstant(node)) return false;
  if (keyword === "assume" || own.length === 0) return true;

  const steady = withSteadyInputs(node);
  // What a module shows now, after something earlier, is its response.
  if (readsEarlierSignals(steady)) return false;
  const outputs = own.map((signal) => channelOutputIn(steady, signal, inputs, roles));
  if (outputs.some(Boolean)) return demandsHandshake(steady, outputs, inputs, roles);
  const isKeptByIdling = holding(steady, (signal) => roles.inactiveLevel(signal)) === HIGH;
  return isKeptByIdling && !own.some((signal) => roles.mayReplyTo(signal, inputs));
}

/** A copy of a channel's output counts as that output, if it answers a named input or is demanded to be high. */
function channelOutputIn(node: Node, signal: Node, inputs: PortBits[], roles: SignalRoles): ChannelOutput | undefined {
  const candidates = roles.channelOutputs(signal);
  return (
    candidates.find(({ channel }) => inputs.some((bits) => touches(bits, partnerIn(channel)))) ??
    candidates.find((output) => !output.isCopy || holdsWhile(node, [output], true))
  );
}

/** As in `s_valid |-> s_ready`, `m_ready |-> m_valid` and `m_valid |-> m_ready`: the users wait for the module. */
function demandsHandshake(
  node: Node,
  named: (ChannelOutput | undefined)[],
  inputs: PortBits[],
  roles: SignalRoles,
): boolean {
  const outputs = named.filter((output) => output?.high !== undefined) as ChannelOutput[];
  if (outputs.length < named.length) return false;
  const channels = [...new Set(outputs.map(({ channel }) => channel))];
  const partners = channels.map(partnerIn);
  const allowed = [...partners.flat(), ...bitsIn(channels.flatMap(({ data }) => data)), ...roles.contract.inactive];
  if (!inputs.every((bits) => touches(bits, allowed))) return false;
  if (!partners.every((partner) => inputs.some((bits) => touches(bits, partner)))) return false;
  // Several channels can only be the lanes of one port.
  if (new Set(outputs.map(({ signal }) => portBitsOf(signal)?.port)).size > 1 && channels.length > 1) return false;
  const holdsWithPartners = (level: Node): boolean =>
    holding(node, (signal) => {
      const bits = inputBitsOf(signal);
      return bits && touches(bits, partners.flat()) ? roles.logic.repeat(level, signal.width) : undefined;
    }) === HIGH;
  if (holdsWithPartners(LOW) && holdsWhile(node, outputs, true)) return true;
  return channels.every(({ isOutgoing }) => isOutgoing) && holdsWithPartners(HIGH) && holdsWhile(node, outputs, false);
}

/** The input of a channel's handshake. */
function partnerIn({ isOutgoing, valid, ready }: Channel): PortBits[] {
  return bitsIn([isOutgoing ? ready : valid]);
}

function holdsWhile(node: Node, outputs: readonly ChannelOutput[], isHigh: boolean): boolean {
  const levelOf = (signal: Node): Node | undefined => {
    const output = outputs.find((each) => each.signal === signal);
    return isHigh ? output?.high : output?.low;
  };
  return holding(node, levelOf) === HIGH;
}
