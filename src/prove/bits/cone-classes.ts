import type { Graph, Lit } from "./aig.js";
import { mix } from "./arrays.js";
import type { Budget } from "./budget.js";
import type { Counterexample } from "./transition-system.js";

/** What is known of a cone. A counterexample is in the cone's own numbering. */
export type Finding =
  | { verdict: "proved" }
  | { verdict: "violated"; counterexample: Counterexample }
  | { verdict: "bounded"; cycles: number };

/** All cones with one numbered structure, the same bad literals and the same constraints. */
export interface ConeClass {
  readonly graph: Graph;
  readonly roots: readonly number[];
  finding?: Finding;
  /** The budget that `finding` was reached with. */
  tried?: Budget;
  /** Set once a short attempt to prove it has failed. */
  resists?: boolean;
}

/** Interns cones. A hash only finds candidates: they are then compared node by node. */
export class ConeClasses {
  private readonly byHash = new Map<number, ConeClass[]>();

  /** The caller vouches that all cones agree on their first `sharedSize` variables, which are not looked at or kept. */
  constructor(private readonly sharedSize = 0) {}

  classOf(graph: Graph, bad: readonly Lit[], constraints: readonly Lit[]): ConeClass {
    const size = graph.size - this.sharedSize;
    const left = graph.left.subarray(this.sharedSize, graph.size);
    const right = graph.right.subarray(this.sharedSize, graph.size);
    const roots = [bad.length, ...bad, ...constraints];
    let hash = roots.reduce(mix, size);
    for (let i = 0; i < size; i++) hash = mix(hash + left[i], right[i]);
    const bucket = this.byHash.get(hash) ?? [];
    const known = bucket.find(
      (other) => same(other.roots, roots) && same(other.graph.left, left) && same(other.graph.right, right),
    );
    if (known) return known;
    const created = { graph: { size, left: left.slice(), right: right.slice() }, roots };
    this.byHash.set(hash, [...bucket, created]);
    return created;
  }
}

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
