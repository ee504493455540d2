import { passWork, type Meter } from "./budget.js";
import { Simulator, type TransitionSystem, type Counterexample } from "./transition-system.js";

const LANES = 32;

/** Makes it easier to read: drops the cycles and clears the choices that it can, as far as `limit` allows. */
export function tidyCounterexample(
  system: TransitionSystem,
  counterexample: Counterexample,
  meter: Meter,
  limit: number,
): Counterexample {
  const editor = new CounterexampleEditor(system, justified(system, counterexample, meter), meter);
  editor.dropCycles(meter.spent + 0.7 * (limit - meter.spent));
  editor.counterexample = justified(system, editor.counterexample, meter);
  // Whole inputs first: one that is held through a stall cannot be cleared a cycle at a time.
  const chosen = [...new Set(editor.counterexample.flat())];
  editor.clear(
    chosen.map((variable) => ({ variable })),
    limit,
  );
  editor.clear(
    editor.counterexample.flatMap((ones, cycle) => ones.map((variable) => ({ variable, cycle }))).reverse(),
    limit,
  );
  return editor.counterexample;
}

/** An input or free latch, in one cycle or in all. */
interface Choice {
  variable: number;
  cycle?: number;
}

/** Tries an edit in each lane of the simulator, and keeps only those after which the violation still happens. */
class CounterexampleEditor {
  private readonly simulator: Simulator;

  constructor(
    private readonly system: TransitionSystem,
    public counterexample: Counterexample,
    private readonly meter: Meter,
  ) {
    this.simulator = new Simulator(system);
  }

  dropCycles(limit: number): void {
    for (let length = this.counterexample.length >> 1; length > 0 && this.meter.spent <= limit;) {
      const { counterexample } = this;
      // Lane n drops from cycle `1 + n * stride` on. Cycle 0 stays, because it holds the free latches.
      const stride = Math.max(1, Math.floor((counterexample.length - length) / LANES));
      const { lanes, cycles } = this.firstViolation(counterexample.length - length, (cycle, values) => {
        const ahead = lanesBelow(Math.ceil(cycle / stride));
        for (const variable of counterexample[cycle]) values[variable] |= ~ahead;
        for (const variable of counterexample[cycle + length]) values[variable] |= ahead;
      });
      if (lanes === 0) length >>= 1;
      else this.counterexample = counterexample.toSpliced(1 + highestLane(lanes) * stride, length).slice(0, cycles);
      length = Math.min(length, this.counterexample.length >> 1);
    }
  }

  clear(choices: readonly Choice[], limit: number): void {
    for (let from = 0; from < choices.length && this.meter.spent <= limit; from += LANES) {
      const group = choices.slice(from, from + LANES);
      const alone = this.tryClearing(group, (lane) => 1 << lane);
      const spare = group.filter((_, lane) => (alone >> lane) & 1);
      // Choices that can each go may not be able to go together, so lane n now clears the first n + 1.
      while (spare.length > 0 && this.meter.spent <= limit) {
        const lanes = this.tryClearing(spare, (lane) => -1 << lane) & lanesBelow(spare.length);
        const gone = spare.splice(0, highestLane(lanes) + 1);
        spare.shift();
        this.counterexample = this.counterexample.map((ones, at) =>
          ones.filter((one) => !gone.some(({ variable, cycle = at }) => variable === one && cycle === at)),
        );
      }
    }
  }

  /** The lanes that violate in the last cycle, when each choice is cleared in the lanes given for its index. */
  private tryClearing(choices: readonly Choice[], lanesOf: (index: number) => number): number {
    const { counterexample } = this;
    const load = (at: number, values: Int32Array): void => {
      for (const variable of counterexample[at]) values[variable] = -1;
      choices.forEach(({ variable, cycle = at }, index) => {
        if (cycle === at && counterexample[at].includes(variable)) values[variable] &= ~lanesOf(index);
      });
    };
    return this.firstViolation(counterexample.length, load, counterexample.length).lanes;
  }

  /** The first lanes to violate, after between `fewest` and `most` cycles. `load` sets the choices that are 1. */
  private firstViolation(
    most: number,
    load: (cycle: number, values: Int32Array) => void,
    fewest = 1,
  ): { lanes: number; cycles: number } {
    const { system, simulator } = this;
    let alive = -1;
    simulator.reset();
    for (let cycles = 1; cycles <= most && alive !== 0; cycles++) {
      simulator.clearInputs();
      load(cycles - 1, simulator.values);
      simulator.evaluate();
      this.meter.spent += 16 + passWork(system.size + system.latches.length);
      for (const lit of system.constraints) alive &= simulator.lanes(lit);
      const lanes = alive & simulator.lanes(system.bad[0]);
      if (lanes !== 0 && cycles >= fewest) return { lanes, cycles };
      simulator.tick();
    }
    return { lanes: 0, cycles: most };
  }
}

function lanesBelow(count: number): number {
  return count >= LANES ? -1 : ~(-1 << count);
}

/** -1 when there is none. */
function highestLane(lanes: number): number {
  return 31 - Math.clz32(lanes);
}

/** In one backward pass, clears every choice that neither the violation nor a constraint rests on. */
function justified(system: TransitionSystem, counterexample: Counterexample, meter: Meter): Counterexample {
  const { size, left, right, gates, latches, constraints, bad } = system;
  const simulator = new Simulator(system);
  const history = counterexample.map((_, cycle) => {
    simulator.play(counterexample, cycle);
    return new Uint8Array(simulator.values);
  });
  meter.spent += counterexample.length * passWork(4 * size);

  const result: Counterexample = [];
  let roots = [...bad];
  for (let cycle = counterexample.length - 1; cycle >= 0; cycle--) {
    const values = history[cycle];
    const needed = new Uint8Array(size);
    for (const lit of [...roots, ...constraints]) needed[lit >> 1] = 1;
    for (let i = gates.length - 1; i >= 0; i--) {
      if (needed[gates[i]] === 0) continue;
      const a = left[gates[i]];
      const b = right[gates[i]];
      const aHolds = ((values[a >> 1] ^ a) & 1) === 1;
      const bHolds = ((values[b >> 1] ^ b) & 1) === 1;
      if (aHolds && bHolds) needed[a >> 1] = needed[b >> 1] = 1;
      else needed[(aHolds || (!bHolds && needed[b >> 1] === 1) ? b : a) >> 1] = 1;
    }
    result.push(counterexample[cycle].filter((variable) => needed[variable] === 1));
    roots = latches.filter((latch) => needed[latch] === 1).map((latch) => right[latch]);
  }
  return result.reverse();
}
