import { not, type Graph, type Lit } from "./aig.js";
import { withRoom } from "./arrays.js";
import type { SatSolver } from "./sat/solver.js";

export const NO_SELECT = -1;

/**
 * Gives gates their clauses on demand, under their own variable numbers. The three gates of a multiplexer or an
 * exclusive or become one cell, which saves two variables and propagates better.
 */
export class GateEncoder {
  /** An encoded gate is `select ? first : second`, or `first ∧ second` where it has `NO_SELECT`. */
  select = new Int32Array(0);
  first = new Int32Array(0);
  second = new Int32Array(0);
  /** Every variable reached so far. */
  readonly variables: number[] = [];
  private reached = new Uint8Array(0);

  constructor(
    private readonly graph: Graph,
    private readonly solver: SatSolver,
  ) {}

  /** Defines `root` in terms of inputs and latches. */
  encode(root: Lit): void {
    if (this.reached[root >> 1] === 1) return;
    const stack = [root >> 1];
    while (stack.length > 0) {
      const variable = stack.pop()!;
      if (this.reached[variable] === 1) continue;
      this.encodeCell(variable);
      if (this.graph.left[variable] < 0) continue;
      stack.push(this.first[variable] >> 1, this.second[variable] >> 1);
      if (this.select[variable] !== NO_SELECT) stack.push(this.select[variable] >> 1);
    }
  }

  /** Defines one variable in terms of its operands, and leaves those open. Do not mix it with `encode`. */
  encodeCell(variable: number): void {
    const { size, left } = this.graph;
    if (size > this.reached.length) this.makeRoom(size);
    if (this.reached[variable] === 1) return;
    this.solver.reserve(size);
    this.reached[variable] = 1;
    this.variables.push(variable);
    if (left[variable] < 0) return;
    this.chooseCell(variable);
    this.addClauses(variable);
  }

  private makeRoom(size: number): void {
    this.select = withRoom(this.select, size);
    this.first = withRoom(this.first, size);
    this.second = withRoom(this.second, size);
    this.reached = withRoom(this.reached, size);
  }

  private chooseCell(gate: number): void {
    const { left, right } = this.graph;
    const a = left[gate];
    const b = right[gate];
    this.select[gate] = NO_SELECT;
    this.first[gate] = a;
    this.second[gate] = b;
    if (!(a & b & 1) || left[a >> 1] < 0 || left[b >> 1] < 0) return;
    const p = left[a >> 1];
    const q = right[a >> 1];
    const r = left[b >> 1];
    const s = right[b >> 1];
    const select = p === not(r) || p === not(s) ? p : q === not(r) || q === not(s) ? q : NO_SELECT;
    if (select === NO_SELECT) return;
    this.select[gate] = select;
    this.first[gate] = not(select === p ? q : p);
    this.second[gate] = not(select === not(r) ? s : r);
  }

  private addClauses(gate: number): void {
    const { solver } = this;
    const out = 2 * gate;
    const select = this.select[gate];
    const a = this.first[gate];
    const b = this.second[gate];
    if (select === NO_SELECT) {
      solver.addClause([not(out), a]);
      solver.addClause([not(out), b]);
      solver.addClause([out, not(a), not(b)]);
      return;
    }
    solver.addClause([not(out), a, not(select)]);
    solver.addClause([out, not(a), not(select)]);
    solver.addClause([not(out), b, select]);
    solver.addClause([out, not(b), select]);
  }
}
