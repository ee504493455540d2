// The channels, events and windows that the names of a module's ports show.
import type { Module } from "../netlist/module.js";
import { readBus, recogniseBuses } from "./buses.js";
import type { ContractBook } from "./contract-book.js";
import { namedChannels } from "./named-handshakes.js";
import type { Channel, ContractProblem, PortBits, Timing } from "./model.js";
import { isClear } from "./port-bits.js";
import type { Pin } from "./port-names.js";
import { addTiming, emptyTiming } from "./read-timing.js";
import { exclude, isFlushLike, isPointer, withOpcodeStrobe } from "./side-signals.js";

export function recognise(
  module: Module,
  pins: readonly Pin[],
  book: ContractBook,
  problems: ContractProblem[],
): Timing {
  const unclaimed = new Set(pins.filter((pin) => pin.width > 0));
  const found = emptyTiming();
  for (const bus of recogniseBuses(book.protocols(), unclaimed)) addTiming(found, readBus(bus, module, problems));
  found.channels.push(...namedChannels([...unclaimed]));
  return found;
}

/** What is left of it beside the bits that a contract has `described`. Its channels are changed in place. */
export function apartFrom(found: Timing, described: readonly PortBits[]): Timing {
  const channels = found.channels.filter(({ valid, ready }) => isClear([valid, ready], described));
  const events = found.events.filter(({ when }) => isClear([when], described));
  const kept = (channel: Channel | undefined): Channel | undefined =>
    channel && channels.includes(channel) ? channel : undefined;
  for (const channel of channels) {
    channel.data = channel.data.filter((payload) => isClear([payload], described));
    channel.excluded = channel.excluded.filter(({ port }) => isClear([port], described));
    if (!channel.answers.every(kept)) channel.answers = [];
    [channel.mayAnswer, channel.burstOf] = [kept(channel.mayAnswer), kept(channel.burstOf)];
  }
  const triggers = [...channels, ...events];
  const windows = found.windows.filter(
    ({ port, from, to }) =>
      isClear([port], described) && [from, to].every((moment) => !moment || triggers.includes(moment.trigger)),
  );
  return { ...found, channels, events, windows };
}

/** Settles in favour of the module under check what the names of a channel leave open. */
export function giveBenefitOfDoubt(module: Module, channel: Channel, isOfChild: boolean): void {
  const { origin, isOutgoing, data } = channel;
  if (origin.kind === "guess") {
    exclude(channel, isFlushLike, "it is named like a flush, which acts on the work that is under way");
    if (isOfChild)
      exclude(channel, (port) => isPointer(module, channel, port), "it is a pointer: its registers also decide valid");
    channel.data = channel.data.map((port) => withOpcodeStrobe(port, channel));
  }
  // TileLink lets a sender drop valid before the handshake, but few do, and many receivers count on that.
  else if (!isOfChild && !isOutgoing && data.length > 0 && channel.readyLatency === undefined && !channel.hold)
    [channel.hold, channel.isHoldGuessed] = [true, true];
}
