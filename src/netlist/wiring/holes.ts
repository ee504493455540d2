// Finds the bits that nothing drives, and that matter. Bits that a module only hands on to its outputs are left to its
// users, who know whether anything reads them.
import type { Span } from "../../source/source-file.js";
import type { Module, Signal } from "../module.js";
import type { Node } from "../node.js";
import { RangeMemo } from "../range-memo.js";
import type { Site } from "../site.js";
import { BitsMap } from "./bits-map.js";
import { Hierarchy, type Bits } from "./hierarchy.js";
import { isWiring, type Range, type Read } from "./operands.js";
import { isFedFromOutside, isShell, readDrivers, readSources, stretchesIn } from "./sources.js";
import { summaryOf } from "./summary.js";

export interface Hole {
  site: Site;
  signal: Signal;
  ranges: Range[];
  /** The nearest statement that uses it. */
  use?: Span;
  /** The output, or the signal that leaves the known logic, on which it has an effect. */
  sink: Signal;
  /** It gets there through wires alone. */
  isHandedOn: boolean;
}

const found = new WeakMap<Module, Hole[]>();

export function holesIn(module: Module): Hole[] {
  let holes = found.get(module);
  if (!holes) found.set(module, (holes = mayHaveHoles(module) ? trace(module) : []));
  return holes;
}

function lacksDriver(signal: Signal): boolean {
  const { suspect, initial, type, drivers } = signal;
  if (isFedFromOutside(signal) || suspect || initial.length > 0 || signal.isResolved) return false;
  // A memory that nothing writes is loaded by a test bench or by the synthesis tool.
  if (drivers.length === 0) return !(type.kind === "array" && !type.packed && !signal.direction && !signal.isNet);
  return stretchesIn(signal).some((stretch) => stretch.drivers.length === 0);
}

function sinksOf({ signals }: Module): Signal[] {
  return signals.filter(({ direction, suspect, drivers }) =>
    direction === "output" ? true : (direction === "inout" || suspect) && drivers.length > 0,
  );
}

function handedOnBy(module: Module): Hole[] {
  return holesIn(module).filter(({ isHandedOn }) => isHandedOn);
}

/** Follows the module's own logic back from its sinks, and its children's by their summaries. */
function mayHaveHoles(module: Module): boolean {
  if (isShell(module) || module.objections.length > 0) return false;
  const own = new Set(module.signals.filter((signal) => (signal.isRead ?? signal.direction) && lacksDriver(signal)));
  if (own.size === 0 && module.instances.every((instance) => handedOnBy(instance.module).length === 0)) return false;
  const summary = summaryOf(module, "run");
  const seen = new RangeMemo<true>();
  const pending: [Node, number, number][] = [];
  const read: Read = (node, offset, width) => {
    if (node.op === "const" || seen.get(node, offset, width)) return;
    seen.set(node, offset, width, true);
    pending.push([node, offset, width]);
  };
  for (const { node } of sinksOf(module)) read(node, 0, node.width);
  for (const [node, offset, width] of pending)
    if (node.op === "wire") {
      const gaps: number[] = [];
      readDrivers(node.ref, offset, width, "run", read, (at) => gaps.push(at));
      if (gaps.length > 0 && own.has(node.ref)) return true;
    } else if (node.op === "inner") {
      if (handedOnBy(node.ref.instance.module).length > 0) return true;
      summary.readChild(node, offset, width, read);
    } else readSources(node, offset, width, "run", read);
  return false;
}

type Path = Bits & Pick<Hole, "use" | "sink" | "isHandedOn">;

function trace(module: Module): Hole[] {
  const hierarchy = new Hierarchy(module, "run");
  const holes = new Map<Signal, Hole>();
  const [seenHandedOn, seenUsed] = [new BitsMap<true>(), new BitsMap<true>()];
  const pending = sinksOf(module).map((sink): Path => {
    const { node } = sink;
    return { site: hierarchy.top, node, offset: 0, width: node.width, sink, isHandedOn: true };
  });
  const note = ({ site, node, use, sink, isHandedOn }: Path, range: Range): void => {
    if (node.op !== "wire" || !isOpenAt(site, node.ref) || (isHandedOn && sink.direction !== "output")) return;
    const known = holes.get(node.ref);
    if (!known || (known.isHandedOn && !isHandedOn))
      holes.set(node.ref, { site, signal: node.ref, ranges: [range], use, sink, isHandedOn });
    else if (known.isHandedOn === isHandedOn) known.ranges.push(range);
  };
  for (const path of pending) {
    const { node, sink } = path;
    const isHandedOn = path.isHandedOn && isWiring(node);
    const use = node.op === "write" ? node.ref.span : path.use;
    const seen = isHandedOn ? seenHandedOn : seenUsed;
    const step = (source: Bits): void => {
      if (seen.get(source)) return;
      seen.set(source, true);
      pending.push({ ...source, use: useOf(path, source) ?? use, sink, isHandedOn });
    };
    hierarchy.stepBack(path, step, (range) => note(path, range));
  }
  return [...holes.values()];
}

/** A connection, a condition and a clock have no write of their own. */
function useOf({ site, node }: Path, source: Bits): Span | undefined {
  if (source.site === site.above?.site) return site.above.instance.span;
  if (node.op === "flop") return node.ref.signal.drivers.find(({ value }) => value === node)?.span;
  const write = node.op === "mux" ? node.args.slice(1).find(({ op }) => op === "write") : undefined;
  return write?.op === "write" ? write.ref.span : undefined;
}

/** Whether a signal lacks a driver, and no module below the top has used it. */
function isOpenAt(site: Site, signal: Signal): boolean {
  if (!site.above) return lacksDriver(signal);
  while (site.above?.site.above) site = site.above.site;
  return handedOnBy(site.module).some((hole) => hole.signal === signal);
}
