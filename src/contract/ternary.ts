// Three-valued simulation of a hierarchy in which a few input bits are driven and all others are unknown. It works back
// from what is asked for, on the modules' own graphs, so nothing is linked. All clocks tick in every cycle.
import { bitsOf, compute, mask } from "../netlist/arithmetic.js";
import type { Driver, Flop, Signal } from "../netlist/module.js";
import { isOperator, type Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import type { PortBits, Reset } from "./model.js";

/** A bit that is in neither mask is unknown. */
export interface Ternary {
  ones: bigint;
  zeros: bigint;
}

export interface Stimulus {
  bit: PortBits;
  levelIn(cycle: number): boolean;
  /** Other resets, which stay off. */
  released: readonly Reset[];
  /** Flops start at their initial values, or at zero. Otherwise they start unknown. */
  isPowerUp?: boolean;
}

const UNKNOWN: Ternary = { ones: 0n, zeros: 0n };
/** Logic beyond this depth is unknown, which spares the stack. */
const DEEPEST = 1200;

export function knownBitsOf({ ones, zeros }: Ternary): bigint {
  return ones | zeros;
}

function exactly(value: bigint, width: number): Ternary {
  return { ones: value, zeros: value ^ mask(width) };
}

function withPart(whole: Ternary, part: Ternary, offset: number): Ternary {
  if (part === UNKNOWN) return whole;
  return { ones: whole.ones | (part.ones << BigInt(offset)), zeros: whole.zeros | (part.zeros << BigInt(offset)) };
}

function sliceOf(whole: Ternary, offset: number, width: number): Ternary {
  if (whole === UNKNOWN) return whole;
  return { ones: bitsOf(whole.ones, offset, width), zeros: bitsOf(whole.zeros, offset, width) };
}

function choose(select: Ternary, then: () => Ternary, otherwise: () => Ternary): Ternary {
  if (select.ones) return then();
  if (select.zeros) return otherwise();
  const a = then();
  if (!knownBitsOf(a)) return UNKNOWN;
  const b = otherwise();
  return { ones: a.ones & b.ones, zeros: a.zeros & b.zeros };
}

export class TernarySimulation {
  /** The nodes evaluated so far. */
  work = 0;
  private depth = 0;
  private readonly cycles: Map<Site, Map<Node | Flop, Ternary>>[] = [];

  constructor(private readonly stimulus: Stimulus) {}

  /** An asynchronous reset is taken to act at the clock edge. */
  stateOf(site: Site, flop: Flop, cycle: number): Ternary {
    if (cycle === 0) return this.stimulus.isPowerUp ? this.atPowerUp(site, flop) : UNKNOWN;
    const memo = this.memoOf(site, cycle);
    let state = memo.get(flop);
    if (!state) memo.set(flop, (state = this.nextOf(site, flop, cycle - 1)));
    return state;
  }

  /** The bits that the source gives a value at power-up. */
  initialOf(site: Site, { signal, offset, next }: Flop): Ternary {
    return sliceOf(this.driven(site, signal.initial, 0), offset, next.width);
  }

  valueOf(site: Site, node: Node, cycle: number): Ternary {
    if (node.op === "const") return exactly(node.value, node.width);
    const memo = this.memoOf(site, cycle);
    const known = memo.get(node);
    if (known || this.depth >= DEEPEST) return known ?? UNKNOWN;
    // A wire that needs itself is unknown there.
    if (node.op === "wire") memo.set(node, UNKNOWN);
    this.work++;
    this.depth++;
    const value = this.evaluate(site, node, cycle);
    this.depth--;
    memo.set(node, value);
    return value;
  }

  private evaluate(site: Site, node: Node, cycle: number): Ternary {
    const of = (arg: Node): Ternary => this.valueOf(site, arg, cycle);
    const { args, width } = node;
    switch (node.op) {
      case "wire":
        return this.wire(site, node.ref, cycle);
      case "inner":
        return this.valueOf(site.child(node.ref.instance), node.ref.signal.node, cycle);
      case "flop":
        return this.stateOf(site, node.ref, cycle);
      case "write":
      case "when":
        return of(args[0]);
      case "slice":
        return sliceOf(of(args[0]), node.offset, width);
      case "concat": {
        let end = 0;
        return args.reduce((whole, part) => withPart(whole, of(part), (end += part.width) - part.width), UNKNOWN);
      }
      case "mux":
        return choose(
          of(args[0]),
          () => of(args[1]),
          () => of(args[2]),
        );
      case "not": {
        const { ones, zeros } = of(args[0]);
        return { ones: zeros, zeros: ones };
      }
      case "and":
      case "or": {
        const a = of(args[0]);
        if ((node.op === "and" ? a.zeros : a.ones) === mask(width)) return a;
        const b = of(args[1]);
        return node.op === "and"
          ? { ones: a.ones & b.ones, zeros: a.zeros | b.zeros }
          : { ones: a.ones | b.ones, zeros: a.zeros & b.zeros };
      }
      case "eq": {
        const [a, b] = args.map(of);
        if ((a.ones & b.zeros) | (a.zeros & b.ones)) return exactly(0n, 1);
      }
    }
    if (!isOperator(node) || !args.every((arg) => knownBitsOf(of(arg)) === mask(arg.width))) return UNKNOWN;
    return exactly(
      compute(node.op, width, args, node.offset, (arg) => of(arg).ones),
      width,
    );
  }

  private wire(site: Site, signal: Signal, cycle: number): Ternary {
    if (signal.drivers.length > 0) return this.driven(site, signal.drivers, cycle);
    if (site.above) {
      const connected = site.above.instance.inputs.get(signal);
      return connected ? this.valueOf(site.above.site, connected, cycle) : UNKNOWN;
    }
    const { bit, released } = this.stimulus;
    const driven =
      signal === bit.port ? withPart(UNKNOWN, exactly(BigInt(this.stimulus.levelIn(cycle)), 1), bit.offset) : UNKNOWN;
    return released.reduce(
      (whole, { port, offset, activeLow }) =>
        port === signal ? withPart(whole, exactly(BigInt(activeLow), 1), offset) : whole,
      driven,
    );
  }

  private driven(site: Site, drivers: readonly Driver[], cycle: number): Ternary {
    const { ones, zeros } = drivers.reduce(
      (whole, { value, offset }) => withPart(whole, this.valueOf(site, value, cycle), offset),
      UNKNOWN,
    );
    // Where drivers disagree, nothing is known.
    return ones & zeros ? { ones: ones & ~zeros, zeros: zeros & ~ones } : { ones, zeros };
  }

  private nextOf(site: Site, flop: Flop, cycle: number, from = 0): Ternary {
    const reset = flop.resets.at(from);
    if (!reset) return this.valueOf(site, flop.next, cycle);
    return choose(
      this.valueOf(site, reset.active, cycle),
      () => this.valueOf(site, reset.value, cycle),
      () => this.nextOf(site, flop, cycle, from + 1),
    );
  }

  private atPowerUp(site: Site, flop: Flop): Ternary {
    return exactly(this.initialOf(site, flop).ones, flop.next.width);
  }

  private memoOf(site: Site, cycle: number): Map<Node | Flop, Ternary> {
    const sites = (this.cycles[cycle] ??= new Map<Site, Map<Node | Flop, Ternary>>());
    let memo = sites.get(site);
    if (!memo) sites.set(site, (memo = new Map<Node | Flop, Ternary>()));
    return memo;
  }
}
