// Finds the bits that depend on themselves within a cycle. A loop belongs to the innermost module that holds all of it.
import type { Span } from "../../source/source-file.js";
import type { Module, Signal } from "../module.js";
import type { Node } from "../node.js";
import type { Site } from "../site.js";
import { BitsMap } from "./bits-map.js";
import { contradictionIn } from "./exclusion.js";
import { Hierarchy, type Bits } from "./hierarchy.js";
import { isLatched } from "./latches.js";
import { driverOf, writesOf } from "./sources.js";
import { summaryOf, type Summary } from "./summary.js";

/** One bit on a loop, and the statement or connection that gives it its value. */
export interface Hop {
  site: Site;
  signal: Signal;
  bit: number;
  span: Span;
  /** It only takes over the value of the hop before it. */
  isCopy: boolean;
}

/** In the direction of the data. */
export type Loop = Hop[];

interface Vertex extends Bits {
  edges: { to: Vertex; gate?: Bits; level?: boolean }[];
  low: number;
  /** Set if it lies on a cycle. */
  component?: Vertex[];
}

/** How many sets of exclusive selects are tried for one tangle. A loop that shows under none of them is no finding. */
const MOST_CASES = 64;

const found = new WeakMap<Module, Loop[]>();

export function loopsIn(module: Module): Loop[] {
  let loops = found.get(module);
  if (loops) return loops;
  const summary = summaryOf(module, "cycle");
  for (const signal of module.signals) if (signal.drivers.length > 0) summary.explore(signal);
  // Parents ask the summary too, so neither the number nor the order of its tangles may show in the result.
  const tangled = summary.tangles.flat();
  loops = tangled.length > 0 ? new LoopSearch(new Hierarchy(module, "cycle"), tangled).loops() : [];
  loops = loops.filter((loop) => !loop.some(isOnLoopOfChild));
  found.set(module, loops);
  return loops;
}

/** A way round that shares a signal with a child's own loop is likely to go when that one is mended. */
function isOnLoopOfChild({ site, signal }: Hop): boolean {
  return site.above !== undefined && loopsIn(site.module).some((loop) => loop.some((hop) => hop.signal === signal));
}

class LoopSearch {
  private readonly vertices = new BitsMap<Vertex>();
  private readonly open: Vertex[] = [];
  private readonly tangled: Set<Node>;

  constructor(
    private readonly hierarchy: Hierarchy,
    tangled: Summary["tangles"][number],
  ) {
    this.tangled = new Set(tangled.map(({ node }) => node));
  }

  loops(): Loop[] {
    const site = this.hierarchy.top;
    const loops: Loop[] = [];
    const done = new Set<Vertex[]>();
    const shown = new Set<Signal>();
    for (const signal of site.module.signals.filter(({ node }) => this.tangled.has(node)))
      for (let offset = 0; offset < signal.type.width && !shown.has(signal); offset++) {
        const start = this.visit({ site, node: signal.node, offset, width: 1 });
        if (!start.component || done.has(start.component)) continue;
        const cycle = this.openCycle(start, new Set(), { cases: MOST_CASES });
        if (!cycle) continue;
        done.add(start.component);
        loops.push(hopsOf(cycle));
        for (const { node, site: at } of cycle) if (node.op === "wire" && at === site) shown.add(node.ref);
      }
    return loops;
  }

  /** Builds the graph of single bits, and finds its components (Tarjan). */
  private visit(bits: Bits): Vertex {
    const known = this.vertices.get(bits);
    if (known) return known;
    const place = this.open.length;
    const vertex = this.vertices.set(bits, { ...bits, edges: [], low: place });
    this.open.push(vertex);
    const step = (source: Bits, gate?: Bits, level?: boolean): void =>
      void vertex.edges.push({ to: this.visit(source), gate, level });
    const { site, node, offset, width } = bits;
    const half = width >> 1;
    const isOffLoop = !site.above && (node.op === "wire" || node.op === "inner") && !this.tangled.has(node);
    if (!isOffLoop && half > 0) {
      step({ site, node, offset, width: half });
      step({ site, node, offset: offset + half, width: width - half });
    } else if (!isOffLoop && !(node.op === "wire" && isLatched(node.ref, offset))) this.hierarchy.stepBack(bits, step);
    vertex.low = vertex.edges.reduce((least, { to }) => Math.min(least, to.low), Infinity);
    if (vertex.low === Infinity) this.open.pop();
    else if (vertex.low === place) {
      const component = this.open.splice(place);
      for (const member of component) [member.low, member.component] = [Infinity, component];
    }
    return vertex;
  }

  /** A cycle whose gates can all be open at once. Where they cannot, each of those at odds is shut in turn. */
  private openCycle(start: Vertex, shut: Set<Node>, budget: { cases: number }): Vertex[] | undefined {
    const path = budget.cases-- > 0 ? this.shortestCycle(start, shut) : undefined;
    if (!path) return undefined;
    const conditions = new Set(path.flatMap(({ condition }) => condition ?? []));
    const atOdds = contradictionIn([...conditions], this.hierarchy.logic);
    if (!atOdds) return path.map(({ vertex }) => vertex);
    for (const condition of atOdds) {
      const cycle = this.openCycle(start, new Set(shut).add(condition), budget);
      if (cycle) return cycle;
    }
    return undefined;
  }

  /** In the direction of the data, ending at `start`. */
  private shortestCycle(start: Vertex, shut: Set<Node>): { vertex: Vertex; condition?: Node }[] | undefined {
    const readers = new Map<Vertex, { vertex: Vertex; condition?: Node }>();
    const queue = [start];
    for (const vertex of queue) {
      for (const edge of vertex.edges) {
        if (edge.to.component !== start.component || readers.has(edge.to)) continue;
        const condition = this.conditionOf(edge);
        if (condition && shut.has(condition)) continue;
        readers.set(edge.to, { vertex, condition });
        queue.push(edge.to);
      }
      if (readers.has(start)) break;
    }
    const path = [];
    for (let next = readers.get(start); next; next = next.vertex === start ? undefined : readers.get(next.vertex))
      path.push(next);
    return path.length > 0 ? path : undefined;
  }

  /** A gate that lies on the loop itself has no settled value, and so shuts nothing. */
  private conditionOf({ to, gate, level }: Vertex["edges"][number]): Node | undefined {
    if (!gate || this.vertices.get(gate)?.component === to.component) return undefined;
    const value = this.hierarchy.valueOf(gate);
    return level ? value : this.hierarchy.logic.not(value);
  }
}

function hopsOf(cycle: readonly Vertex[]): Loop {
  const hops: Hop[] = [];
  let isCopy = true;
  for (const { site, node, offset: bit, width } of cycle) {
    if (width > 1) continue;
    const signal = node.op === "write" ? node.ref.signal : node.op === "wire" ? node.ref : undefined;
    if (!signal) {
      isCopy &&= ["slice", "concat", "inner", "lend"].includes(node.op);
      continue;
    }
    const last = hops.at(-1);
    // A wire adds to the write before it only which bit that was.
    if (node.op === "wire" && last?.signal === signal && last.site === site && last.bit < 0) last.bit = bit;
    else if (node.op === "write") hops.push({ site, signal, bit: -1, span: node.ref.span, isCopy });
    else {
      const driver = driverOf(signal, bit);
      // A loop that enters by a condition passes no write: the last one is the likeliest to stand under it.
      const span = (driver && writesOf(signal, driver, bit).at(-1)) ?? site.above?.instance.span ?? signal.span;
      hops.push({ site, signal, bit, span, isCopy });
    }
    isCopy = true;
  }
  return hops;
}
