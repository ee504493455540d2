// What the signals that an assertion names are to a module's contract.
import { isNamedActiveLow, isNamedAs } from "../contract/clocking.js";
import type { Channel, Contract, PortBits } from "../contract/model.js";
import { bitsIn, isInput, overlaps, portBitsOf, portLevelOf, touches } from "../contract/port-bits.js";
import { Probe } from "../contract/probe.js";
import { combinationalCone } from "../netlist/cone.js";
import { Logic } from "../netlist/logic.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { once } from "../util/once.js";

/** A signal as the ready of an incoming channel, or as the valid or payload of an outgoing one. */
export interface ChannelOutput {
  signal: Node;
  channel: Channel;
  /** It is not that port, but always has its value, or the inverse. */
  isCopy: boolean;
  /** Its values while the valid or ready is high and low. A payload has none. */
  high?: Node;
  low?: Node;
}

export function inputBitsOf(signal: Node): PortBits | undefined {
  const bits = portBitsOf(signal);
  return bits && isInput(bits) ? bits : undefined;
}

export class SignalRoles {
  readonly logic = new Logic(false);
  private readonly probe = once(() => new Probe(this.module));

  constructor(
    private readonly module: Module,
    readonly contract: Contract,
  ) {}

  /** A clock that only assertions use is known by its name alone. */
  isClock(signal: Node): boolean {
    const bits = this.inputBehind(signal);
    return !!bits && (touches(bits, this.contract.clocks) || isNamedAs("clock", bits.port));
  }

  /** Undefined unless the signal is a reset. */
  levelAfterReset(signal: Node): Node | undefined {
    const bits = this.inputBehind(signal);
    if (!bits) return undefined;
    const reset = this.contract.resets.find((each) => overlaps(each, bits));
    if (!reset && (!isNamedAs("reset", bits.port) || touches(bits, this.contract.free))) return undefined;
    const isInverted = !portBitsOf(signal) && this.linked(signal).op === "not";
    return this.level(signal, (reset?.activeLow ?? isNamedActiveLow(bits.port)) !== isInverted);
  }

  /** What an input is while its driver does nothing. */
  inactiveLevel(signal: Node): Node | undefined {
    const bits = inputBitsOf(signal);
    if (!bits) return undefined;
    const { channels, events, inactive } = this.contract;
    const controls = [...channels.flatMap(({ valid, ready }) => [valid, ready]), ...events.map(({ when }) => when)];
    const levels = [...controls.flatMap((term) => (term && portLevelOf(term.node)) ?? []), ...inactive];
    return this.level(signal, levels.find((each) => overlaps(each, bits))?.activeLow ?? isNamedActiveLow(bits.port));
  }

  /** Also where the parameters tie an inner signal off. */
  isConstant(node: Node): boolean {
    return this.linked(node).op === "const";
  }

  /** Whether a signal may be the module's reply, in the same cycle, to one of some inputs or to any data. */
  mayReplyTo(signal: Node, inputs: readonly PortBits[]): boolean {
    const probe = this.probe();
    const handshakes = bitsIn(this.contract.channels.flatMap(({ valid, ready }) => [valid, ready]));
    const isUnknownOrData = (node: Node): boolean => {
      if (node.op !== "input") return node.op === "opaque";
      const bit = probe.bitOf(node);
      return !bit || (bit.port.type.width > 1 && !touches(bit, handshakes));
    };
    return (
      [...combinationalCone([this.linked(signal)])].some(isUnknownOrData) ||
      inputs.some((bits) => probe.follows(signal, bits))
    );
  }

  channelOutputs(signal: Node): ChannelOutput[] {
    const bits = portBitsOf(signal);
    const found = this.contract.channels.flatMap((channel): ChannelOutput[] => {
      const handshake = channel.isOutgoing ? channel.valid : channel.ready;
      const as = (isCopy: boolean, isInverted: boolean): ChannelOutput[] => [
        { signal, channel, isCopy, high: this.level(signal, !isInverted), low: this.level(signal, isInverted) },
      ];
      if (channel.isWatched) return [];
      if (bits && touches(bits, bitsIn([handshake]))) return as(false, handshake?.node.op === "not");
      if (bits && touches(bits, bitsIn(channel.data))) return [{ signal, channel, isCopy: false }];
      if (!handshake || signal.width > 1) return [];
      const [copy, original] = [this.linked(signal), this.linked(handshake.node)];
      if (copy.op === "const") return [];
      return copy === original || this.probe().linker.logic.not(copy) === original ? as(true, copy !== original) : [];
    });
    const ports = found.filter(({ isCopy }) => !isCopy);
    return ports.length > 0 ? ports : found;
  }

  /** The input that a signal is, or that it copies or inverts. */
  private inputBehind(signal: Node): PortBits | undefined {
    if (portBitsOf(signal) ?? signal.width > 1) return inputBitsOf(signal);
    const linked = this.linked(signal);
    return this.probe().bitOf(linked.op === "not" ? linked.args[0] : linked);
  }

  private linked(node: Node): Node {
    const { linker, top } = this.probe();
    return linker.link(top, node);
  }

  private level({ width }: Node, isHigh: boolean): Node {
    return this.logic.constant(width, isHigh ? -1 : 0);
  }
}
