// Finds the bits that nothing drives, and that matter. Bits that a module only hands on to its outputs are kept apart
// from those that its logic uses, since only its users know whether anything reads them.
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
}

export interface Holes {
  /** The module's logic depends on them. Those that a child uses by itself are the child's. */
  used: Hole[];
  /** They reach an output through wires alone. */
  handedOn: Hole[];
}

type Path = Bits & Pick<Hole, "use" | "sink"> & { isUsed: boolean };

type AtHole = (end: Path & { signal: Signal }, range: Range) => void;

interface Survey {
  candidates: Map<Signal, Hole>;
  /** The module's own nodes on the ways to them. */
  leading: Set<Node>;
}

const found = new WeakMap<Module, Holes>();

export function holesIn(module: Module): Holes {
  let holes = found.get(module);
  if (!holes)
    found.set(module, (holes = mayHaveHoles(module) ? new HoleSearch(module).holes() : { used: [], handedOn: [] }));
  return holes;
}

function mayHaveHoles(module: Module): boolean {
  if (isShell(module) || module.objections.length > 0) return false;
  return (
    module.signals.some((signal) => (signal.isRead ?? signal.direction) && lacksDriver(signal, module)) ||
    module.instances.some((instance) => holesIn(instance.module).handedOn.length > 0)
  );
}

function lacksDriver(signal: Signal, module: Module): boolean {
  const { suspect, initial, type, drivers } = signal;
  if (isFedFromOutside(signal) || suspect || initial.length > 0 || signal.isResolved) return false;
  // A memory that nothing writes is loaded by a test bench or by the synthesis tool.
  if (drivers.length === 0 && type.kind === "array" && !type.packed && !signal.direction && !signal.isNet) return false;
  if (stretchesIn(signal).every((stretch) => stretch.drivers.length > 0)) return false;
  // Defaults that pick no vendor or feature are placeholders, and not a design that anybody builds.
  return module.otherDriverOf(signal) !== "off by default";
}

class HoleSearch {
  private readonly hierarchy: Hierarchy;
  private readonly sinks: Path[];
  private readonly lacking = new Map<Signal, boolean>();

  constructor(private readonly module: Module) {
    this.hierarchy = new Hierarchy(module, "run");
    this.sinks = module.signals
      .filter(
        ({ direction, suspect, drivers }) => direction === "output" || ((direction ?? suspect) && drivers.length > 0),
      )
      .map((sink) => ({
        site: this.hierarchy.top,
        node: sink.node,
        offset: 0,
        width: sink.type.width,
        sink,
        isUsed: false,
      }));
  }

  holes(): Holes {
    const used = this.confirmed(this.survey());
    const handedOn = new Map<Signal, Hole>();
    const outputs = this.sinks.filter(({ sink }) => sink.direction === "output");
    this.trace(outputs, isWire, (path, range) => note(handedOn, path, range));
    for (const { signal } of used) handedOn.delete(signal);
    return { used, handedOn: [...handedOn.values()] };
  }

  /** Follows the module's own logic back from its sinks, and its children's by their summaries. */
  private survey(): Survey {
    const summary = summaryOf(this.module, "run");
    const readers = new Map<Node, Node[]>();
    const { candidates, leading }: Survey = { candidates: new Map(), leading: new Set() };
    const [seenHandedOn, seenUsed] = [new RangeMemo<true>(), new RangeMemo<true>()];
    const pending = [...this.sinks];
    for (const path of pending) {
      const { site, node, offset, width, sink, isUsed } = path;
      const isUsedBelow = isUsed || !isWiring(node) || node.op === "inner";
      const seen = isUsedBelow ? seenUsed : seenHandedOn;
      const read: Read = (source, at, size) => {
        if (source.op === "const") return;
        if (!readers.get(source)?.push(node)) readers.set(source, [node]);
        if (seen.get(source, at, size)) return;
        seen.set(source, at, size, true);
        pending.push({ site, node: source, offset: at, width: size, sink, isUsed: isUsedBelow });
      };
      const suspect: AtHole = (end, range) => {
        leading.add(node);
        note(candidates, end, range);
      };
      if (node.op === "wire")
        readDrivers(node.ref, offset, width, "run", read, (at, size) => {
          if (isUsed && this.isOpen(site, node.ref))
            suspect({ ...path, signal: node.ref }, { offset: at, width: size });
        });
      else if (node.op === "inner") {
        if (isUsed && holesIn(node.ref.instance.module).handedOn.length > 0) this.trace([path], isWire, suspect);
        summary.readChild(node, offset, width, read);
      } else readSources(node, offset, width, "run", read);
    }
    for (const node of leading) for (const reader of readers.get(node) ?? []) leading.add(reader);
    return { candidates, leading };
  }

  /** Those to which there is a path through logic that no constant cuts. */
  private confirmed({ candidates, leading }: Survey): Hole[] {
    const holes: Hole[] = [];
    this.trace(
      this.sinks,
      ({ site, node }) => candidates.size > 0 && (site.above !== undefined || leading.has(node)),
      ({ site, signal, use, sink, isUsed }) => {
        const candidate = isUsed && candidates.get(signal);
        if (!candidate) return;
        holes.push({ site, signal, ranges: candidate.ranges, use, sink });
        candidates.delete(signal);
      },
    );
    return holes;
  }

  /** The outer levels come first, so that one path through a child is enough to go on. */
  private trace(starts: readonly Path[], follows: (bits: Bits) => boolean, atHole: AtHole): void {
    const [seenHandedOn, seenUsed] = [new BitsMap<true>(), new BitsMap<true>()];
    const levels = [{ paths: [...starts], done: 0 }];
    for (let depth = 0; depth < levels.length;) {
      const level = levels[depth];
      if (level.done === level.paths.length) {
        depth++;
        continue;
      }
      const path = level.paths[level.done++];
      if (!follows(path)) continue;
      const { site, node, sink } = path;
      const isUsed = path.isUsed || !isWiring(node);
      const use = node.op === "write" ? node.ref.span : path.use;
      const seen = isUsed ? seenUsed : seenHandedOn;
      const step = (source: Bits): void => {
        if (seen.get(source)) return;
        seen.set(source, true);
        const there = depthOf(source.site);
        while (levels.length <= there) levels.push({ paths: [], done: 0 });
        const { offset, width } = source;
        levels[there].paths.push({
          site: source.site,
          node: source.node,
          offset,
          width,
          use: useOf(path, source) ?? use,
          sink,
          isUsed,
        });
        depth = Math.min(there, depth);
      };
      this.hierarchy.stepBack(path, step, (range) => {
        if (node.op === "wire" && this.isOpen(site, node.ref)) atHole({ ...path, signal: node.ref }, range);
      });
    }
  }

  /** Whether a signal lacks a driver, and no module below the top has used it. */
  private isOpen(site: Site, signal: Signal): boolean {
    while (site.above?.site.above) site = site.above.site;
    if (site.above) return holesIn(site.module).handedOn.some((hole) => hole.signal === signal);
    if (!this.lacking.has(signal)) this.lacking.set(signal, lacksDriver(signal, this.module));
    return this.lacking.get(signal) === true;
  }
}

/** A connection, a condition and a clock have no write of their own. */
function useOf({ site, node }: Path, source: Bits): Span | undefined {
  if (source.site === site.above?.site) return site.above.instance.span;
  if (node.op === "flop") return node.ref.signal.drivers.find(({ value }) => value === node)?.span;
  const write = node.op === "mux" ? node.args.slice(1).find(({ op }) => op === "write") : undefined;
  return write?.op === "write" ? write.ref.span : undefined;
}

function isWire({ node }: Bits): boolean {
  return isWiring(node);
}

function depthOf({ above }: Site): number {
  return above ? depthOf(above.site) + 1 : 0;
}

function note(holes: Map<Signal, Hole>, { site, signal, use, sink }: Omit<Hole, "ranges">, range: Range): void {
  if (!holes.get(signal)?.ranges.push(range)) holes.set(signal, { site, signal, ranges: [range], use, sink });
}
