import { LATCH_FREE, type Lit } from "../aig.js";
import { passWork, type Meter } from "../budget.js";
import { Simulator, type TransitionSystem, type Counterexample } from "../transition-system.js";

/** A claim that is not settled by then is no local matter, and further false paths would only use up its budget. */
const MOST_REFINEMENTS = 8;

/** One cycle of a path: the inputs that are 1, and the latch literals that it relies on. */
export interface Move {
  readonly inputs: readonly number[];
  readonly cube: readonly Lit[];
  /** The values that it takes hidden gates and latches to have. */
  readonly guesses: readonly Lit[];
}

/**
 * The part of a system that IC3 reasons about. A hidden gate or latch may have any value, and a constraint is left
 * out, until a false path shows the need for it. That only adds behaviour, so lemmas stay true (Ho, Mishchenko, Brayton
 * and Eén).
 */
export class Abstraction {
  /** By variable: 1 for a gate or latch that is not hidden. */
  readonly visible: Uint8Array;
  /** Those taken so far. The list only grows. */
  readonly constraints: Lit[] = [];
  /** Counts the changes to either. */
  refinements = 0;
  private simulator?: Simulator;

  constructor(
    private readonly system: TransitionSystem,
    private readonly meter: Meter,
  ) {
    this.visible = new Uint8Array(system.size);
  }

  /** Constraints are still taken only as needed. */
  revealAll(): void {
    this.visible.fill(1);
    this.refinements++;
  }

  /** Runs a path on the whole system. If it is false there, this takes in what rules it out. */
  confirm(path: readonly Move[]): Counterexample | undefined {
    const { system } = this;
    const simulator = (this.simulator ??= new Simulator(system));
    const counterexample = path.map(({ inputs }) => [...inputs]);
    const relied = path.flatMap(({ cube, guesses }) => [...cube, ...guesses]);
    const chosen = relied.filter((lit) => !(lit & 1) && system.left[lit >> 1] === LATCH_FREE);
    const atStart = new Set([...path[0].cube, ...path[0].guesses]);
    counterexample[0].push(...new Set(chosen.filter((lit) => !atStart.has(lit ^ 1)).map((lit) => lit >> 1)));

    const broken = new Set<Lit>();
    let isTrue = true;
    for (const [cycle, { guesses }] of path.entries()) {
      simulator.play(counterexample, cycle);
      this.meter.spent += passWork(system.size);
      for (const lit of system.constraints) if (simulator.lanes(lit) === 0) broken.add(lit);
      for (const lit of guesses) {
        if (simulator.lanes(lit) !== 0) continue;
        this.reveal(lit >> 1);
        isTrue = false;
      }
    }
    if (++this.refinements === MOST_REFINEMENTS) this.revealAll();
    if (!isTrue) return undefined;
    this.constraints.push(...broken);
    return broken.size === 0 ? counterexample : undefined;
  }

  /** Takes in all that a variable depends on within a cycle. Finer steps cost more false paths than they save. */
  private reveal(root: number): void {
    const { visible } = this;
    const { left, right } = this.system;
    const stack = [root];
    while (stack.length > 0) {
      const variable = stack.pop()!;
      if (visible[variable] === 1) continue;
      visible[variable] = 1;
      this.meter.spent++;
      if (left[variable] >= 0) stack.push(left[variable] >> 1, right[variable] >> 1);
    }
  }
}
