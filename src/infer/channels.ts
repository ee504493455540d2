// Writes down the channels that port names show.
import { bindContract } from "../contract/bind.js";
import { recogniseBuses, type BusPorts } from "../contract/buses.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { ChannelEntry } from "../contract/document.js";
import type { Channel, Term } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import { pinsOf } from "../contract/port-names.js";
import { namesAnyOf } from "../contract/shared-bits.js";
import type { Module } from "../netlist/module.js";
import type { Claim, Line } from "./draft.js";
import { spellingOf } from "./names.js";

export interface ChannelLine extends Line {
  value: ChannelEntry;
  /** What it stands for under the first set of parameters. */
  channels: Channel[];
}

export interface ChannelClaim extends Claim {
  lines: ChannelLine[];
}

/** The channels that all sets of parameters agree on. A request and its response make one claim. */
export function proposeChannels(modules: readonly Module[], book: ContractBook): ChannelClaim[] {
  const textOf = ({ key, value }: Line): string => JSON.stringify([key, value]);
  const [first, ...others] = modules.map((module) => linesOf(module, book));
  const groups: ChannelLine[][] = [];
  for (const line of first.toSorted((a, b) => Number("answers" in a.value) - Number("answers" in b.value))) {
    const requests = groups.find((group) => group.some(({ key }) => key === line.value.answers));
    if (requests) requests.push(line);
    else groups.push([line]);
  }
  return groups
    .filter((lines) => lines.every((line) => others.every((set) => set.map(textOf).includes(textOf(line)))))
    .map((lines) => ({ title: `channel ${lines.map(({ key }) => `\`${key}\``).join(" with ")}`, lines }));
}

export function unusedKey(wanted: string, lines: readonly Line[]): string {
  let key = wanted;
  for (let count = 2; lines.some((line) => line.section !== "ports" && line.key === key); count++)
    key = `${wanted}_${count}`;
  return key;
}

function linesOf(module: Module, book: ContractBook): ChannelLine[] {
  const { channels } = bindContract(module, book);
  const buses = recogniseBuses(book.protocols(), new Set(pinsOf(module.ports).filter((pin) => pin.width > 0)));
  const lines: ChannelLine[] = [];
  const add = (name: string, value: ChannelEntry, own: Channel[], comment?: string): void =>
    void lines.push({ section: "channels", key: unusedKey(name, lines), value, channels: own, comment });

  const rest = new Set(channels);
  for (const bus of buses) {
    const own = channels.filter(({ valid }) => isOn(bus, valid));
    const { protocol, affixes, anchor } = bus;
    const stem = affixes.before.join("_");
    const isNameable =
      affixes.after.length === 0 && !buses.some((other) => other !== bus && other.affixes.before.join("_") === stem);
    if (isNameable && own.length > 0)
      add(
        stem || (anchor.isInput ? "in" : "out"),
        { protocol: protocol.name, prefix: stem ? `${stem}_` : undefined },
        own,
        own.length === 1 ? directionOf(own[0]) : undefined,
      );
    // A bus of several channels has rules between them, which spelling it out would lose.
    if (isNameable || own.length > 1) for (const channel of own) rest.delete(channel);
  }

  const partnersOf = (channel: Channel): Channel[] =>
    channels.filter((other) => other.answers.includes(channel) || channel.answers.includes(other));
  const isPlain = (channel: Channel): boolean => rest.has(channel) && !channel.isWatched && !isLane(channel);
  for (const channel of rest) {
    const partners = partnersOf(channel);
    const saysSomething = channel.ready !== undefined || channel.data.length > 0 || partners.length > 0;
    if (saysSomething && [channel, ...partners].every(isPlain))
      add(channel.name, entryOf(module, channel), [channel], directionOf(channel));
  }
  for (const { value, channels: own } of lines) {
    const request = value.valid && lines.find((line) => own[0].answers.includes(line.channels[0]));
    if (request) value.answers = request.key;
  }
  return lines;
}

/** The number of lanes in a vector follows the parameters, even if it is one now. So lanes are left to their names. */
export function isLane({ valid }: Channel): boolean {
  return valid.name.includes("[") || portBitsIn(valid.node).some(({ port }) => port.type.kind === "array");
}

function isOn({ signals }: BusPorts, term: Term): boolean {
  const pins = [...signals.values()].flat();
  return pins.some(({ pin }) => namesAnyOf(term.node, pin));
}

function directionOf({ isOutgoing, isWatched }: Channel): string {
  return isWatched ? "watched" : isOutgoing ? "sent" : "received";
}

function entryOf(module: Module, channel: Channel): ChannelEntry {
  const { valid, ready, data, hold, dependsOnReady, readyNeedsValid, readyLatency } = channel;
  const spell = ({ name }: Term): string => spellingOf(module, name);
  const strobes = data.flatMap((payload) => (payload.strobe ? [[spell(payload), spell(payload.strobe)]] : []));
  return {
    valid: spell(valid),
    ready: ready && spell(ready),
    data: data.length > 0 ? data.map(spell) : undefined,
    strobes: strobes.length > 0 ? (Object.fromEntries(strobes) as Record<string, string>) : undefined,
    hold: hold ? undefined : false,
    dependsOnReady: dependsOnReady === (hold ? "never" : "any") ? undefined : dependsOnReady,
    readyNeedsValid: readyNeedsValid || undefined,
    readyLatency,
  };
}
