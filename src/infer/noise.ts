// Seeded random inputs for the simulations on which claims are proposed.
import { sequentialCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";
import type { Stimulus } from "../netlist/simulator.js";

const MOST_NODES = 4000;

/** All that can affect `roots`, unless that is too much to simulate. */
export function smallCone(roots: readonly Node[]): Set<Node> | undefined {
  const cone = sequentialCone(roots, MOST_NODES);
  return cone.size > MOST_NODES ? undefined : cone;
}

/** For each seed, random values for the free nodes of a cone. */
export function noiseIn(cone: ReadonlySet<Node>): (seed: number) => Stimulus {
  const positions = new Map([...cone].map((node, at) => [node, at]));
  return (seed) => (node, cycle) => noise(node.width, seed, positions.get(node) ?? 0, cycle);
}

/** Random bits that depend on the keys alone, so that two runs agree wherever their keys do. */
export function noise(width: number, ...keys: (number | string)[]): bigint {
  let state = 0x811c9dc5;
  for (const character of keys.join(" ")) state = Math.imul(state ^ character.charCodeAt(0), 0x01000193);
  let value = 0n;
  for (let filled = 0; filled < width; filled += 32) {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    value = (value << 32n) | BigInt((mixed ^ (mixed >>> 16)) >>> 0);
  }
  return BigInt.asUintN(width, value);
}
