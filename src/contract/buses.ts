// Finds the ports of a protocol among a module's pins, and reads the protocol's rules in their names.
import type { Module } from "../netlist/module.js";
import type { Span } from "../source/source-file.js";
import type { ChannelEntry, Protocol } from "./document.js";
import { isDormant } from "./dormant.js";
import type { Bus, Channel, ContractProblem, Origin, Timing } from "./model.js";
import { affixesAround, laneOf, squash, type Affixes, type Pin } from "./port-names.js";
import { addTiming, emptyTiming, readTiming, type TimingSource } from "./read-timing.js";
import { namesIn, TermReader } from "./terms.js";

/** One bus, or several side by side in vectors. */
export interface BusPorts {
  protocol: Protocol;
  affixes: Affixes;
  anchor: Pin;
  /** By the protocol's name for a signal. A pin that ends in `_n` is inverted. */
  signals: Map<string, { pin: Pin; isInverted: boolean }[]>;
}

const knownSpellings = new WeakMap<readonly string[], ReadonlyMap<string, string[]>>();

function spellingsOf(signals: readonly string[] = []): ReadonlyMap<string, string[]> {
  let spellings = knownSpellings.get(signals);
  if (!spellings) {
    spellings = new Map(signals.map((signal) => [signal.split("|")[0].replace("*", ""), signal.split("|")]));
    knownSpellings.set(signals, spellings);
  }
  return spellings;
}

/** The buses whose ports start with `before`: one for each direction in which there is one. */
export function busesAt(protocol: Protocol, before: string[], pins: readonly Pin[]): BusPorts[] {
  const affixes = { before, after: [] };
  const requester = spellingsOf(protocol.entry.requester);
  const anchors = [...(protocol.entry.recognise ?? []).map(([name]) => name), ...requester.keys()].flatMap((name) =>
    pinsCalled(requester.get(name) ?? [], affixes, pins),
  );
  return anchors.slice(0, 1).map(({ pin }) => busAround(protocol, affixes, pin, pins));
}

/** Takes the pins of each bus that the names show out of `unclaimed`. */
export function recogniseBuses(protocols: readonly Protocol[], unclaimed: Set<Pin>): BusPorts[] {
  const buses: BusPorts[] = [];
  for (const protocol of protocols) {
    const { recognise = [], prefixes, unless = [], requester } = protocol.entry;
    for (const names of recognise) {
      const spellings = spellingsOf(requester).get(names[0]) ?? [];
      for (const anchor of unclaimed) {
        if (!spellings.some((name) => anchor.spelling.includes(name))) continue;
        const affixes = spellings.map((name) => affixesAround(name, uninverted(anchor))).find(Boolean);
        if (!affixes || (prefixes && !prefixes.includes(affixes.before[0]))) continue;
        const bus = busAround(protocol, affixes, anchor, [...unclaimed]);
        if (!names.every((name) => bus.signals.get(name)?.length)) continue;
        if (pinsCalled(unless, affixes, [...unclaimed]).length > 0) continue;
        buses.push(bus);
        for (const { pin } of [...bus.signals.values()].flat()) unclaimed.delete(pin);
      }
    }
  }
  return buses;
}

function uninverted(pin: Pin): Pin {
  return pin.words.at(-1) === "n"
    ? { ...pin, words: pin.words.slice(0, -1), spelling: pin.spelling.slice(0, -1) }
    : pin;
}

function busAround(protocol: Protocol, affixes: Affixes, anchor: Pin, pins: readonly Pin[]): BusPorts {
  const start = squash(affixes.before);
  const near = pins.filter((pin) => pin.spelling.startsWith(start));
  const side = (names: string[] | undefined, isInput: boolean, except: string[] = []): BusPorts["signals"] =>
    new Map(
      [...spellingsOf(names)].map(([name, spellings]) => [
        name,
        pinsCalled(
          spellings.filter((spelt) => !except.includes(spelt)),
          affixes,
          near,
        ).filter(({ pin }) => pin.isInput === isInput),
      ]),
    );
  const { requester, responder } = protocol.entry;
  const own = side(requester, anchor.isInput);
  // Where a bus comes in and goes out under one prefix, a spelling that both sides have is the requester's.
  const goesOn = pins.some((pin) => pin.isInput !== anchor.isInput && pin.spelling === anchor.spelling);
  const opposite = side(responder, !anchor.isInput, goesOn ? [...spellingsOf(requester).values()].flat() : []);
  // A monitor has both sides as inputs, and no output that one of those could respond to.
  const other =
    anchor.isInput && !goesOn && [...opposite.values()].flat().length === 0 ? side(responder, true) : opposite;
  return { protocol, affixes, anchor, signals: new Map([...own, ...other]) };
}

function pinsCalled(
  spellings: readonly string[],
  { before, after }: Affixes,
  pins: readonly Pin[],
): { pin: Pin; isInverted: boolean }[] {
  const [start, end] = [squash(before), squash(after)];
  const found: { pin: Pin; isInverted: boolean }[] = [];
  for (const name of spellings) {
    const stem = name.endsWith("*") ? start + name.slice(0, -1) : undefined;
    const plain = start + name + end;
    const inverted = `${plain}n`;
    for (const pin of pins) {
      if (stem === undefined ? pin.spelling === plain : pin.spelling.startsWith(stem))
        found.push({ pin, isInverted: false });
      else if (pin.spelling === inverted && pin.words.at(-1) === "n") found.push({ pin, isInverted: true });
    }
  }
  return found;
}

/** With `declared`, a contract names the bus; otherwise its ports' names do. */
export function readBus(
  bus: BusPorts,
  module: Module,
  problems: ContractProblem[],
  declared?: { name: string; span: Span },
): Timing {
  const { protocol, affixes, anchor } = bus;
  const { entry, isShipped } = protocol;
  const { title = protocol.name, standard = true, defaults = {} } = entry;
  const pins = [...bus.signals.values()].flat().map(({ pin }) => pin);
  for (const name of entry.optionalFields ?? [])
    if (bus.signals.get(name)?.some(({ pin }) => isDormant(module, pin, pins))) bus.signals.set(name, []);
  const count = anchor.width;
  // With an address of no width the parameters are placeholders, and what the bus then does says little.
  const essential = entry.recognise?.flat().flatMap((name) => bus.signals.get(name) ?? []) ?? [];
  const isSure = standard && !essential.some(({ pin: { type } }) => type.kind === "array" && type.left < 0);
  const stem = [...affixes.before, ...affixes.after].join("_") || (anchor.isInput ? "in" : "out");
  const whole = emptyTiming();
  for (let lane = 0; lane < count; lane++) {
    const spellings = (name: string): string[] | undefined => {
      const found = bus.signals.get(name)?.flatMap(({ pin, isInverted }) => {
        const part = laneOf(pin, lane, count, standard);
        return part ? [isInverted ? `(~${part.name})` : part.name] : [];
      });
      return bus.signals.get(name)?.length === 0 && Object.hasOwn(defaults, name) ? [String(defaults[name])] : found;
    };
    const parts = Object.keys({ ...entry.channels, ...entry.events }).length > 1;
    const nameOf = (key: string): string =>
      (declared ? declared.name + (parts ? `.${key}` : "") : stem + (parts ? `_${key}` : "")) +
      (count > 1 ? `[${lane}]` : "");
    const originOf = (_: Span, channel?: { unconfirmed?: boolean }): Origin =>
      declared
        ? { kind: "contract", title: `this contract, which names ${title}`, span: declared.span }
        : {
            kind: isSure && !channel?.unconfirmed ? "standard" : "guess",
            title: `the ${title} names of these ports`,
            protocol: title,
            span: anchor.span,
          };
    // A shipped protocol that does not fit these ports is no fault of the user's.
    const reader = new TermReader(module, isShipped ? [] : problems, spellings, true);
    const spanOf = isShipped ? (): Span => declared?.span ?? anchor.span : protocol.spanOf;
    addTiming(whole, readTiming({ kind: "protocol", entry, spanOf, reader, nameOf, originOf, ...sidesOf(bus) }));
  }
  const shared: Bus = {
    name: declared?.name ?? stem,
    protocol: { name: protocol.name, title, isShipped },
    span: declared?.span ?? anchor.span,
  };
  for (const channel of whole.channels) channel.bus = shared;
  return whole;
}

/** Makes one bus of the channels that one declaration gives: a struct, an interface, a vector or a vendor cell. */
export function joinByDeclaration(channels: readonly Channel[]): void {
  const declarations = new Map<Span, Channel[]>();
  for (const channel of channels) {
    const { span } = channel.origin;
    declarations.set(span, [...(declarations.get(span) ?? []), channel]);
  }
  for (const [span, members] of declarations) {
    if (members.length < 2) continue;
    const bus = members.find((member) => member.bus)?.bus ?? { name: members[0].name.replace(/\[\d+\]$/, ""), span };
    for (const member of members) member.bus = bus;
  }
}

/** A channel on no bus is a bus of its own. */
export function isOnSameBus(a: Channel, b: Channel): boolean {
  return a === b || (a.bus !== undefined && a.bus === b.bus);
}

function sidesOf({ protocol, anchor, signals }: BusPorts): Pick<TimingSource, "isSent" | "isAssumed"> {
  const responder = spellingsOf(protocol.entry.responder);
  const drives = (name: string): boolean => signals.get(name)?.some(({ pin }) => !pin.isInput) === true;
  return {
    // A valid may read both sides. Then the payload tells who sends, even where this module has none of it.
    isSent: ({ valid = "", data = [] }: ChannelEntry) =>
      namesIn(data.at(0) ?? valid).some((name) => responder.has(name))
        ? [...responder.keys()].some(drives)
        : !anchor.isInput,
    // An assumption binds the side that drives the first signal in it.
    isAssumed: (condition) => signals.get(namesIn(condition)[0])?.some(({ pin }) => pin.isInput) === true,
  };
}
