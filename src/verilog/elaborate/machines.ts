// Recognises state machines: registers that are assigned constants under tests of themselves.
import { bitsOf } from "../../netlist/arithmetic.js";
import type { Machine, MachineFinder, Place, State, Transition } from "../../netlist/machine.js";
import type { Signal } from "../../netlist/module.js";
import type { Definition, Item } from "../syntax/ast.js";
import { assignmentsIn, guardText, rootOf, type Guard, type Guarded } from "./guarded.js";
import { logic } from "./operand.js";
import type { Scope } from "./scope.js";
import { covers, isReversed, isSame, nameIn, Reading, testedBy, type Mention, type StateTest } from "./state-tests.js";
import { Switches } from "./switches.js";
import { statementsIn } from "./walk.js";

interface Write extends Guarded {
  reading: Reading;
  place: Place;
}

interface StateWrite {
  write: Write;
  into: Place;
  /** The assignments that lead from `into` to the register, as far back as there is no choice of them. */
  links: () => Write[];
}

const MOST_STATE_BITS = 128;

/** Nothing is read until somebody asks. */
export class Machines implements MachineFinder {
  private writes?: Map<Signal, Write[]>;
  private found?: Machine[];
  private switches?: Switches;

  constructor(
    private readonly definition: Definition,
    private readonly scope: Scope,
    private readonly items: readonly { item: Item; scope: Scope }[],
  ) {}

  recognised(): Machine[] {
    return (this.found ??= this.candidates()
      .map(([register, ...copies]) => this.read(register, copies))
      .filter(({ isPlain }) => isPlain)
      .map(({ machine }) => machine));
  }

  at(place: Place): Machine {
    const copies = this.copiesOf(place);
    const tested = this.candidates().find(([register]) => copies.some((copy) => isSame(copy, register))) ?? [];
    const { machine } = this.read(tested.at(0) ?? copies.at(-1) ?? place, [...copies, ...tested]);
    return { ...machine, name: place.name, span: place.signal.span, node: nodeOf(place) };
  }

  /** Each register that a guard tests, followed by the copies through which it is tested. */
  private candidates(): Place[][] {
    const candidates: Place[][] = [];
    const seen = new Set<string>();
    const guards = new Map<unknown, Reading>();
    for (const { guards: own, reading } of [...this.allWrites().values()].flat())
      for (const guard of own) {
        if (guards.get(guard) === reading) continue;
        guards.set(guard, reading);
        for (const place of testedBy(guard).flatMap((expr) => reading.place(expr) ?? [])) {
          if (seen.has(place.name) || place.type.width > MOST_STATE_BITS || place.type.kind === "struct") continue;
          seen.add(place.name);
          const copies = this.copiesOf(place).reverse();
          if (!isStored(copies[0])) continue;
          const known = candidates.find(([register]) => isSame(register, copies[0]));
          if (known) known.push(...copies);
          else candidates.push(copies);
        }
      }
    return candidates;
  }

  /** A place, and what it is merely another name for, back to the register if there is one. */
  private copiesOf(start: Place): Place[] {
    const copies = [start];
    for (const place of copies) {
      const writes = isStored(place) ? [] : this.writesTo(place);
      const source = writes.length === 1 ? sourceOf(writes[0], place) : undefined;
      if (source && !copies.some((copy) => isSame(copy, source))) copies.push(source);
    }
    return copies;
  }

  /** The register and its next-state signals, each with the assignments that do more than link them. */
  private logicOf(register: Place, copies: readonly Place[]): StateWrite[] {
    const places = [register];
    const links: { source: Place; link: Write; into: Place }[] = [];
    const linksTo = (place: Place): Write[] => {
      const [only, rival] = links.filter(({ source }) => isSame(source, place));
      return only && !rival && place !== register ? [...linksTo(only.into), only.link] : [];
    };
    const result: StateWrite[] = [];
    for (const into of places)
      for (const write of this.writesTo(into)) {
        const source = sourceOf(write, into);
        const isLink = source && !isStored(source) && !copies.some((copy) => isSame(copy, source));
        if (!isLink || this.writesTo(source).length === 0) result.push({ write, into, links: () => linksTo(into) });
        else {
          links.push({ source, link: write, into });
          if (!places.some((place) => isSame(place, source))) places.push(source);
        }
      }
    return result;
  }

  /** `isPlain` tells that it is surely a machine, and no counter, flag or stored value. */
  private read(register: Place, others: readonly Place[]): { machine: Machine; isPlain: boolean } {
    const copies = [register, ...others];
    const writes = this.logicOf(register, copies);
    const isOneHot = hasBitPerState(writes, copies);
    const tested: Mention[] = [];
    const targets: Mention[] = [];
    const names = new Set<string>();
    const cases = new Set<unknown>();
    const own = new Set([
      ...copies.map(({ signal }) => signal.name),
      ...writes.map(({ write }) => rootOf(write.target) ?? ""),
    ]);
    const transitions = writes.flatMap(({ write, into, links }): Transition[] => {
      const written = targetOf(write, into, copies, isOneHot);
      if (!written) return [];
      const tests = write.guards.map((guard) => write.reading.test(guard, copies, isOneHot));
      const arm = tests.findLastIndex((test) => test && !test.isNegated);
      const target = (written === "computed" && steppedTo(write, tests[arm], copies)) || written;
      if (typeof target === "object") targets.push(target);
      tested.push(...(tests[arm]?.states ?? []));
      const guard = write.guards[arm];
      if (arm >= 0 && guard.kind === "arm" && !cases.has(guard.arms)) {
        // An arm that leaves the state alone names a state too.
        cases.add(guard.arms);
        for (const { labels } of guard.arms.filter((each) => each.labels.length > 0))
          tested.push(...(write.reading.test({ ...guard, labels }, copies, isOneHot)?.states ?? []));
      }
      return [
        {
          span: write.span,
          from: tests[arm]?.states.map(({ value }) => value),
          except: tests.flatMap((test) => (test?.isNegated ? test.states.map(({ value }) => value) : [])),
          to: typeof target === "object" ? target.value : target,
          isConditional: arm >= 0 && tests.slice(arm).some((test) => !test?.isPure),
          conditions: (): string[] =>
            [...links(), write].flatMap(({ guards, reading }) =>
              guards
                .filter((each) => !reading.test(each, copies, isOneHot)?.isPure && !isFixed(each, reading))
                .map(guardText),
            ),
          isSwitched: (reach): boolean => {
            this.switches ??= new Switches(this.definition, this.scope);
            return reach === "here" ? this.switches.isIn(write, names) : this.switches.isBehind(write, names, own);
          },
        },
      ];
    });
    const states = statesOf(register, tested, targets, isOneHot);
    for (const { name } of states) names.add(name);
    const machine = {
      name: register.name,
      span: register.signal.span,
      node: nodeOf(register),
      isOneHot,
      states,
      transitions,
    };
    return { machine, isPlain: isPlainMachine(machine, register) };
  }

  private writesTo(place: Place): Write[] {
    const writes = this.allWrites().get(place.signal) ?? [];
    return writes.filter((write) => covers(write.place, place) || covers(place, write.place));
  }

  private allWrites(): Map<Signal, Write[]> {
    if (this.writes) return this.writes;
    const writes = (this.writes = new Map<Signal, Write[]>());
    for (const { item, scope } of this.items) {
      const reading = new Reading(scope, localsOf(item));
      for (const assignment of assignmentsIn(item)) {
        const place = reading.place(assignment.target);
        if (!place) continue;
        if (!writes.has(place.signal)) writes.set(place.signal, []);
        writes.get(place.signal)?.push({ ...assignment, reading, place });
      }
    }
    return writes;
  }
}

/** Parameters alone decide it. */
function isFixed(guard: Guard, reading: Reading): boolean {
  const operands =
    guard.kind === "if" ? [guard.condition] : [guard.selector, ...guard.arms.flatMap((arm) => arm.labels)];
  return operands.every((operand) => reading.constant(operand) !== undefined);
}

function localsOf(item: Item): Set<string> {
  const statements = item.kind === "process" ? [...statementsIn(item.body)] : [];
  return new Set(
    statements.flatMap((statement) => {
      if (statement.kind === "foreach") return statement.indices.map((index) => index ?? "");
      return statement.kind === "variables" ? statement.declarators.map(({ name }) => name) : [];
    }),
  );
}

function nodeOf({ signal, offset, type }: Place): Machine["node"] {
  return logic.slice(signal.node, offset, type.width);
}

function isStored({ signal, offset }: Place): boolean {
  return signal.drivers.some(
    (driver) => driver.value.op === "flop" && driver.offset <= offset && offset < driver.offset + driver.value.width,
  );
}

/** The place that a write copies into `into`, which may be a field of a struct that is copied whole. */
function sourceOf({ place, value, reading }: Write, into: Place): Place | undefined {
  const whole = covers(place, into) ? reading.place(value) : undefined;
  if (whole?.type.width !== place.type.width) return undefined;
  const name = whole.name + into.name.slice(place.name.length);
  return { name, signal: whole.signal, offset: whole.offset + into.offset - place.offset, type: into.type };
}

/** Nothing for a write of `'x`, or one that only clears a bit of a one-hot state. */
function targetOf(
  write: Write,
  into: Place,
  copies: readonly Place[],
  isOneHot: boolean,
): Mention | "same" | "computed" | undefined {
  const { place, target, value, reading, span } = write;
  if (!covers(place, into)) {
    const bit = isOneHot ? reading.bitOf(target, into) : undefined;
    return bit && reading.constant(value) === 0n ? undefined : (bit ?? "computed");
  }
  const source = sourceOf(write, into);
  if (source) return copies.some((copy) => isSame(copy, source)) ? "same" : "computed";
  const whole = reading.constant(value, place.type);
  if (whole === undefined)
    return value.kind === "number" || value.kind === "fill" || value.kind === "replicate" ? undefined : "computed";
  const name = isSame(place, into) ? nameIn(value) : undefined;
  return { value: bitsOf(whole, into.offset - place.offset, into.type.width), name, span };
}

/** `state + 1` in the arm of one state. */
function steppedTo(
  { value, reading, span }: Write,
  arm: StateTest | undefined,
  copies: readonly Place[],
): Mention | undefined {
  if (value.kind !== "binary" || value.op !== "+" || arm?.states.length !== 1) return undefined;
  const [place, step] = [reading.place(value.left), reading.constant(value.right)];
  if (!place || step === undefined || !copies.some((copy) => isSame(copy, place))) return undefined;
  return { value: bitsOf(arm.states[0].value + step, 0, place.type.width), span };
}

/** Its bits are the labels of a `case (1'b1)`, or are set by name in a next state that starts as zero. */
function hasBitPerState(writes: readonly StateWrite[], copies: readonly Place[]): boolean {
  const isPickedByBit = ({ guards, reading }: Write): boolean =>
    guards.some(
      (guard) =>
        guard.kind === "arm" &&
        isReversed(guard) &&
        guard.labels.some((label) => copies.some((copy) => reading.bitOf(label, copy))),
    );
  return (
    writes.some(({ write }) => isPickedByBit(write)) ||
    (writes.some(({ write, into }) => write.reading.bitOf(write.target, into)?.name !== undefined) &&
      writes.some(
        ({ write, into }) =>
          write.guards.length === 0 && covers(write.place, into) && write.reading.constant(write.value) === 0n,
      ))
  );
}

function statesOf({ type }: Place, tested: Mention[], targets: Mention[], isOneHot: boolean): State[] {
  const mentions = [...tested, ...targets].filter(({ value }) => value >> BigInt(type.width) === 0n);
  const values = new Set([
    ...(type.labels?.keys() ?? []),
    ...mentions.map(({ value }) => value),
    ...(isOneHot ? [0n] : []),
  ]);
  return [...values]
    .sort((a, b) => Number(a - b))
    .map((value) => {
      const name = type.labels?.get(value) ?? mentions.find((mention) => mention.value === value && mention.name)?.name;
      const arm = tested.find((mention) => mention.value === value)?.span;
      return { value, name: name ?? String(value), isNamed: name !== undefined, arm };
    });
}

function isPlainMachine({ states, transitions }: Machine, { type }: Place): boolean {
  const targets = states.filter(({ value }) => transitions.some(({ to }) => to === value));
  const moves = transitions.filter(({ from, to }) => from && to !== "same");
  if (moves.length === 0) return false;
  if (type.labels) return true;
  // A counter or a stored value is computed whatever it holds.
  if (transitions.some(({ from, to }) => !from && to === "computed")) return false;
  const sources = new Set(moves.flatMap(({ from }) => from ?? []));
  return targets.filter(({ isNamed }) => isNamed).length >= 2 || (states.length >= 3 && sources.size >= 2);
}
