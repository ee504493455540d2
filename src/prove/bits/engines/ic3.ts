import { Abstraction, type Move } from "./abstraction.js";
import { LATCH_ONE, LATCH_ZERO, not, type Lit } from "../aig.js";
import type { Meter } from "../budget.js";
import type { Clause, TransitionSystem } from "../transition-system.js";
import type { Decided, Engine, Turn } from "./engine.js";
import { Frames } from "./frames.js";
import type { Cube } from "./step-solver.js";

/** States that lead to a violation, through `successor` or at once. */
interface Obligation extends Move {
  readonly successor: Obligation | undefined;
}

/** How many stray states one attempt to drop a literal may block on its way (Hassan, Bradley and Somenzi). */
const STRAY_STATE_LIMIT = 3;

/** IC3, also called property-directed reachability. */
export class Ic3 implements Engine {
  safeCycles = 0;
  readonly abstraction: Abstraction;
  private readonly frames: Frames;
  /** By the frame in which they are to be blocked. */
  private readonly obligations: Obligation[][] = [[]];
  /** By latch: how much it has appeared in lemmas. */
  private readonly activity: Float64Array;
  /** The frame whose lemmas are next to be pushed forward; `frames.last` when none are. */
  private pushing = 0;
  private limit = 0;

  constructor(
    private readonly system: TransitionSystem,
    private readonly meter: Meter,
    invariants: readonly Clause[],
  ) {
    this.abstraction = new Abstraction(system, meter);
    this.frames = new Frames(system, this.abstraction, invariants, meter);
    this.activity = new Float64Array(system.size);
  }

  run({ limit }: Pick<Turn, "limit">): Decided | undefined {
    this.limit = limit;
    let result: Decided | undefined;
    while (!result && !this.exhausted()) {
      if (this.pushing < this.frames.last) {
        result = this.pushLemmas();
        continue;
      }
      const frame = this.obligations.findIndex((waiting) => waiting.length > 0);
      result = frame < 0 ? this.findBadState() : this.discharge(frame);
    }
    return result;
  }

  private exhausted(): boolean {
    return this.meter.spent > this.limit;
  }

  private findBadState(): Decided | undefined {
    const { frames } = this;
    const answer = frames.steps.canBeBad(frames.last, this.limit);
    if (answer === "sat") return this.raise(undefined, frames.last);
    if (answer === "unsat") {
      frames.extend();
      this.obligations.push([]);
      this.safeCycles = frames.last;
      this.pushing = 1;
    }
    return undefined;
  }

  /** Turns the state just found in `frame` into an obligation, or into a violation if it can be initial. */
  private raise(successor: Obligation | undefined, frame: number): Decided | undefined {
    const obligation = { ...this.frames.steps.lift(), successor };
    if (this.meetsInitial(obligation.cube)) return this.follow(obligation);
    this.obligations[frame].push(obligation);
    return undefined;
  }

  private discharge(frame: number): Decided | undefined {
    const { frames } = this;
    const waiting = this.obligations[frame];
    const obligation = waiting[waiting.length - 1];
    let blockedUpTo = frames.covering(obligation.cube, frame)?.frame;
    if (blockedUpTo === undefined) {
      const cube = this.mostActiveFirst(obligation.cube);
      const answer = frames.steps.canEnter(cube, frame - 1, this.limit);
      if (answer === "unknown") return undefined;
      if (answer === "sat") return this.raise(obligation, frame - 1);
      blockedUpTo = this.learn(this.shrunk(cube), frame, true);
    }
    waiting.pop();
    // Retrying it later finds violations that are longer than the frames are many.
    if (blockedUpTo < frames.last) this.obligations[blockedUpTo + 1].push(obligation);
    return undefined;
  }

  /** Generalises a cube that is blocked in `frame`, and records it in the last frame that it can, which it returns. */
  private learn(blocked: Cube, frame: number, blockStrays: boolean): number {
    const { frames } = this;
    let cube = this.generalise(blocked, frame, blockStrays);
    let reach = frame;
    while (reach < frames.last && frames.steps.canEnter(cube, reach, this.limit) === "unsat") {
      cube = this.shrunk(cube);
      reach++;
    }
    for (const lit of cube) this.activity[lit >> 1]++;
    frames.add(cube, reach);
    return reach;
  }

  private generalise(blocked: Cube, frame: number, blockStrays: boolean): Cube {
    let cube = blocked;
    // Keeping what a lemma of the frame before has steers towards lemmas that can be pushed (Xia et al.).
    const kept = new Set(frame > 1 ? this.frames.covering(cube, frame - 1)?.lemma.cube : []);
    for (const lit of blocked.toReversed()) {
      if (cube.length === 1 || this.exhausted()) break;
      if (kept.has(lit) || !cube.includes(lit)) continue;
      const without = cube.filter((other) => other !== lit);
      const smaller = this.blockedPart(without, frame, kept, blockStrays);
      if (smaller) cube = smaller;
      else kept.add(lit);
    }
    return cube;
  }

  /** Bradley's "down": a subset of `candidate`, with all its `kept` literals, that is blocked in `frame`. */
  private blockedPart(candidate: Cube, frame: number, kept: Set<Lit>, blockStrays: boolean): Cube | undefined {
    const { frames } = this;
    let cube = candidate;
    let strays = 0;
    while (!this.meetsInitial(cube)) {
      const answer = frames.steps.canEnter(cube, frame - 1, this.limit);
      if (answer !== "sat") return answer === "unsat" ? this.shrunk(cube) : undefined;
      const shared = cube.filter((lit) => frames.steps.stateHas(lit));
      if (blockStrays && frame > 1 && strays++ < STRAY_STATE_LIMIT && this.blockStray(frame - 1)) continue;
      if (cube.some((lit) => kept.has(lit) && !shared.includes(lit))) return undefined;
      cube = shared;
    }
    return undefined;
  }

  /** Tries to remove from `frame` the state just found there. */
  private blockStray(frame: number): boolean {
    const { steps } = this.frames;
    const cube = this.mostActiveFirst(steps.lift().cube);
    if (this.meetsInitial(cube) || steps.canEnter(cube, frame - 1, this.limit) !== "unsat") return false;
    this.learn(this.shrunk(cube), frame, false);
    return true;
  }

  /** Moves on the lemmas of one frame. If none stays behind, the frame is inductive. */
  private pushLemmas(): Decided | undefined {
    const { frames, pushing } = this;
    for (const lemma of frames.lemmasOf(pushing)) {
      if (lemma.retired) continue;
      const answer = frames.steps.canEnter(lemma.cube, pushing, this.limit);
      if (answer === "unknown") return undefined;
      if (answer === "unsat") frames.add(this.shrunk(lemma.cube), pushing + 1);
    }
    this.pushing++;
    if (frames.lemmasOf(pushing).length > 0) return undefined;
    const invariant: Clause[] = [];
    for (let frame = pushing + 1; frame <= frames.last; frame++) {
      for (const { cube } of frames.lemmasOf(frame)) invariant.push(cube.map(not));
    }
    return { verdict: "proved", invariant };
  }

  /** After `cube` was found blocked: the part of it that the proof used, still clear of the initial states. */
  private shrunk(cube: Cube): Cube {
    const part = this.frames.steps.neededPart(cube);
    if (this.meetsInitial(part)) part.push(cube.find((lit) => this.contradictsInitial(lit))!);
    return part;
  }

  private mostActiveFirst(cube: Cube): Cube {
    this.meter.spent += 2 * cube.length;
    return cube.toSorted((a, b) => this.activity[b >> 1] - this.activity[a >> 1] || a - b);
  }

  private contradictsInitial(lit: Lit): boolean {
    return this.system.left[lit >> 1] === (lit & 1 ? LATCH_ONE : LATCH_ZERO);
  }

  private meetsInitial(cube: Cube): boolean {
    return !cube.some((lit) => this.contradictsInitial(lit));
  }

  /** A false path leaves a finer abstraction, under which the waiting obligations may mean nothing. */
  private follow(start: Obligation): Decided | undefined {
    const path: Move[] = [];
    for (let move: Obligation | undefined = start; move; move = move.successor) path.push(move);
    const counterexample = this.abstraction.confirm(path);
    for (const waiting of this.obligations) waiting.length = 0;
    return counterexample && { verdict: "violated", counterexample };
  }
}
