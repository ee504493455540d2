import { LATCH_FREE, LATCH_ONE } from "../aig.js";
import { mix, withRoom } from "../arrays.js";
import { passWork, type Meter } from "../budget.js";
import { Simulator, type TransitionSystem, type Counterexample } from "../transition-system.js";
import type { Decided, Engine, Turn } from "./engine.js";

const MOST_INPUTS = 10;
const MOST_FREE_LATCHES = 12;
/** The lanes in which each of the first five inputs is 1, so that the lanes count through their combinations. */
const COUNTING_LANES = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];
const NO_PARENT = -1;

/**
 * Breadth-first search of the reachable states. Counters that track each other, like a FIFO's pointers and its level,
 * have few states but no short invariant, and defeat IC3 at four bits.
 */
export class StateSearch implements Engine {
  static readonly findsShortest = true;
  private readonly simulator: Simulator;
  private readonly wordsPerState: number;
  /** The states in the order found, one bit a latch, followed by a candidate. */
  private words = new Int32Array(0);
  private count = 0;
  /** By state: the state before it, and the inputs that led from there, one bit each. */
  private parents = new Int32Array(0);
  private moves = new Int32Array(0);
  /** Open addressing over state numbers plus one, at most half full. */
  private table = new Int32Array(64);
  /** The next state and inputs to expand. */
  private state = 0;
  private move = 0;

  static suits({ inputs, latches, left }: TransitionSystem): boolean {
    const free = latches.filter((latch) => left[latch] === LATCH_FREE);
    return inputs.length <= MOST_INPUTS && free.length <= MOST_FREE_LATCHES;
  }

  constructor(
    private readonly system: TransitionSystem,
    private readonly meter: Meter,
  ) {
    this.simulator = new Simulator(system);
    this.wordsPerState = 1 + (system.latches.length >> 5);
    const tags = system.latches.map((latch) => system.left[latch]);
    const initialCount = 1 << tags.filter((tag) => tag === LATCH_FREE).length;
    for (let choice = 0; choice < initialCount; choice++) {
      const at = this.newCandidate();
      let free = 0;
      tags.forEach((tag, i) => {
        if (tag === LATCH_ONE || (tag === LATCH_FREE && (choice >> free++) & 1)) this.words[at + (i >> 5)] |= 1 << i;
      });
      this.keepIfNew(NO_PARENT, 0);
    }
  }

  get safeCycles(): number {
    return this.pathTo(this.state).length - 1;
  }

  run({ limit }: Turn): Decided | undefined {
    const { system, simulator } = this;
    const inputCount = system.inputs.length;
    // A state takes 2 ** laneBits lanes, and several passes if it has more moves than that.
    const laneBits = Math.min(inputCount, COUNTING_LANES.length);
    const laneMask = (1 << laneBits) - 1;
    while (this.state < this.count) {
      if (this.meter.spent > limit) return undefined;
      const states = Math.min(32 >> laneBits, this.count - this.state);
      let lanes = this.load(states, laneBits);
      simulator.evaluate();
      this.meter.spent += 2 + passWork(system.size + states * system.latches.length);
      for (const lit of system.constraints) lanes &= simulator.lanes(lit);
      const hits = lanes & simulator.lanes(system.bad[0]);
      if (hits !== 0) {
        const lane = lowestLane(hits);
        const counterexample = this.counterexample(this.state + (lane >> laneBits), this.move + (lane & laneMask));
        return { verdict: "violated", counterexample };
      }
      simulator.tick();
      while (lanes !== 0) {
        const lane = lowestLane(lanes);
        lanes &= ~this.readCandidate(lane);
        this.keepIfNew(this.state + (lane >> laneBits), this.move + (lane & laneMask));
      }
      this.move = (this.move + (1 << laneBits)) % (1 << inputCount);
      if (this.move === 0) this.state += states;
    }
    return { verdict: "proved", invariant: [] };
  }

  /** Spreads the next states and their moves over the lanes, and returns the lanes used. */
  private load(states: number, laneBits: number): number {
    const { inputs, latches } = this.system;
    const { values } = this.simulator;
    inputs.forEach((input, i) => (values[input] = i < laneBits ? COUNTING_LANES[i] : -((this.move >> i) & 1)));
    for (let i = 0; i < latches.length; i++) values[latches[i]] = 0;
    let used = 0;
    for (let offset = 0; offset < states; offset++) {
      const lanes = (-1 >>> (32 - (1 << laneBits))) << (offset << laneBits);
      for (let i = 0; i < latches.length; i++) values[latches[i]] |= lanes & -this.bit(this.state + offset, i);
      used |= lanes;
    }
    return used;
  }

  /** Makes the state in `lane` the candidate, and returns all the lanes that hold it. */
  private readCandidate(lane: number): number {
    const { latches } = this.system;
    const { values } = this.simulator;
    const at = this.newCandidate();
    let same = -1;
    for (let i = 0; i < latches.length; i++) {
      const bit = (values[latches[i]] >> lane) & 1;
      this.words[at + (i >> 5)] |= bit << i;
      same &= ~(values[latches[i]] ^ -bit);
    }
    return same;
  }

  private newCandidate(): number {
    const at = this.count * this.wordsPerState;
    this.words = withRoom(this.words, at + this.wordsPerState);
    for (let i = 0; i < this.wordsPerState; i++) this.words[at + i] = 0;
    return at;
  }

  private keepIfNew(parent: number, move: number): void {
    this.meter.spent += 2 + passWork(this.system.latches.length);
    const slot = this.slotOf(this.count);
    if (this.table[slot] !== 0) return;
    this.parents = withRoom(this.parents, this.count + 1);
    this.moves = withRoom(this.moves, this.count + 1);
    this.parents[this.count] = parent;
    this.moves[this.count] = move;
    this.table[slot] = ++this.count;
    if (2 * this.count < this.table.length) return;
    this.table = new Int32Array(4 * this.table.length);
    for (let state = 0; state < this.count; state++) this.table[this.slotOf(state)] = state + 1;
    this.meter.spent += this.count;
  }

  private slotOf(state: number): number {
    const { words, wordsPerState, table } = this;
    const at = state * wordsPerState;
    let hash = 0;
    for (let i = 0; i < wordsPerState; i++) hash = mix(hash, words[at + i]);
    for (let slot = mix(hash, 0) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      if (table[slot] === 0) return slot;
      const other = (table[slot] - 1) * wordsPerState;
      let equal = 0;
      while (equal < wordsPerState && words[other + equal] === words[at + equal]) equal++;
      if (equal === wordsPerState) return slot;
    }
  }

  private bit(state: number, latchIndex: number): number {
    return (this.words[state * this.wordsPerState + (latchIndex >> 5)] >> latchIndex) & 1;
  }

  private pathTo(state: number): number[] {
    const path: number[] = [];
    for (let step = state; step !== NO_PARENT; step = this.parents[step]) path.push(step);
    return path.reverse();
  }

  private counterexample(state: number, lastMove: number): Counterexample {
    const { inputs, latches, left } = this.system;
    const [start, ...later] = this.pathTo(state);
    const moves = [...later.map((step) => this.moves[step]), lastMove];
    const counterexample = moves.map((move) => inputs.filter((_, i) => (move >> i) & 1));
    counterexample[0].push(...latches.filter((latch, i) => left[latch] === LATCH_FREE && this.bit(start, i) === 1));
    return counterexample;
  }
}

function lowestLane(lanes: number): number {
  return 31 - Math.clz32(lanes & -lanes);
}
