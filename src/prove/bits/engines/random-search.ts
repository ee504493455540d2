import { LATCH_FREE, LATCH_ONE } from "../aig.js";
import { passWork, type Meter } from "../budget.js";
import { Simulator, type Circuit, type Counterexample } from "../transition-system.js";
import type { Decided, Engine, Turn } from "./engine.js";

const SHORTEST_RUN = 40;
const LONGEST_RUN = 5120;
const REPAIR_ATTEMPTS = 4;
/** These lanes change their biases during a run, to fill a queue and then drain it; the others never do. */
const FICKLE_LANES = 0xffff;

/** For one input, the lanes in which it is always, mostly, half the time and rarely 1. Elsewhere it stays 0. */
interface Bias {
  always: number;
  mostly: number;
  even: number;
  rarely: number;
}

/** Random simulation in 32 lanes. Lopsided biases reach deep states, such as a full FIFO, that fair coins never do. */
export class RandomSearch implements Engine {
  /** A run that finds nothing shows nothing. */
  readonly safeCycles = 0;
  private readonly simulator: Simulator;
  private readonly biases: Bias[];
  /** The gates that the constraints read within a cycle. */
  private readonly constraintGates: Int32Array;
  /** By variable: the lanes in which it helps to break a constraint. */
  private readonly blame: Int32Array;
  private readonly freeLatches: number[];
  private seed = 0x2545f491;
  private runs = 0;
  private runLength = 0;
  private cycle = 0;
  /** The lanes that have kept the constraints so far in this run. */
  private alive = 0;
  /** The values of the free latches, then those of the inputs in each cycle. */
  private history: number[] = [];

  constructor(
    private readonly system: Circuit,
    private readonly meter: Meter,
  ) {
    this.simulator = new Simulator(system);
    this.biases = system.inputs.map(() => ({ always: 0, mostly: 0, even: 0, rarely: 0 }));
    this.constraintGates = gatesUnderConstraints(system);
    this.blame = new Int32Array(system.size);
    this.freeLatches = system.latches.filter((latch) => system.left[latch] === LATCH_FREE);
  }

  run({ limit }: Turn): Decided | undefined {
    const { system, simulator } = this;
    while (this.meter.spent <= limit) {
      if (this.alive === 0 || this.cycle === this.runLength) this.restart();
      else if (this.cycle % (this.runLength >> 2) === 0) this.drawBiases(FICKLE_LANES);
      this.evaluateCycle();
      if (this.cycle++ === 0) for (const latch of this.freeLatches) this.history.push(simulator.values[latch]);
      for (const input of system.inputs) this.history.push(simulator.values[input]);
      const hits = system.bad.reduce((lanes, lit) => lanes | simulator.lanes(lit), 0) & this.alive;
      if (hits !== 0) return { verdict: "violated", counterexample: this.counterexample(hits & -hits) };
      simulator.tick();
    }
    return undefined;
  }

  /** Those of `latches` that keep their initial values through `prefix` and some random cycles after it. */
  unmoved(latches: readonly number[], prefix: Counterexample, cycles: number): readonly number[] {
    const { system, simulator } = this;
    const isInitial = (latch: number): boolean =>
      ((simulator.values[latch] ^ (system.left[latch] === LATCH_ONE ? -1 : 0)) & this.alive) === 0;
    let unmoved = latches;
    this.restart();
    if (prefix.length > 0) simulator.reset();
    for (; this.cycle < prefix.length + cycles && unmoved.length > 0; this.cycle++) {
      if (this.cycle < prefix.length) simulator.apply(prefix[this.cycle]);
      else this.evaluateCycle();
      simulator.tick();
      unmoved = unmoved.filter(isInitial);
    }
    this.meter.spent += prefix.length * passWork(system.size);
    this.alive = 0;
    return unmoved;
  }

  private evaluateCycle(): void {
    const { system } = this;
    this.drawInputs();
    this.keepConstraints();
    this.simulator.evaluate();
    this.meter.spent += 2 + passWork(system.size + system.latches.length) + (system.inputs.length >> 1);
  }

  private restart(): void {
    // Each doubling of the length is half as frequent, so every length gets the same effort.
    this.runs++;
    this.runLength = Math.min(SHORTEST_RUN * (this.runs & -this.runs), LONGEST_RUN);
    this.cycle = 0;
    this.alive = -1;
    this.history = [];
    this.simulator.reset();
    // Mostly-zero lanes keep frozen addresses and lengths small enough to be reached.
    const sparse = this.random();
    const zero = this.random() & this.random();
    for (const latch of this.freeLatches) {
      this.simulator.values[latch] = this.random() & ~zero & (~sparse | (this.random() & this.random()));
    }
    this.drawBiases(-1);
  }

  private drawBiases(lanes: number): void {
    for (const bias of this.biases) {
      const steady = this.random();
      const high = this.random();
      const fair = this.random();
      bias.always = (bias.always & ~lanes) | (lanes & steady & high);
      bias.even = (bias.even & ~lanes) | (lanes & ~steady & fair);
      bias.mostly = (bias.mostly & ~lanes) | (lanes & ~steady & ~fair & high);
      bias.rarely = (bias.rarely & ~lanes) | (lanes & ~steady & ~fair & ~high);
    }
    this.meter.spent += this.biases.length;
  }

  private drawInputs(): void {
    const { inputs } = this.system;
    for (let i = 0; i < inputs.length; i++) {
      const { always, mostly, even, rarely } = this.biases[i];
      const coin = this.random();
      const eighth = coin & this.random() & this.random();
      this.simulator.values[inputs[i]] = always | (mostly & ~eighth) | (even & coin) | (rarely & eighth);
    }
  }

  /** Flips inputs that break a constraint, since few lanes would otherwise outlive a handful of stalls. */
  private keepConstraints(): void {
    const { simulator, blame, system } = this;
    for (let attempt = 0; ; attempt++) {
      simulator.evaluate(this.constraintGates);
      this.meter.spent += passWork(this.constraintGates.length + system.constraints.length);
      let broken = 0;
      for (const lit of system.constraints) broken |= ~simulator.lanes(lit) & this.alive;
      if (broken === 0 || attempt === REPAIR_ATTEMPTS) {
        this.alive &= ~broken;
        return;
      }
      this.assignBlame();
      for (const variable of this.cycle === 0 ? [...system.inputs, ...this.freeLatches] : system.inputs) {
        // Flipping every culprit can swing back and forth, so later attempts flip half of them.
        if (blame[variable] !== 0) simulator.values[variable] ^= blame[variable] & (attempt === 0 ? -1 : this.random());
      }
    }
  }

  private assignBlame(): void {
    const { simulator, blame, constraintGates } = this;
    const { left, right, constraints, inputs } = this.system;
    blame.fill(0);
    for (const lit of constraints) blame[lit >> 1] |= ~simulator.lanes(lit) & this.alive;
    for (let i = constraintGates.length - 1; i >= 0; i--) {
      const gate = constraintGates[i];
      if (blame[gate] === 0) continue;
      // A true gate blames both operands, and a false one its false operands.
      blame[left[gate] >> 1] |= blame[gate] & ~(simulator.values[gate] ^ simulator.lanes(left[gate]));
      blame[right[gate] >> 1] |= blame[gate] & ~(simulator.values[gate] ^ simulator.lanes(right[gate]));
    }
    this.meter.spent += passWork(constraintGates.length + inputs.length + (blame.length >> 4));
  }

  private counterexample(lane: number): Counterexample {
    const { inputs } = this.system;
    let at = 0;
    return Array.from({ length: this.cycle }, (_, cycle) =>
      (cycle === 0 ? [...this.freeLatches, ...inputs] : inputs).filter(() => (this.history[at++] & lane) !== 0),
    );
  }

  /** Xorshift, scrambled because biases combine successive outputs. */
  private random(): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    const product = Math.imul(this.seed, 0x2c1b3c6d);
    return product ^ (product >>> 16);
  }
}

function gatesUnderConstraints({ size, left, right, gates, constraints }: Circuit): Int32Array {
  const needed = new Uint8Array(size);
  for (const lit of constraints) needed[lit >> 1] = 1;
  for (let i = gates.length - 1; i >= 0; i--) {
    if (needed[gates[i]] === 1) needed[left[gates[i]] >> 1] = needed[right[gates[i]] >> 1] = 1;
  }
  return gates.filter((gate) => needed[gate] === 1);
}
