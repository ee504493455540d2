// Joins what a module's contract says with what its port names show. The contract wins.
import { isBlackBox, type Instance, type Module } from "../netlist/module.js";
import { joinByDeclaration } from "./buses.js";
import { findClocking, isNamedActiveLow, isNamedAs } from "./clocking.js";
import type { ContractBook } from "./contract-book.js";
import { fits, naming, perNaming } from "./conventions.js";
import type { Sidecar } from "./document.js";
import type { Contract, ContractProblem, PortBits, Reset, Term, Timing, Waiver } from "./model.js";
import { spareFromGlobs, withoutBlankets } from "./globs.js";
import { givesOnlyVerdicts, watchesOutputs } from "./plain-outputs.js";
import { bitsIn, isClear, portLevelOf, touches } from "./port-bits.js";
import { isNamedError, leavesOf, pinsOf, type Pin } from "./port-names.js";
import { readGroups } from "./read-groups.js";
import { readMachines } from "./read-machines.js";
import { readMemories } from "./read-memories.js";
import { readSidecar } from "./read-sidecar.js";
import { addTiming, emptyTiming } from "./read-timing.js";
import { apartFrom, giveBenefitOfDoubt, recognise } from "./recognise.js";
import type { HandshakeOutputs } from "./reset-polarity.js";
import { TermReader } from "./terms.js";
import { waiversOf } from "./waived.js";

/** The bits that decide when something happens. */
export function controlsOf(timing: Timing): PortBits[] {
  return bitsIn(conditionsOf(timing));
}

function conditionsOf({ channels, events }: Timing): (Term | undefined)[] {
  return [...channels.flatMap(({ valid, ready, cancel }) => [valid, ready, cancel]), ...events.map(({ when }) => when)];
}

export function payloadsOf({ channels, windows }: Timing): PortBits[] {
  return bitsIn([...channels.flatMap(({ data }) => data), ...windows.map(({ port }) => port)]);
}

export function isEmpty({ channels, events, windows, latencies }: Contract): boolean {
  return channels.length + events.length + windows.length + latencies.length === 0;
}

/** What names show is the same under every book of a run; what is written is not. */
const showsChannels = perNaming(() => new WeakMap<Module, boolean>());

/** Whether a module, or one of its children, has a contract that is written or that its names or whens show. */
export function promisesAnything(module: Module, book: ContractBook): boolean {
  const near = [module, ...module.instances.map((instance) => instance.module)];
  return near.some((each) => hasContract(each, book)) || wrapsContract(module, book) || watchesOutputs(module);
}

const wrapping = new WeakMap<ContractBook, WeakMap<Module, boolean>>();

/** Whether one of the repository's own contracts describes a module at some depth below. */
function wrapsContract(module: Module, book: ContractBook): boolean {
  let wrappers = wrapping.get(book);
  if (!wrappers) wrapping.set(book, (wrappers = new WeakMap()));
  let known = wrappers.get(module);
  if (known === undefined) {
    known = module.instances.some(
      ({ module: child }) => book.own.modules.has(child.name) || wrapsContract(child, book),
    );
    wrappers.set(module, known);
  }
  return known;
}

export function hasContract(module: Module, book: ContractBook): boolean {
  if (book.sidecarOf(module.name, isBlackBox(module))) return true;
  if (givesOnlyVerdicts(module)) return false;
  let known = showsChannels().get(module);
  if (known === undefined) {
    known = recognise(module, pinsOf(module.ports), book, []).channels.length > 0;
    showsChannels().set(module, known);
  }
  return known;
}

/**
 * Each call gives new objects. With `instance`, names are those by which its parent knows them.
 * A module with an empty contract is not searched for its clocks, unless `alsoIfEmpty` says so.
 */
export function bindContract(
  module: Module,
  book: ContractBook,
  { instance, alsoIfEmpty }: { instance?: Instance; alsoIfEmpty?: boolean } = {},
): Contract {
  const problems: ContractProblem[] = [];
  const pins = pinsOf(module.ports);
  const sidecar = book.sidecarOf(module.name, isBlackBox(module));
  const written = sidecar && readSidecar(module, sidecar, pins, book, problems, instance?.span);
  const timing = emptyTiming();
  if (written) addTiming(timing, written);
  const isBuiltIn = sidecar?.isShipped ?? false;
  const waived: Waiver[] = [];
  if (!isBuiltIn) {
    const named = recognise(module, pins, book, problems);
    const explicit = withoutBlankets(timing);
    if (written) waived.push(...waiversOf(named.channels, explicit));
    const shown = payloadsOf(named);
    const recognised = apartFrom(named, describedBy(explicit));
    for (const channel of recognised.channels) giveBenefitOfDoubt(module, channel, instance !== undefined);
    if (written) spareFromGlobs(timing, beyondGlobs(explicit, recognised, shown), "blankets");
    addTiming(timing, recognised);
  }
  joinByDeclaration(timing.channels);

  const stable = bitsIn(timing.windows.filter(({ from }) => !from).map(({ port }) => port));
  // A condition such as `go && !rst` leaves the reset a reset.
  const compound = conditionsOf(timing).filter((term) => term && !portLevelOf(term.node));
  const resets = bitsIn(compound).filter(({ port }) => isNamedAs("reset", port));
  timing.free = [...timing.free, ...controlsOf(timing).filter((bits) => !touches(bits, resets))].filter(
    (bits) => !touches(bits, stable),
  );
  const contract: Contract = {
    ...timing,
    isWritten: sidecar !== undefined,
    isBuiltIn,
    stateful: sidecar?.entry.stateful ?? false,
    latencies: written?.latencies ?? [],
    ...resourcesOf(sidecar, timing, new TermReader(module, problems)),
    problems,
    waived,
    clocks: [],
    clockDomains: [],
    resets: [],
    inactive: [],
    idle: [],
  };
  if (!isEmpty(contract) || alsoIfEmpty)
    Object.assign(contract, clockingOf(module, contract, pins, written?.clock, written?.reset));
  if (instance) qualify(contract, instance.name);
  return contract;
}

function describedBy(written: Timing): PortBits[] {
  const handshakes = bitsIn([
    ...written.channels.flatMap(({ valid, ready }) => [valid, ready]),
    ...written.events.map(({ when }) => when),
  ]);
  return [...handshakes, ...payloadsOf(written), ...written.free];
}

/** A glob may still hold a mode that a written condition reads, or lengthen the life of a payload that names have not `shown`. */
function beyondGlobs(written: Timing, recognised: Timing, shown: readonly PortBits[]): PortBits[] {
  const buses = { ...emptyTiming(), channels: written.channels.filter(({ bus }) => bus?.protocol) };
  return [
    ...[recognised, buses].flatMap((timing) => [...controlsOf(timing), ...payloadsOf(timing)]),
    ...bitsIn(conditionsOf(written).filter((term) => term && portLevelOf(term.node))),
    ...bitsIn(written.windows.map(({ port }) => port)),
    ...written.free,
    ...payloadsOf(written).filter((bits) => touches(bits, shown)),
  ];
}

function resourcesOf(
  sidecar: Sidecar | undefined,
  { channels }: Timing,
  reader: TermReader,
): Pick<Contract, "together" | "fair" | "memories" | "machines"> {
  if (!sidecar) return { together: [], fair: [], memories: [], machines: [] };
  // A channel that did not load has been complained of already.
  const groups = (key: "together" | "fair"): Contract["fair"] =>
    reader.problems.some(({ isLocal }) => !isLocal) ? [] : readGroups(key, sidecar, channels, reader);
  return {
    together: groups("together"),
    fair: groups("fair"),
    memories: readMemories(sidecar, reader),
    machines: readMachines(sidecar, reader),
  };
}

function clockingOf(
  module: Module,
  contract: Contract,
  pins: readonly Pin[],
  clock?: Reset,
  reset?: Reset,
): Pick<Contract, "clocks" | "clockDomains" | "resets" | "inactive" | "idle"> {
  const rolesOf = (byGlob: boolean): PortBits[] => [
    ...contract.free.filter(({ isGlobbed = false }) => isGlobbed === byGlob),
    ...bitsIn(contract.windows.filter(({ isGlobbed = false }) => isGlobbed === byGlob).map(({ port }) => port)),
  ];
  const taken = [...rolesOf(false), ...bitsIn(isBlackBox(module) ? contract.assumptions : [])];
  const { clocks, clockDomains, resets } = findClocking(
    module,
    { taken, globbed: rolesOf(true), outputs: handshakeOutputsOf(contract) },
    { clock, reset },
  );
  spareFromGlobs(contract, [...clocks, ...resets], "all");
  for (const channel of contract.channels.filter(({ origin }) => origin.kind === "guess")) {
    channel.data = channel.data.filter((payload) => isClear([payload], [...clocks, ...resets]));
    channel.excluded = channel.excluded.filter(({ port }) => isClear([port], [...clocks, ...resets]));
  }
  const roles = [...taken, ...rolesOf(true)];
  const mentioned = [...roles, ...payloadsOf(contract), ...bitsIn(contract.assumptions), ...clocks, ...resets];
  const others = pins.filter((pin) => !touches(pin, mentioned)).flatMap(withFlushesApart);
  return { clocks, clockDomains, resets, inactive: others.flatMap(asInactive), idle: others.flatMap(asIdle) };
}

function handshakeOutputsOf({ channels }: Timing): HandshakeOutputs {
  return {
    valids: channels.flatMap(({ isOutgoing, valid }) => (isOutgoing ? valid : [])),
    readies: channels.flatMap(({ isOutgoing, isWatched, ready }) => (isOutgoing || isWatched ? [] : (ready ?? []))),
  };
}

/** A struct of controls is read field by field if one of them is a flush. */
function withFlushesApart(pin: Pin): Pin[] {
  const fields = asInactive(pin).length > 0 ? [] : leavesOf(pin);
  return fields.some((field) => field.width === 1 && asInactive(field).length > 0) ? fields : [pin];
}

function asInactive(pin: Pin): Reset[] {
  const { port, offset, width, words } = pin;
  const isControl = width === 1 || words.length === 1;
  const isNamed = words.some((word) => naming().inactiveWords.includes(word)) || isNamedError(pin.name);
  if (!pin.isInput || !isControl || !isNamed) return [];
  return [{ port, offset, width, activeLow: isNamedActiveLow(pin) }];
}

function asIdle(pin: Pin): Reset[] {
  const { port, offset, width, words, isInput } = pin;
  const isNamed = (pattern: "enable" | "highWhenIdle"): boolean => words.some((word) => fits(pattern, word));
  if (!isInput || isNamed("enable")) return [];
  return [{ port, offset, width, activeLow: isNamed("highWhenIdle") !== isNamedActiveLow(pin) }];
}

function qualify({ channels, events, windows }: Contract, instance: string): void {
  const buses = channels.map(({ bus }) => bus);
  const terms = [
    ...channels.flatMap(({ valid, ready, data, excluded }) => [
      valid,
      ready,
      ...data,
      ...excluded.map(({ port }) => port),
    ]),
    ...events.map(({ when }) => when),
    ...windows.map(({ port }) => port),
  ];
  for (const named of new Set([...terms, ...channels, ...buses, ...events]))
    if (named)
      named.name = /^[\w.[\]:]+$/.test(named.name) ? `${instance}.${named.name}` : `${instance}.(${named.name})`;
}
