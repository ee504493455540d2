// The accesses to an array that can happen after reset, each to one element, as linked conditions and indices.
import { clocksBehind, isNamedAs } from "../contract/clocking.js";
import { Probe } from "../contract/probe.js";
import { bitsFor } from "../netlist/arithmetic.js";
import type { ArrayVariable, Process, Reference, Subscript } from "../netlist/arrays.js";
import { lengthOf, type ArrayType } from "../netlist/data-type.js";
import { HIGH, isZero, LOW } from "../netlist/logic.js";
import type { Gap } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import type { Harness } from "../harness/harness.js";
import { once } from "../util/once.js";
import { ValueUses } from "./value-uses.js";

export interface Access {
  reference: Reference;
  /** It happens in this step, and its element exists. */
  active: Node;
  /** What the source asks for it to happen: all of these hold while it is active. */
  conditions: ReadonlySet<Node>;
  /** For each dimension, the index plus `biasOf` that dimension. */
  indices: Node[];
  /** Names the input behind its clock. An access outside a clocked block has none. */
  clock?: string;
}

export interface Accesses {
  /** In the order of the source. */
  all: Access[];
  /** Set if some are left out. */
  gap?: Gap;
}

/** They are compared in pairs. */
const MOST_ACCESSES = 1024;

/** Keeps the indices of a dimension from being negative. */
export function biasOf({ left, right }: ArrayType): number {
  return Math.max(0, -left, -right);
}

export function highestOf(dimension: ArrayType): number {
  return Math.max(dimension.left, dimension.right) + biasOf(dimension);
}

/** Whether two accesses count their cycles alike. */
export function shareClock(a: Access, b: Access): boolean {
  return a.clock === b.clock || a.clock === undefined || b.clock === undefined;
}

const finders = new WeakMap<Harness, Finder>();

export function accessesTo(array: ArrayVariable, harness: Harness): Accesses {
  let finder = finders.get(harness);
  if (!finder) finders.set(harness, (finder = new Finder(harness)));
  return finder.accessesTo(array);
}

class Finder {
  private readonly found = new Map<ArrayVariable, Accesses>();
  private readonly released = new Map<Node, Node>([[RESETTING, LOW]]);
  private readonly uses = once(() => new ValueUses(this.harness.top.site, this.harness.linker));
  private readonly probe = once(() => new Probe(this.harness.module));

  constructor(private readonly harness: Harness) {}

  accessesTo(array: ArrayVariable): Accesses {
    let found = this.found.get(array);
    if (found) return found;
    found = { all: [] };
    for (const access of this.each(array)) {
      if (found.all.length === MOST_ACCESSES) {
        found.gap = { cause: `\`${array.name}\` has more than ${MOST_ACCESSES} accesses`, span: array.span };
        break;
      }
      found.all.push(access);
    }
    found.all.sort((a, b) => a.reference.span.start - b.reference.span.start);
    this.found.set(array, found);
    return found;
  }

  private *each({ references, dimensions }: ArrayVariable): Generator<Access> {
    const { logic } = this.harness;
    const holds = this.holdsAmong(references);
    for (const reference of references) {
      if (isResetValue(reference) || isWiring(reference)) continue;
      let asked = logic.and(this.guardOf(reference), holds.get(reference) ?? HIGH);
      if (reference.kind === "read" && !isZero(asked))
        asked = logic.and(asked, this.afterReset(this.uses().of(reference.value)));
      if (isZero(asked)) continue;
      const conditions = new Set([asked]);
      for (const part of conditions) if (part.op === "and") for (const arg of part.args) conditions.add(arg);
      const happens = logic.and(asked, this.tickOf(reference.process));
      const clock = this.clockOf(reference.process);
      for (const indices of this.elementsOf(reference.subscripts, dimensions)) {
        const active = logic.all(happens, ...indices.map((index, at) => this.exists(index, dimensions[at])));
        if (!isZero(active)) yield { reference, active, conditions, indices, clock };
      }
    }
  }

  private guardOf({ kind, guard, value, process }: Reference): Node {
    const { logic, linker, top } = this.harness;
    const low = this.link(guard);
    // A latch may be open only while its clock is high.
    const open = isZero(low) && !process.clock ? this.afterReset(linker.link(top.site, guard, 0, 1, "high")) : low;
    // What stands in for a statement that is not modelled may write more than that statement does.
    return kind === "write" && value.op === "opaque" ? logic.and(open, leaf("opaque", 1, value.ref)) : open;
  }

  /** `m[a] <= en ? d : m[a]` only spells out that a word stays. Gives what is left of both references. */
  private holdsAmong(references: readonly Reference[]): Map<Reference, Node> {
    const { logic } = this.harness;
    const reads = new Map(references.filter(({ kind }) => kind === "read").map((read) => [read.value, read]));
    const left = new Map<Reference, Node>();
    for (const write of references) {
      const changes = (value: Node): Node => {
        const read = reads.get(value);
        if (read?.process === write.process && read.guard === write.guard && this.isSamePlace(read, write)) {
          left.set(read, LOW);
          return LOW;
        }
        if (value.op !== "mux" || read || seen.has(value)) return HIGH;
        seen.add(value);
        const [then, otherwise] = [changes(value.args[1]), changes(value.args[2])];
        return then === otherwise ? then : logic.mux(this.link(value.args[0]), then, otherwise);
      };
      const seen = new Set<Node>();
      if (write.kind === "write") left.set(write, changes(write.value));
    }
    return left;
  }

  private isSamePlace(a: Reference, b: Reference): boolean {
    const place = ({ subscripts, offset }: Reference): string =>
      [offset, ...subscripts.flatMap(({ node, delta, count }) => [this.link(node).id, delta, count])].join();
    return place(a) === place(b);
  }

  private *elementsOf(subscripts: readonly Subscript[], dimensions: readonly ArrayType[]): Generator<Node[]> {
    if (dimensions.length === 0) {
      yield [];
      return;
    }
    const { logic } = this.harness;
    const [dimension, ...inner] = dimensions;
    const lowest = Math.min(dimension.left, dimension.right);
    const whole: Subscript = { node: LOW, signed: false, delta: lowest, count: lengthOf(dimension) };
    const { node, signed, delta, count } = subscripts.at(0) ?? whole;
    const linked = this.link(node);
    for (let step = 0; step < count; step++) {
      const shift = delta + step + biasOf(dimension);
      const width = Math.max(linked.width, 32);
      const index = logic.add(logic.resize(linked, width, signed), logic.constant(width, shift));
      for (const rest of this.elementsOf(subscripts.slice(1), inner)) yield [index, ...rest];
    }
  }

  private exists(index: Node, dimension: ArrayType): Node {
    const { logic } = this.harness;
    const end = highestOf(dimension) + 1;
    const bits = bitsFor(end + 1);
    const below = (bound: number): Node => logic.less(logic.slice(index, 0, bits), logic.constant(bits, bound));
    const isSmall = logic.is(logic.slice(index, bits, index.width - bits), 0);
    return logic.all(isSmall, below(end), logic.not(below(end - lengthOf(dimension))));
  }

  /** Either edge of a clock belongs to its cycle. */
  private tickOf({ clock }: Process): Node {
    const { logic, linker, top } = this.harness;
    if (!clock) return HIGH;
    const rises = linker.ticks(top.site, clock);
    return isZero(rises) ? linker.ticks(top.site, logic.not(clock)) : rises;
  }

  private clockOf({ clock }: Process): string | undefined {
    if (!clock || this.harness.contract.clocks.length < 2) return undefined;
    const inputs = clocksBehind(this.probe(), this.probe().top, clock);
    return inputs.map(({ port, offset }) => `${port.name}[${offset}]`).join();
  }

  private link(node: Node): Node {
    return this.afterReset(this.harness.linker.link(this.harness.top.site, node));
  }

  /** Folding the reset away drops a loop that clears the array, however long, before anything is compared. */
  private afterReset(node: Node): Node {
    let result = this.released.get(node);
    if (!result) this.released.set(node, (result = this.harness.logic.rebuild(node, (arg) => this.afterReset(arg))));
    return result;
  }
}

/** It gives a fixed element its value for good, as in a table that is built with `assign`. */
function isWiring({ kind, process, guard, subscripts }: Reference): boolean {
  return kind === "write" && !process.clock && guard === HIGH && subscripts.every(({ node }) => node.op === "const");
}

/** A constant for a fixed element under a reset, which may be one that the module makes itself. */
function isResetValue({ kind, guard, value, subscripts }: Reference): boolean {
  const level = guard.op === "not" ? guard.args[0] : guard;
  const isFixed = value.op === "const" && subscripts.every(({ node }) => node.op === "const");
  return kind === "write" && isFixed && level.op === "wire" && isNamedAs("reset", level.ref);
}
