import { Aig, FALSE, LATCH_FREE, LATCH_ONE, TRUE, not, type Lit } from "../aig.js";
import type { Meter } from "../budget.js";
import type { Clause, TransitionSystem, Counterexample } from "../transition-system.js";
import { GateEncoder } from "../gate-encoder.js";
import { SatSolver, type Answer } from "../sat/solver.js";

/** Consecutive cycles of a system, under its constraints. Copying them into an `Aig` folds constants from reset. */
export class Unrolling {
  private readonly unrolled = new Aig();
  private readonly solver: SatSolver;
  private readonly encoder: GateEncoder;
  /** By variable of the system, in the latest cycle. */
  private readonly lits: Int32Array;
  /** For each cycle, pairs of a chosen variable of the system and its unrolled literal. */
  private readonly choices: [number, Lit][][] = [];

  constructor(
    private readonly system: TransitionSystem,
    private readonly start: "initial" | "anywhere",
    private readonly meter: Meter,
  ) {
    this.solver = new SatSolver(meter);
    this.encoder = new GateEncoder(this.unrolled, this.solver);
    this.lits = new Int32Array(system.size);
  }

  get cycles(): number {
    return this.choices.length;
  }

  addCycle(): void {
    const { left, right, inputs, latches, gates, constraints, size } = this.system;
    const { lits, unrolled } = this;
    const choices: [number, Lit][] = [];
    const choose = (variable: number): Lit => {
      const lit = unrolled.input();
      choices.push([variable, lit]);
      return lit;
    };
    const state = latches.map((latch) => {
      if (this.cycles > 0) return this.latest(right[latch]);
      if (this.start === "anywhere" || left[latch] === LATCH_FREE) return choose(latch);
      return left[latch] === LATCH_ONE ? TRUE : FALSE;
    });
    latches.forEach((latch, i) => (lits[latch] = state[i]));
    for (const input of inputs) lits[input] = choose(input);
    for (let i = 0; i < gates.length; i++) {
      lits[gates[i]] = unrolled.and(this.latest(left[gates[i]]), this.latest(right[gates[i]]));
    }
    this.choices.push(choices);
    this.meter.spent += 2 * size;
    for (const constraint of constraints) this.require([constraint]);
  }

  /** Makes a clause over the system's literals hold in the latest cycle. */
  require(clause: Clause): void {
    this.solver.addClause(clause.map((lit) => this.encoded(lit)));
  }

  requireSafe(): void {
    this.require([not(this.system.bad[0])]);
  }

  /** Can the latest cycle be bad? */
  canBeBad(limit: number): Answer {
    const assumptions = [this.encoded(this.system.bad[0])];
    return this.solver.solve({ assumptions, limit, branch: this.encoder.variables });
  }

  /** After "sat". */
  counterexample(): Counterexample {
    return this.choices.map((cycle) => cycle.filter(([, lit]) => this.solver.holds(lit)).map(([chosen]) => chosen));
  }

  private encoded(lit: Lit): Lit {
    this.encoder.encode(this.latest(lit));
    return this.latest(lit);
  }

  private latest(lit: Lit): Lit {
    return this.lits[lit >> 1] ^ (lit & 1);
  }
}
