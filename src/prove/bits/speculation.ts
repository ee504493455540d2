import { FALSE, LATCH_ONE, TRUE, type Lit } from "./aig.js";
import { passWork, type Meter } from "./budget.js";
import { Simulator, type Circuit, type Counterexample } from "./transition-system.js";
import { RandomSearch } from "./engines/random-search.js";

const WATCHED_CYCLES = 16;

/**
 * Bets that some latches keep their initial values. Poison that never gets into a register leaves hundreds of shadow
 * latches low, each only because the others are: IC3 would learn that of each one, in each frame.
 */
export class Speculation {
  private calm: readonly number[];
  private readonly random: RandomSearch;

  /** No candidate may be a free latch. */
  constructor(
    private readonly circuit: Circuit,
    candidates: readonly number[],
    private readonly meter: Meter,
  ) {
    this.random = new RandomSearch(circuit, meter);
    this.calm = this.random.unmoved(candidates, [], WATCHED_CYCLES);
  }

  get isEmpty(): boolean {
    return this.calm.length === 0;
  }

  /**
   * The circuit with those latches held, in which it is bad too if one of them would move. Its runs are the original's
   * until then, so a proof or a bound for it is one for the original.
   */
  held(): Circuit {
    const { circuit, calm } = this;
    const right = circuit.right.slice();
    const initial = (latch: number): Lit => (circuit.left[latch] === LATCH_ONE ? TRUE : FALSE);
    for (const latch of calm) right[latch] = initial(latch);
    const moves = calm.map((latch) => circuit.right[latch] ^ initial(latch));
    return { ...circuit, right, bad: [...circuit.bad, ...moves] };
  }

  /** Whether a counterexample for `held` is one for the original. If not, the bet is off for the latches it moves. */
  confirms(counterexample: Counterexample): boolean {
    const { circuit } = this;
    const simulator = new Simulator(circuit);
    const holds = (lit: Lit): boolean => simulator.lanes(lit) !== 0;
    const keepsConstraints = counterexample.every((_, cycle) => {
      simulator.play(counterexample, cycle);
      return circuit.constraints.every(holds);
    });
    this.meter.spent += counterexample.length * passWork(circuit.size);
    if (keepsConstraints && circuit.bad.some(holds)) return true;
    this.calm = this.random.unmoved(this.calm, counterexample, WATCHED_CYCLES);
    return false;
  }
}
