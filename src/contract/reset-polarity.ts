// Tells at which level a reset is active: the one that forces state to constants, which it leaves once that is released.
import type { Flop, Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Site } from "../netlist/site.js";
import type { PortBits, Reset, ResetDomain, Term } from "./model.js";
import { isNamedActiveLow, isNamedAs } from "./role-names.js";
import { knownBitsOf, TernarySimulation, type Stimulus } from "./ternary.js";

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

function decided(level: Level, evidence: Polarity["evidence"]): Polarity {
  return { activeLow: level === "low", evidence };
}

function namedLevelOf({ port }: PortBits): Level {
  return isNamedActiveLow(port) ? "low" : "high";
}

/** One for each bit. */
export function polaritiesOf(module: Module, bits: readonly PortBits[], outputs: HandshakeOutputs): Polarity[] {
  const top = new Site(module);
  const plain = bits.map((bit) => plainPolarityOf(top, bit));
  // Under an unknown reset, a register that only passes another one on would seem to be forced by its release.
  const released = bits.flatMap((bit, at) => (plain[at] ? { ...bit, activeLow: plain[at].activeLow } : []));
  return bits.map((bit, at) => plain[at] ?? weighedPolarityOf(top, bit, released, outputs));
}

/** Nearly every reset acts within a cycle, and as its name says. */
function plainPolarityOf(top: Site, bit: PortBits): Polarity | undefined {
  const named = namedLevelOf(bit);
  const trial = new Trial(bit, [], 1);
  const own = flopsIn([top]);
  if (trial.confirms(named, own)) return decided(named, "flops");
  const isPassedOn = !trial.affects(own) && trial.confirms(named, flopsIn(sitesBelow(top)));
  return isPassedOn ? decided(named, "children") : undefined;
}

function weighedPolarityOf(top: Site, bit: PortBits, released: readonly Reset[], outputs: HandshakeOutputs): Polarity {
  const named = namedLevelOf(bit);
  const [atOnce, settled] = [1, SETTLING_CYCLES].map((cycles) => new Trial(bit, released, cycles));
  const votesIn = (sites: Iterable<Site>): Votes => {
    const flops = flopsIn(sites);
    const votes = settled.votesOf(flops);
    // A synchroniser settles at both levels.
    return winnerOf(votes) ? votes : atOnce.votesOf(flops);
  };
  const votes = votesIn([top]);
  const byFlops = winnerOf(votes);
  // A child that is given the wrong polarity may be what drives the handshake.
  if (byFlops === named && votes[opposite(named)] === 0) return decided(named, "flops");
  const handshakes = handshakeVotesOf(top, bit, released, outputs);
  const byHandshakes = winnerOf(handshakes.afterRelease);
  if (byHandshakes && byHandshakes !== byFlops) return decided(byHandshakes, "handshakes");
  if (byFlops) return decided(byFlops, "flops");
  const byChildren = winnerOf(votesIn(sitesBelow(top)));
  if (byChildren) return decided(byChildren, "children");
  // This is weak, since a module may also stand still for never having been reset.
  const byWaiting = winnerOf(handshakes.whileHeld);
  return byWaiting ? decided(byWaiting, "handshakes") : decided(named, "name");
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
    released: readonly Reset[],
    private readonly cycles: number,
  ) {
    const [high, low] = LEVELS.map((level) => new TernarySimulation({ ...pulseOf(bit, level, cycles), released }));
    this.runs = { high, low };
  }

  affects(flops: readonly PlacedFlop[]): boolean {
    return this.anyOf(flops, ([site, flop]) => {
      const [high, low] = LEVELS.map((level) => this.runs[level].stateOf(site, flop, this.cycles));
      return high.ones !== low.ones || high.zeros !== low.zeros;
    });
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
    // A copy of a reset that logic can mask is forced by the release.
    if (!bits || isNamedAs("reset", flop.signal)) return false;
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

/**
 * Each level is held from power-up on, and then released. An output speaks for the level after which it is livelier than
 * after the other, and failing that, for the level at which it stands stiller.
 */
function handshakeVotesOf(
  top: Site,
  bit: PortBits,
  released: readonly Reset[],
  { valids, readies }: HandshakeOutputs,
): Record<"afterRelease" | "whileHeld", Votes> {
  const runs = LEVELS.map(
    (level) => new TernarySimulation({ ...pulseOf(bit, level, SETTLING_CYCLES), released, isPowerUp: true }),
  );
  const votes = { afterRelease: { high: 0, low: 0 }, whileHeld: { high: 0, low: 0 } };
  for (const term of [...valids, ...readies]) {
    if (runs[0].work + runs[1].work > MOST_WORK) break;
    const livelinessBefore = (cycle: number): number[] =>
      runs.map((run) => {
        // Two cycles, since an output that toggles is known in each.
        const values = [1, 2].map((earlier) => run.valueOf(top, term.node, cycle - earlier));
        if (values.every(({ zeros }) => zeros)) return 0;
        // A ready may well be high in reset.
        return values.every(({ ones }) => ones) ? Number(valids.includes(term)) : 2;
      });
    const [afterHigh, afterLow] = livelinessBefore(3 * SETTLING_CYCLES);
    const [atHigh, atLow] = livelinessBefore(SETTLING_CYCLES);
    if (afterHigh !== afterLow) votes.afterRelease[afterHigh > afterLow ? "high" : "low"]++;
    else if (atHigh !== atLow) votes.whileHeld[atHigh < atLow ? "high" : "low"]++;
  }
  return votes;
}

function pulseOf(bit: PortBits, level: Level, cycles: number): Pick<Stimulus, "bit" | "levelIn"> {
  return { bit, levelIn: (cycle): boolean => cycle < cycles === (level === "high") };
}
