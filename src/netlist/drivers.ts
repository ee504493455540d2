import type { Driver } from "./module.js";
import type { Node } from "./node.js";

/** A run of bits with one set of drivers. */
export interface Stretch {
  offset: number;
  width: number;
  drivers: Driver[];
}

/** Cuts a signal's bits wherever a driver begins or ends. */
export function stretchesOf(drivers: readonly Driver[], width: number): Stretch[] {
  if (width > 0 && drivers.every(({ offset, value }) => offset === 0 && value.width === width))
    return [{ offset: 0, width, drivers: [...drivers] }];
  const cuts = [...new Set([0, width, ...drivers.flatMap(({ offset, value }) => [offset, offset + value.width])])];
  cuts.sort((a, b) => a - b);
  const stretches = cuts.slice(1).map((end, at): Stretch => ({ offset: cuts[at], width: end - cuts[at], drivers: [] }));
  for (const driver of drivers)
    for (const stretch of overlapping(stretches, driver.offset, driver.value.width)) stretch.drivers.push(driver);
  return stretches;
}

/** Those of some sorted, adjacent runs that a range touches. */
export function overlapping<Run extends { offset: number }>(
  runs: readonly Run[],
  offset: number,
  width: number,
): Run[] {
  const first = runAt(runs, offset);
  let end = first;
  while (end < runs.length && runs[end].offset < offset + width) end++;
  return runs.slice(first, end);
}

/** The position of the run that holds a bit. */
export function runAt(runs: readonly { offset: number }[], bit: number): number {
  let low = 0;
  let high = runs.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (runs[middle].offset <= bit) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The same assignment twice, as a generate loop may make it, is no contention. */
export function agree(drivers: readonly Driver[]): boolean {
  const [first] = drivers;
  return drivers.every(({ offset, value }) => offset === first.offset && isAlike(value, first.value));
}

/** Deeper expressions are taken to differ, which keeps the comparison cheap. */
const DEEPEST_COMPARISON = 8;

export function isAlike(a: Node, b: Node, depth = 0): boolean {
  if (a === b) return true;
  if (depth > DEEPEST_COMPARISON || a.op !== b.op || a.width !== b.width) return false;
  if (a.value !== b.value || a.offset !== b.offset || (a.op !== "write" && a.ref !== b.ref)) return false;
  return a.args.length === b.args.length && a.args.every((arg, at) => isAlike(arg, b.args[at], depth + 1));
}
