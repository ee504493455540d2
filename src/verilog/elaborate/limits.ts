import type { Span } from "../../source/source-file.js";
import { Unmodelled } from "./unmodelled.js";

/** Set above what real designs bring. Passing one costs only the construct at fault. */
const LIMITS = {
  "bits in a vector": 1 << 22,
  "loop iterations and calls in one process or constant": 1 << 19,
  "loop iterations and calls in one module": 1 << 21,
  "writes to memories in one process": 1 << 17,
  "bits in the base of a power, times those in its exponent": 1 << 24,
  "copies of a module within itself": 1 << 13,
  "iterations of generate loops in one module": 1 << 15,
  "names in a range of an enum": 1 << 16,
  "different modules under one top": 1 << 13,
  "choices for a variable index": 1 << 14,
  "turns of a loop whose end depends on a signal": 1 << 11,
  "nested calls": 200,
  "nested instances": 100,
  "instances in an array": 1 << 14,
};

export function limit(what: keyof typeof LIMITS, count: number, span: Span): void {
  if (!(count <= LIMITS[what])) throw new Unmodelled(`there are more than ${LIMITS[what]} ${what}`, span);
}
