import { CONSTANT, INPUT, NO_NEXT, isChoice, isLatch, type Graph, type Lit } from "./aig.js";
import { mix, withRoom } from "./arrays.js";
import { passWork, type Meter } from "./budget.js";
import { circuitOf, type Circuit } from "./transition-system.js";

export interface Cone {
  readonly circuit: Circuit;
  /** For each variable of the circuit, the one in the graph that it copies. */
  readonly origins: Int32Array;
}

/** How many latches deep a shape looks. */
const SHAPE_ROUNDS = 3;

/**
 * Copies one sequential cone of influence at a time out of a graph, numbered in the order of a depth-first walk.
 * After `learnShapes` the walk is steered by structure rather than by the order in which nodes were created, so that
 * isomorphic cones nearly always come out identical. Identical copies are always isomorphic.
 */
export class ConeWalker implements Graph {
  size = 1;
  left = Int32Array.of(CONSTANT);
  right = new Int32Array(1);
  private origins = new Int32Array(1);
  /** By variable of the graph: its copy, or 0. */
  private copies = new Int32Array(0);
  private shapes = new Int32Array(0);
  /** For a root found to depend on a choice outside some cone, that choice: it is likely outside the next one too. */
  private readonly outsiders = new Map<number, number>();

  constructor(
    private readonly graph: Graph,
    private readonly meter: Meter,
  ) {}

  /** Goes back to when the cone had `size` variables; by default, to an empty one. */
  clear(size = 1): void {
    for (let copy = size; copy < this.size; copy++) this.copies[this.origins[copy]] = 0;
    this.size = size;
    this.copies = withRoom(this.copies, this.graph.size);
    this.shapes = withRoom(this.shapes, this.graph.size);
  }

  /**
   * Adds all that `root` depends on, in any cycle, and returns its copy. With `nearOnly`, latches that `root` does
   * not read directly are copied as inputs, which only adds behaviour.
   */
  add(root: Lit, nearOnly = false): Lit {
    if (!(root >= 0 && root >> 1 < this.graph.size)) throw new Error(`literal ${root} is not in this graph`);
    const start = this.size;
    this.addCombinational(root >> 1);
    const farFrom = nearOnly ? this.size : Infinity;
    for (let copy = start; copy < this.size; copy++) {
      if (!isLatch(this.left[copy])) continue;
      const next = this.graph.right[this.origins[copy]];
      if (next === NO_NEXT) throw new Error(`latch ${2 * this.origins[copy]} has no next state`);
      if (copy >= farFrom) {
        this.left[copy] = INPUT;
        continue;
      }
      this.addCombinational(next >> 1);
      this.right[copy] = this.copyOf(next);
    }
    this.meter.spent += 1 + this.size - start;
    return this.copyOf(root);
  }

  /** The cone of these roots alone. */
  extract(bad: readonly Lit[], constraints: readonly Lit[]): Cone {
    this.clear();
    const badCopies = bad.map((lit) => this.add(lit));
    const constraintCopies = constraints.map((lit) => this.add(lit));
    const { size } = this;
    const graph = { size, left: this.left.slice(0, size), right: this.right.slice(0, size) };
    return { circuit: circuitOf(graph, badCopies, constraintCopies), origins: this.origins.slice(0, size) };
  }

  /** Whether every input and free latch that `root` depends on is in the cone already. */
  coversChoicesOf(root: Lit): boolean {
    const { copies } = this;
    const suspect = this.outsiders.get(root);
    if (suspect !== undefined && copies[suspect] === 0) return false;
    const { left, right } = this.graph;
    const reached = new Set([root >> 1]);
    for (const variable of reached) {
      this.meter.spent++;
      if (variable === 0 || copies[variable] !== 0) continue;
      if (isChoice(left[variable])) {
        this.outsiders.set(root, variable);
        return false;
      }
      if (left[variable] >= 0) reached.add(left[variable] >> 1);
      reached.add(right[variable] >> 1);
    }
    return true;
  }

  /** Hashes the structure below each node of `cone`, to steer later walks inside it. */
  learnShapes({ circuit, origins }: Cone): void {
    const { size, left, right, latches, gates } = circuit;
    const shapes = left.map((tag) => mix(tag, 1));
    for (let round = 0; round < SHAPE_ROUNDS; round++) {
      const deeper = round === 0 ? [] : latches.map((latch) => mix(shapes[latch], shapeIn(shapes, right[latch])));
      for (let i = 0; i < deeper.length; i++) shapes[latches[i]] = deeper[i];
      for (let i = 0; i < gates.length; i++) {
        const a = shapeIn(shapes, left[gates[i]]);
        const b = shapeIn(shapes, right[gates[i]]);
        shapes[gates[i]] = a < b ? mix(a, b) : mix(b, a);
      }
    }
    for (let copy = 1; copy < size; copy++) this.shapes[origins[copy]] = shapes[copy];
    this.meter.spent += SHAPE_ROUNDS * passWork(size);
  }

  shapeOf(lit: Lit): number {
    return shapeIn(this.shapes, lit);
  }

  private copyOf(lit: Lit): Lit {
    return 2 * this.copies[lit >> 1] + (lit & 1);
  }

  private addCombinational(root: number): void {
    const { left, right } = this.graph;
    const { copies, shapes } = this;
    if (root === 0 || copies[root] !== 0) return;
    const stack = [root];
    while (stack.length > 0) {
      const variable = stack[stack.length - 1];
      const a = left[variable];
      const b = right[variable];
      if (a <= INPUT) {
        this.append(stack.pop()!, a, 0);
      } else if (copies[a >> 1] === 0) {
        stack.push((copies[b >> 1] === 0 && shapeIn(shapes, b) < shapeIn(shapes, a) ? b : a) >> 1);
      } else if (copies[b >> 1] === 0) {
        stack.push(b >> 1);
      } else {
        const x = this.copyOf(a);
        const y = this.copyOf(b);
        this.append(stack.pop()!, Math.min(x, y), Math.max(x, y));
      }
    }
  }

  private append(origin: number, left: number, right: number): void {
    const copy = this.size++;
    if (copy === this.origins.length) {
      const room = Math.max(this.size, 256);
      this.origins = withRoom(this.origins, room);
      this.left = withRoom(this.left, room);
      this.right = withRoom(this.right, room);
    }
    this.origins[copy] = origin;
    this.left[copy] = left;
    this.right[copy] = right;
    this.copies[origin] = copy;
  }
}

function shapeIn(shapes: Int32Array, lit: Lit): number {
  return shapes[lit >> 1] ^ -(lit & 1);
}
