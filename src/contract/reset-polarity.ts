// Tells at which level a reset is active: the one that forces state to constants, which it leaves once that is released.
import type { Flop, Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Site } from "../netlist/site.js";
import type { PortBits, ResetDomain, Term } from "./model.js";
import { knownBitsOf, TernarySimulation } from "./ternary.js";

export type Polarity = Pick<ResetDomain, "activeLow" | "evidence">;

/** The module's own valids and readies. */
export interface HandshakeOutputs {
  valids: Term[];
  readies: Term[];
}

/** How many witnesses speak for each level. */
interface Votes {
  high: number;
  low: number;
}

type Level = keyof Votes;
type PlacedFlop = [Site, Flop];

const LEVELS = ["high", "low"] as const;
/** Enough for a reset to pass a synchroniser or a short stretcher, either way. */
const SETTLING_CYCLES = 12;
/** No further witness is heard once a simulation has evaluated this many nodes. */
const MOST_WORK = 30_000;
const MOST_FLOPS = 200;

const opposite = (level: Level): Level => (level === "high" ? "low" : "high");

function winnerOf({ high, low }: Votes): Level | undefined {
  return high === low ? undefined : high > low ? "high" : "low";
}

export function polarityOf(module: Module, bit: PortBits, outputs: HandshakeOutputs, isNamedLow: boolean): Polarity {
  const top = new Site(module);
  const named: Level = isNamedLow ? "low" : "high";
  const decided = (level: Level, evidence: Polarity["evidence"]): Polarity => ({
    activeLow: level === "low",
    evidence,
  });
  const own = (): PlacedFlop[] => flopsIn([top]);
  const children = (): PlacedFlop[] => flopsIn(sitesBelow(top));

  // Nearly every reset acts within a cycle, and as its name says.
  const atOnce = new Trial(bit, 1);
  if (atOnce.confirms(named, own())) return decided(named, "flops");
  if (module.flops.length === 0 && atOnce.confirms(named, children())) return decided(named, "children");

  const settled = new Trial(bit, SETTLING_CYCLES);
  const votesOf = (flops: PlacedFlop[]): Votes => {
    const votes = settled.votesOf(flops);
    // A synchroniser settles at both levels.
    return winnerOf(votes) ? votes : atOnce.votesOf(flops);
  };
  const votes = votesOf(own());
  const byFlops = winnerOf(votes);
  const byHandshakes = winnerOf(frozenHandshakes(top, bit, outputs));
  // A child that is given the wrong polarity may be what drives the handshake.
  if (byFlops && (!byHandshakes || byHandshakes === byFlops || (byFlops === named && votes[byHandshakes] === 0)))
    return decided(byFlops, "flops");
  if (byHandshakes) return decided(byHandshakes, "handshakes");
  const byChildren = winnerOf(votesOf(children()));
  return byChildren ? decided(byChildren, "children") : decided(named, "name");
}

/** The nearest first. */
function* sitesBelow(top: Site): Generator<Site> {
  const sites = [top];
  for (const site of sites) {
    if (site !== top) yield site;
    for (const instance of site.module.instances) sites.push(site.child(instance));
  }
}

function flopsIn(sites: Iterable<Site>): PlacedFlop[] {
  const flops: PlacedFlop[] = [];
  for (const site of sites)
    for (const flop of site.module.flops) if (flops.push([site, flop]) === MOST_FLOPS) return flops;
  return flops;
}

/** From unknown state, each level is held for some cycles, and then released for as many. */
class Trial {
  private readonly runs: Record<Level, TernarySimulation>;

  constructor(
    bit: PortBits,
    private readonly cycles: number,
  ) {
    this.runs = {
      high: new TernarySimulation({ bit, levelIn: (cycle): boolean => cycle < cycles }),
      low: new TernarySimulation({ bit, levelIn: (cycle): boolean => cycle >= cycles }),
    };
  }

  /** Some flop is reset by this level, and the other forces none. */
  confirms(level: Level, flops: readonly PlacedFlop[]): boolean {
    const isForcedOtherwise = this.anyOf(flops, (flop) => this.forcedBits(opposite(level), flop) !== 0n);
    return !isForcedOtherwise && flops.some((flop) => this.isReset(level, flop));
  }

  votesOf(flops: readonly PlacedFlop[]): Votes {
    const votes = { high: 0, low: 0 };
    this.anyOf(flops, (flop) => {
      for (const level of LEVELS) if (this.isReset(level, flop)) votes[level]++;
      return false;
    });
    return votes;
  }

  private anyOf(flops: readonly PlacedFlop[], test: (flop: PlacedFlop) => boolean): boolean {
    const work = (): number => this.runs.high.work + this.runs.low.work;
    const limit = work() + MOST_WORK;
    return flops.some((flop) => work() < limit && test(flop));
  }

  /** Those that this level decides, and the other does not. */
  private forcedBits(level: Level, [site, flop]: PlacedFlop): bigint {
    const knownAt = (held: Level): bigint => knownBitsOf(this.runs[held].stateOf(site, flop, this.cycles));
    const known = knownAt(level);
    return known && known & ~knownAt(opposite(level));
  }

  /** A start-up flag is forced too, but away from its initial value, or to a value that it never leaves. */
  private isReset(level: Level, [site, flop]: PlacedFlop): boolean {
    const { cycles } = this;
    const run = this.runs[level];
    const isActive = (held: Level, active: Node): boolean =>
      this.runs[held].valueOf(site, active, cycles - 1).ones !== 0n;
    if (flop.resets.some(({ active }) => isActive(level, active) && !isActive(opposite(level), active))) return true;
    const bits = this.forcedBits(level, [site, flop]);
    if (!bits) return false;
    const { ones, zeros } = run.stateOf(site, flop, cycles);
    const initial = run.initialOf(site, flop);
    if (bits & ((ones & initial.zeros) | (zeros & initial.ones))) return false;
    for (let cycle = cycles + 1; cycle <= 2 * cycles; cycle++) {
      const later = run.stateOf(site, flop, cycle);
      if (bits & ~((ones & later.ones) | (zeros & later.zeros))) return true;
    }
    return false;
  }
}

/** For each level, the outputs that stand still while it is held from power-up on, and come to life at the other. */
function frozenHandshakes(top: Site, bit: PortBits, { valids, readies }: HandshakeOutputs): Votes {
  const runs = LEVELS.map(
    (level) => new TernarySimulation({ bit, levelIn: (): boolean => level === "high", isPowerUp: true }),
  );
  const votes = { high: 0, low: 0 };
  for (const term of [...valids, ...readies]) {
    if (runs[0].work + runs[1].work > MOST_WORK) break;
    const [high, low] = runs.map((run) => {
      // Two cycles, since an output that toggles is known in each.
      const values = [0, 1].map((later) => run.valueOf(top, term.node, 2 * SETTLING_CYCLES + later));
      if (values.every(({ zeros }) => zeros)) return 0;
      // A ready may well be high in reset.
      return values.every(({ ones }) => ones) ? Number(valids.includes(term)) : 2;
    });
    if (high !== low) votes[high < low ? "high" : "low"]++;
  }
  return votes;
}
