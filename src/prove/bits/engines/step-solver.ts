import type { Abstraction, Move } from "./abstraction.js";
import { INPUT, LATCH_FREE, LATCH_ONE, not, type Lit } from "../aig.js";
import type { Meter } from "../budget.js";
import type { Clause, TransitionSystem } from "../transition-system.js";
import { GateEncoder, NO_SELECT } from "../gate-encoder.js";
import { SatSolver, type Answer } from "../sat/solver.js";

/** A conjunction of latch literals: a set of states. */
export type Cube = readonly Lit[];

/**
 * The one-step SAT queries of IC3. Each is confined to the logic that it asks about, as in rIC3, so "sat" may
 * overlook a lemma about other latches. That costs at most a detour: a lifted step is real whatever the frames say.
 */
export class StepSolver {
  private readonly solver: SatSolver;
  private readonly encoder: GateEncoder;
  private frameCount = 0;
  /** The latest query's variables; a gate comes after its operands. The constraints' part comes first and stays. */
  private readonly scope: number[] = [];
  /** The inputs and latches in `scope`. */
  private readonly sources: number[] = [];
  private readonly inScope: Uint8Array;
  private fixedScope = 0;
  private fixedSources = 0;
  private constraintCount = 0;
  private refinements = 0;
  private targets: readonly Lit[] = [];
  /** For lifting: roughly how many latches it takes to justify each variable's value. */
  private readonly costs: Float64Array;
  private readonly needed: Uint8Array;

  constructor(
    private readonly system: TransitionSystem,
    private readonly abstraction: Abstraction,
    invariants: readonly Clause[],
    private readonly meter: Meter,
  ) {
    this.solver = new SatSolver(meter);
    this.solver.reserve(system.size + 16);
    this.encoder = new GateEncoder(system, this.solver);
    this.encoder.encodeCell(0);
    this.inScope = new Uint8Array(system.size);
    this.costs = new Float64Array(system.size);
    this.needed = new Uint8Array(system.size);
    this.inScope[0] = 1;
    for (const clause of invariants) this.solver.addClause(clause);
    this.addFrame();
    for (const latch of system.latches) {
      const tag = system.left[latch];
      if (tag !== LATCH_FREE) this.exclude([tag === LATCH_ONE ? not(2 * latch) : 2 * latch], 0);
    }
  }

  addFrame(): void {
    const frame = this.frameCount++;
    this.solver.reserve(this.system.size + this.frameCount);
    if (frame > 0) this.solver.addClause([not(this.switchOf(frame - 1)), this.switchOf(frame)]);
  }

  /** Removes a cube from `frame` and all before it. */
  exclude(cube: Cube, frame: number): void {
    const clause = cube.map(not);
    clause.push(not(this.switchOf(frame)));
    this.solver.addClause(clause);
  }

  /** Can a state of `frame` be bad? */
  canBeBad(frame: number, limit: number): Answer {
    return this.ask(frame, this.system.bad, undefined, limit);
  }

  /** Can a state of `frame` outside `cube` step into it? */
  canEnter(cube: Cube, frame: number, limit: number): Answer {
    const targets = cube.map((lit) => this.nextOf(lit));
    return this.ask(frame, targets, cube.map(not), limit);
  }

  /** After "unsat" from `canEnter`: the part of the cube that cannot be entered either. */
  neededPart(cube: Cube): Lit[] {
    const { core } = this.solver;
    return cube.filter((lit) => core.includes(this.nextOf(lit)));
  }

  /** After "sat": whether the state found has this latch literal. */
  stateHas(lit: Lit): boolean {
    return this.solver.holds(lit);
  }

  /** After "sat": widens the state found to the latches that justify the target and the constraints. */
  lift(): Move {
    const { scope, needed, solver, costs } = this;
    const { select, first, second } = this.encoder;
    const { left, size } = this.system;
    const { visible, constraints } = this.abstraction;
    this.estimateCosts();
    for (const lit of this.targets) needed[lit >> 1] = 1;
    for (const lit of constraints) needed[lit >> 1] = 1;
    const cube: Lit[] = [];
    const guesses: Lit[] = [];
    const inputs: number[] = [];
    for (let i = scope.length - 1; i >= 0; i--) {
      const variable = scope[i];
      if (variable >= size || needed[variable] === 0) continue;
      needed[variable] = 0;
      const value = solver.holds(2 * variable);
      const a = first[variable];
      const b = second[variable];
      if (left[variable] === INPUT) {
        if (value) inputs.push(variable);
      } else if (left[variable] < 0 || visible[variable] === 0) {
        (visible[variable] === 1 ? cube : guesses).push(value ? 2 * variable : not(2 * variable));
      } else if (select[variable] !== NO_SELECT) {
        if (this.selectIsIdle(variable)) needed[a >> 1] = needed[b >> 1] = 1;
        else needed[select[variable] >> 1] = needed[(solver.holds(select[variable]) ? a : b) >> 1] = 1;
      } else if (value) {
        needed[a >> 1] = needed[b >> 1] = 1;
      } else if (solver.holds(a) || solver.holds(b)) {
        needed[(solver.holds(a) ? b : a) >> 1] = 1;
      } else if (needed[a >> 1] === 0 && needed[b >> 1] === 0) {
        needed[(costs[a >> 1] <= costs[b >> 1] ? a : b) >> 1] = 1;
      }
    }
    this.meter.spent += scope.length >> 1;
    return { cube, guesses, inputs };
  }

  private estimateCosts(): void {
    const { solver, costs } = this;
    const { select, first, second } = this.encoder;
    const { left, size } = this.system;
    const { visible } = this.abstraction;
    for (const variable of this.scope) {
      if (variable >= size) break;
      const a = first[variable];
      const b = second[variable];
      const s = select[variable];
      if (left[variable] < 0 || visible[variable] === 0) costs[variable] = left[variable] === INPUT ? 0 : 1;
      else if (s === NO_SELECT && !solver.holds(2 * variable)) {
        costs[variable] = Math.min(
          solver.holds(a) ? Infinity : costs[a >> 1],
          solver.holds(b) ? Infinity : costs[b >> 1],
        );
      } else if (s === NO_SELECT || this.selectIsIdle(variable)) costs[variable] = costs[a >> 1] + costs[b >> 1];
      else costs[variable] = costs[s >> 1] + costs[(solver.holds(s) ? a : b) >> 1];
    }
  }

  /** Whether a multiplexer's arms agree, and the unselected one is cheaper to justify than the select. */
  private selectIsIdle(gate: number): boolean {
    const { solver, costs } = this;
    const { select, first, second } = this.encoder;
    if (solver.holds(first[gate]) !== solver.holds(second[gate])) return false;
    return costs[(solver.holds(select[gate]) ? second[gate] : first[gate]) >> 1] < costs[select[gate] >> 1];
  }

  private ask(frame: number, targets: readonly Lit[], temporary: Clause | undefined, limit: number): Answer {
    const { scope, sources, inScope } = this;
    const isStale = this.refinements !== this.abstraction.refinements;
    if (isStale) this.fixedScope = this.fixedSources = 0;
    while (scope.length > this.fixedScope) {
      const variable = scope.pop()!;
      if (variable < inScope.length) inScope[variable] = 0;
    }
    sources.length = this.fixedSources;
    if (isStale) this.takeConstraints();
    this.targets = targets;
    for (const lit of targets) this.include(lit);
    if (temporary) for (const lit of temporary) this.include(lit);
    for (let later = frame; later < this.frameCount; later++) scope.push(this.switchOf(later) >> 1);
    this.meter.spent += 8 + (scope.length >> 1);
    const assumptions = [this.switchOf(frame), ...targets];
    return this.solver.solve({ assumptions, limit, temporary, scope, branch: sources });
  }

  private takeConstraints(): void {
    const { constraints, refinements } = this.abstraction;
    this.refinements = refinements;
    for (const constraint of constraints) this.include(constraint);
    while (this.constraintCount < constraints.length) this.solver.addClause([constraints[this.constraintCount++]]);
    this.fixedScope = this.scope.length;
    this.fixedSources = this.sources.length;
  }

  private include(root: Lit): void {
    const { scope, inScope } = this;
    if (inScope[root >> 1] === 1) return;
    const { encoder } = this;
    const { select, first, second } = encoder;
    const { left } = this.system;
    const { visible } = this.abstraction;
    const stack = [root >> 1];
    while (stack.length > 0) {
      const variable = stack[stack.length - 1];
      const isGate = left[variable] >= 0 && visible[variable] === 1;
      if (isGate) encoder.encodeCell(variable);
      if (isGate && inScope[first[variable] >> 1] === 0) stack.push(first[variable] >> 1);
      else if (isGate && inScope[second[variable] >> 1] === 0) stack.push(second[variable] >> 1);
      else if (isGate && select[variable] !== NO_SELECT && inScope[select[variable] >> 1] === 0) {
        stack.push(select[variable] >> 1);
      } else {
        inScope[variable] = 1;
        scope.push(stack.pop()!);
        if (!isGate) this.sources.push(variable);
      }
    }
  }

  private nextOf(lit: Lit): Lit {
    return this.system.right[lit >> 1] ^ (lit & 1);
  }

  /** Assuming this literal switches on the lemmas of `frame` and of every later one. */
  private switchOf(frame: number): Lit {
    return 2 * (this.system.size + frame);
  }
}
