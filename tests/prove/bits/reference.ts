import { INPUT, LATCH_FREE, LATCH_ONE, isLatch } from "../../../src/prove/bits/aig.js";
import { times } from "./circuits.js";

const variablesOf = (graph, test) => times(graph.size, (i) => i).filter((variable) => test(graph.left[variable]));

/** Evaluates every node from `source`, which gives inputs and latches, and returns the value of a literal. */
export function evaluate({ size, left, right }, source) {
  const values = new Uint8Array(size);
  const valueOf = (lit) => values[lit >> 1] ^ (lit & 1);
  for (let variable = 1; variable < size; variable++) {
    values[variable] = left[variable] < 0 ? source(variable) : valueOf(left[variable]) & valueOf(right[variable]);
  }
  return valueOf;
}

/**
 * Breadth-first search over all states. Gives the cycles of a shortest violation, or `Infinity` and every reachable
 * state, as a function from latch literals to values.
 */
export function explore(graph, { bad, constraints }) {
  const inputs = variablesOf(graph, (tag) => tag === INPUT);
  const latches = variablesOf(graph, isLatch);
  const place = [];
  [...latches, ...inputs].forEach((variable, i) => (place[variable] = i));
  let frontier = [0];
  latches.forEach((latch, i) => {
    const set = frontier.map((state) => state | (1 << i));
    if (graph.left[latch] === LATCH_ONE) frontier = set;
    if (graph.left[latch] === LATCH_FREE) frontier.push(...set);
  });
  const seen = new Set(frontier);
  for (let cycles = 1; frontier.length > 0; cycles++) {
    const fresh = [];
    for (const state of frontier) {
      for (let choice = 0; choice < 1 << inputs.length; choice++) {
        const bits = state | (choice << latches.length);
        const valueOf = evaluate(graph, (variable) => (bits >> place[variable]) & 1);
        if (!constraints.every(valueOf)) continue;
        if (bad.some(valueOf)) return { shortest: cycles };
        const next = latches.reduce((sum, latch, i) => sum | (valueOf(graph.right[latch]) << i), 0);
        if (!seen.has(next)) fresh.push(next);
        seen.add(next);
      }
    }
    frontier = fresh;
  }
  return { shortest: Infinity, states: [...seen].map((state) => (lit) => ((state >> place[lit >> 1]) ^ lit) & 1) };
}

/** Whether a trace keeps the constraints and ends in a violation. What it leaves undefined is taken as 1. */
export function violates(graph, { bad, constraints }, trace) {
  let valueOf;
  for (let cycle = 0; cycle < trace.cycles; cycle++) {
    const before = valueOf;
    valueOf = evaluate(graph, (variable) => {
      const tag = graph.left[variable];
      if (tag === INPUT || (cycle === 0 && tag === LATCH_FREE)) return trace.value(2 * variable, cycle) ?? 1;
      return cycle === 0 ? Number(tag === LATCH_ONE) : before(graph.right[variable]);
    });
    if (!constraints.every(valueOf)) return false;
  }
  return bad.some(valueOf);
}

export const traceOf = (counterexample) => ({
  cycles: counterexample.length,
  value: (lit, cycle) => Number(counterexample[cycle].includes(lit >> 1)),
});
