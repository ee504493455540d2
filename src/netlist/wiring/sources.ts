// Where the bits of signals and of state come from.
import { overlapping, stretchesOf, type Stretch } from "../drivers.js";
import type { Driver, Module, Signal } from "../module.js";
import type { Node } from "../node.js";
import { eachChoice, readOperands, type Read } from "./operands.js";

/** Within a `cycle`, state ends a path. Over a `run`, it hands on what it was given. */
export type Reach = "cycle" | "run";

const stretches = new WeakMap<Signal, Stretch[]>();

export function stretchesIn(signal: Signal): Stretch[] {
  let known = stretches.get(signal);
  if (!known) stretches.set(signal, (known = stretchesOf(signal.drivers, signal.type.width)));
  return known;
}

/** Whether the module's user supplies the bits that the module does not drive. */
export function isFedFromOutside({ direction, isInterfacePort }: Signal): boolean {
  return direction === "input" || direction === "inout" || isInterfacePort === true;
}

/** Reads the drivers of some bits. Within a cycle, a shared bus ends a path: which way it is driven is not known. */
export function readDrivers(
  signal: Signal,
  offset: number,
  width: number,
  reach: Reach,
  read: Read,
  undriven: (offset: number, width: number) => void,
): void {
  const { drivers, type, direction } = signal;
  if (reach === "cycle" && direction === "inout" && !signal.isInterfacePort) return;
  if (drivers.length === 0) return undriven(offset, width);
  if (drivers.length === 1 && drivers[0].value.width === type.width) return read(drivers[0].value, offset, width);
  for (const stretch of overlapping(stretchesIn(signal), offset, width)) {
    const from = Math.max(offset, stretch.offset);
    const size = Math.min(offset + width, stretch.offset + stretch.width) - from;
    if (stretch.drivers.length === 0) undriven(from, size);
    else if (reach === "run" || stretch.drivers.length === 1)
      for (const driver of stretch.drivers) read(driver.value, from - driver.offset, size);
  }
}

/** Reads what a node other than a wire or a child's signal is made from. */
export function readSources(node: Node, offset: number, width: number, reach: Reach, read: Read): void {
  if (reach === "run" && node.op === "flop") {
    read(node.ref.next, offset, width);
    read(node.ref.clock, 0, 1);
  } else if (reach === "run" && node.op === "word")
    for (const { enable, address, data, clock, offset: start } of node.ref.ports) {
      const from = Math.max(offset, start);
      const size = Math.min(offset + width, start + data.width) - from;
      if (size <= 0) continue;
      read(data, from - start, size, enable, true);
      read(address, 0, address.width, enable, true);
      read(enable, 0, 1);
      read(clock, 0, 1, enable, true);
    }
  readOperands(node, offset, width, read);
}

export function driverOf(signal: Signal, bit: number): Driver | undefined {
  return overlapping(stretchesIn(signal), bit, 1).at(0)?.drivers.at(0);
}

/** The statements that may assign a bit of a signal, in the order of the source. */
export function writesOf(signal: Signal, { value, offset, span }: Driver, bit: number): Driver["span"][] {
  const spans: Driver["span"][] = [];
  eachChoice(value, { offset: bit - offset, width: 1 }, (node) => {
    if (node.op === "write" && node.ref.signal === signal) spans.push(node.ref.span);
  });
  return spans.length > 0 ? spans.sort((a, b) => a.start - b.start) : [span];
}

/** A module that only declares its ports: a black box, or a shell for something that another tool supplies. */
export function isShell({ signals, instances, memories }: Module): boolean {
  return instances.length + memories.length === 0 && signals.every(({ drivers }) => drivers.length === 0);
}
