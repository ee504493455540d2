import type { Abstraction } from "./abstraction.js";
import { passWork, type Meter } from "../budget.js";
import type { Clause, TransitionSystem } from "../transition-system.js";
import { StepSolver, type Cube } from "./step-solver.js";

/** A cube that cannot be reached in as many steps as the number of the frame that lists it, or in fewer. */
export interface Lemma {
  readonly cube: Cube;
  /** One bit for each literal, modulo 32: rules out most subset tests. */
  readonly signature: number;
  /** Set once a stronger or later lemma has taken its place. */
  retired: boolean;
}

/** The frames of IC3. Frame 0 is the initial states; a lemma is listed only in the last frame it is known for. */
export class Frames {
  steps: StepSolver;
  private readonly lemmas: Lemma[][] = [[]];
  private readonly marks: Uint8Array;
  private liveCount = 0;
  private retiredCount = 0;

  constructor(
    private readonly system: TransitionSystem,
    private readonly abstraction: Abstraction,
    private readonly invariants: readonly Clause[],
    private readonly meter: Meter,
  ) {
    this.steps = new StepSolver(system, abstraction, invariants, meter);
    this.marks = new Uint8Array(2 * system.size);
  }

  get last(): number {
    return this.lemmas.length - 1;
  }

  lemmasOf(frame: number): readonly Lemma[] {
    return this.lemmas[frame];
  }

  extend(): void {
    this.lemmas.push([]);
    this.steps.addFrame();
  }

  /** Adds a lemma, and retires those that it makes redundant. */
  add(cube: Cube, frame: number): void {
    const signature = signatureOf(cube);
    this.mark(cube, 1);
    for (let earlier = 1; earlier <= frame; earlier++) {
      const lemmas = this.lemmas[earlier];
      const before = this.retiredCount;
      for (const lemma of lemmas) {
        if ((signature & ~lemma.signature) !== 0 || this.countMarked(lemma.cube) < cube.length) continue;
        lemma.retired = true;
        this.retiredCount++;
        this.liveCount--;
      }
      // A new list, because the caller may be walking the old one.
      if (this.retiredCount > before) this.lemmas[earlier] = lemmas.filter((lemma) => !lemma.retired);
      this.meter.spent += passWork(lemmas.length);
    }
    this.mark(cube, 0);
    this.lemmas[frame].push({ cube, signature, retired: false });
    this.liveCount++;
    this.steps.exclude(cube, frame);
    if (this.retiredCount > 500 + 2 * this.liveCount + (this.system.size >> 2)) this.rebuildSolver();
  }

  /** The latest lemma, from `frame` on, that excludes all of `cube`. */
  covering(cube: Cube, frame: number): { lemma: Lemma; frame: number } | undefined {
    const signature = signatureOf(cube);
    let found: { lemma: Lemma; frame: number } | undefined;
    this.mark(cube, 1);
    for (let later = this.last; later >= frame && !found; later--) {
      const lemma = this.lemmas[later].find(
        (other) => (other.signature & ~signature) === 0 && this.countMarked(other.cube) === other.cube.length,
      );
      if (lemma) found = { lemma, frame: later };
      this.meter.spent += passWork(this.lemmas[later].length);
    }
    this.mark(cube, 0);
    return found;
  }

  /** Retired lemmas linger in the solver and slow it down. */
  private rebuildSolver(): void {
    this.steps = new StepSolver(this.system, this.abstraction, this.invariants, this.meter);
    for (let frame = 1; frame <= this.last; frame++) {
      this.steps.addFrame();
      for (const { cube } of this.lemmas[frame]) this.steps.exclude(cube, frame);
    }
    this.retiredCount = 0;
  }

  private mark(cube: Cube, value: 0 | 1): void {
    for (const lit of cube) this.marks[lit] = value;
  }

  private countMarked(cube: Cube): number {
    let count = 0;
    for (let i = 0; i < cube.length; i++) count += this.marks[cube[i]];
    this.meter.spent += cube.length >> 4;
    return count;
  }
}

function signatureOf(cube: Cube): number {
  return cube.reduce((signature, lit) => signature | (1 << (Math.imul(lit, 0x9e3779b1) >>> 27)), 0);
}
