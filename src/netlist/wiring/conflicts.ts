// Finds the bits that several statements drive against each other.
import type { Span } from "../../source/source-file.js";
import { agree, isAlike, type Stretch } from "../drivers.js";
import type { Driver, Module, Signal } from "../module.js";
import type { Node } from "../node.js";
import { eachChoice, type Range } from "./operands.js";
import { readDrivers, stretchesIn, writesOf } from "./sources.js";
import type { SignalBits } from "./summary.js";

export interface Conflict extends SignalBits {
  /** In the order of the source. For an input, the module's user is one more. */
  drivers: { span: Span; isClocked: boolean; isProcedural: boolean }[];
}

/** The first of each signal. */
export function conflictsIn(module: Module): Conflict[] {
  return module.signals.flatMap((signal) => {
    const allowed = signal.direction === "input" ? 0 : 1;
    if (signal.drivers.length <= allowed || signal.isResolved) return [];
    const stretches = stretchesIn(signal);
    for (const [at, stretch] of stretches.entries()) {
      const rivals = stretch.drivers.length > allowed ? rivalsOn(signal, stretch) : [];
      if (rivals.length <= allowed) continue;
      const { offset } = stretch;
      const isSame = ({ drivers }: Stretch): boolean =>
        rivals.every(({ span }) => drivers.some((driver) => driver.span === span));
      const end = stretches.slice(at).find((next) => !isSame(next))?.offset ?? signal.type.width;
      const drivers = rivals.map((driver) => ({
        span: writesOf(signal, driver, offset)[0],
        isClocked: driver.value.op === "flop",
        isProcedural: driver.isProcedural === true,
      }));
      return { signal, offset, width: end - offset, drivers: drivers.sort((a, b) => a.span.start - b.span.start) };
    }
    return [];
  });
}

function rivalsOn(signal: Signal, { drivers, offset, width }: Stretch): Driver[] {
  if (isScratch(signal) || isMemory(signal, drivers) || isDoubleRate(drivers)) return [];
  const firm = drivers.filter(
    (driver) => !driver.isWeak && !mayLetGo(driver.value, { offset: offset - driver.offset, width }, new Set()),
  );
  return agree(firm) ? firm.slice(0, 1) : firm;
}

/** A loop counter or a temporary: each block that reads it has assigned it first. */
function isScratch({ isRead, direction, drivers }: Signal): boolean {
  return !isRead && !direction && drivers.every(({ isProcedural }) => isProcedural);
}

/** An array that clocked blocks write word by word is a memory with several ports. */
function isMemory({ type }: Signal, drivers: readonly Driver[]): boolean {
  if (type.kind !== "array" || drivers.some(({ value }) => value.op !== "flop")) return false;
  return !type.packed || (type.element.width > 1 && drivers.every(({ value }) => value.width < type.width));
}

/** One block for each edge of a clock is how a double-data-rate register is modelled. */
function isDoubleRate(drivers: readonly Driver[]): boolean {
  const [a, b] = drivers.map(({ value }) => value);
  if (drivers.length !== 2 || a.op !== "flop" || b.op !== "flop") return false;
  const isInverse = (clock: Node, other: Node): boolean => clock.op === "not" && isAlike(clock.args[0], other);
  return isInverse(a.ref.clock, b.ref.clock) || isInverse(b.ref.clock, a.ref.clock);
}

/** Whether a value may be high impedance, or comes from something unknown that may not drive these bits at all. */
function mayLetGo(value: Node, range: Range, seen: Set<Signal>): boolean {
  let may = false;
  eachChoice(value, range, (node, offset, width) => {
    if (node.op === "opaque") may = true;
    const signal = node.op === "wire" ? node.ref : node.op === "inner" ? node.ref.signal : undefined;
    if (may || !signal || seen.has(signal)) return;
    seen.add(signal);
    readDrivers(
      signal,
      offset,
      width,
      "run",
      (source, at, size) => (may ||= mayLetGo(source, { offset: at, width: size }, seen)),
      () => (may ||= signal.direction === "inout" || (node.op === "inner" && signal.initial.length === 0)),
    );
  });
  return may;
}
