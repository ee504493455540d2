import { Aig, FALSE, LATCH_FREE, LATCH_ONE, TRUE, type Lit } from "./aig.js";
import { passWork, type Meter } from "./budget.js";
import type { Circuit, TransitionSystem } from "./transition-system.js";
import { ConeWalker } from "./cone.js";

export interface Sweep {
  readonly system: TransitionSystem;
  /** For each input and latch of the system, the variable of the original circuit that it stands for. */
  readonly origins: Int32Array;
  /** For each latch of the original circuit, its literal in the system, or `DROPPED`. */
  readonly images: Int32Array;
}

export const DROPPED = -1;

/**
 * Removes latches that are constant or that mirror another, and joins the bad literals into one. Constraints are not
 * used, so every run of the original is a run of the result. Past `limit`, mirrors are kept.
 */
export function sweep(circuit: Circuit, meter: Meter, limit: number): Sweep {
  const guessed = guessLeaders(circuit, meter, limit);
  let leaders = guessed;
  for (;;) {
    if (meter.spent > limit) leaders = circuit.latches.map((latch, i) => (guessed[i] === 0 ? 0 : latch));
    const merged = merge(circuit, leaders);
    meter.spent += 2 * circuit.size;
    const refined = refine(circuit, leaders, merged.lits);
    if (refined.every((leader, i) => leader === leaders[i])) return finish(circuit, leaders, merged, meter);
    leaders = refined;
  }
}

/**
 * For each latch, the first latch of its class, or 0 for the constants. A class claims that its latches leave and
 * return to their initial values together.
 */
type Leaders = readonly number[];

interface Merged {
  readonly aig: Aig;
  /** By variable of the circuit. */
  readonly lits: Int32Array;
}

const CAN_BE_ZERO = 1;
const CAN_BE_ONE = 2;
const UNKNOWN = CAN_BE_ZERO | CAN_BE_ONE;

/**
 * Ternary simulation to a fixed point. Mirrored latches turn unknown in the same cycle; grouping by that cycle spares
 * `refine` a round for each bit of every counter.
 */
function guessLeaders(circuit: Circuit, meter: Meter, limit: number): Leaders {
  const { size, left, right, inputs, latches, gates } = circuit;
  // By literal, so that negation costs nothing.
  const values = new Uint8Array(2 * size);
  values[FALSE] = CAN_BE_ZERO;
  values[TRUE] = CAN_BE_ONE;
  for (const input of inputs) values[2 * input] = values[2 * input + 1] = UNKNOWN;
  for (const latch of latches) {
    const free = left[latch] === LATCH_FREE;
    const one = initialOf(circuit, latch);
    values[2 * latch + one] = free ? UNKNOWN : CAN_BE_ZERO;
    values[2 * latch + 1 - one] = free ? UNKNOWN : CAN_BE_ONE;
  }
  const leaders = latches.map((latch) => (left[latch] === LATCH_FREE ? latch : 0));
  while (meter.spent <= limit) {
    meter.spent += passWork(size);
    for (let i = 0; i < gates.length; i++) {
      const a = values[left[gates[i]]];
      const b = values[right[gates[i]]];
      const value = (a & b & CAN_BE_ONE) | ((a | b) & CAN_BE_ZERO);
      values[2 * gates[i]] = value;
      values[2 * gates[i] + 1] = ((value << 1) | (value >> 1)) & UNKNOWN;
    }
    const moving: number[] = [];
    for (let i = 0; i < latches.length; i++) {
      if (leaders[i] !== 0 || values[right[latches[i]]] === values[2 * latches[i]]) continue;
      moving.push(latches[i]);
      leaders[i] = moving[0];
    }
    if (moving.length === 0) return leaders;
    for (const latch of moving) values[2 * latch] = values[2 * latch + 1] = UNKNOWN;
  }
  return latches;
}

/** Rebuilds the logic as if the classes were right. */
function merge(circuit: Circuit, leaders: Leaders): Merged {
  const { size, left, right, inputs, latches, gates } = circuit;
  const aig = new Aig(size);
  const lits = new Int32Array(size);
  for (const input of inputs) lits[input] = aig.input();
  latches.forEach((latch, i) => {
    const initial = initialOf(circuit, latch);
    if (leaders[i] === latch) lits[latch] = aig.latch(left[latch] === LATCH_FREE ? "free" : initial);
    else lits[latch] = lits[leaders[i]] ^ initialOf(circuit, leaders[i]) ^ initial;
  });
  for (let i = 0; i < gates.length; i++) {
    lits[gates[i]] = aig.and(mapped(lits, left[gates[i]]), mapped(lits, right[gates[i]]));
  }
  return { aig, lits };
}

/** Splits each class by next state. Classes that do not split hold by induction. */
function refine(circuit: Circuit, leaders: Leaders, lits: Int32Array): Leaders {
  const stride = 2 * circuit.size;
  const leaderByKey = new Map<number, number>([[FALSE, 0]]);
  return circuit.latches.map((latch, i) => {
    const key = leaders[i] * stride + (mapped(lits, circuit.right[latch]) ^ initialOf(circuit, latch));
    if (!leaderByKey.has(key)) leaderByKey.set(key, latch);
    return leaderByKey.get(key)!;
  });
}

function finish(circuit: Circuit, leaders: Leaders, { aig, lits }: Merged, meter: Meter): Sweep {
  const kept = circuit.latches.filter((latch, i) => leaders[i] === latch);
  for (const latch of kept) aig.setNext(lits[latch], mapped(lits, circuit.right[latch]));
  const bad = circuit.bad.reduce((any, lit) => aig.or(any, mapped(lits, lit)), FALSE);
  const constraints = new Set(circuit.constraints.map((lit) => mapped(lits, lit)));
  constraints.delete(TRUE);
  const cone = new ConeWalker(aig, meter).extract([bad], [...constraints]);

  const originals = new Int32Array(aig.size);
  for (const variable of [...circuit.inputs, ...kept]) originals[lits[variable] >> 1] = variable;
  const copies = new Int32Array(aig.size).fill(DROPPED);
  copies[0] = FALSE;
  for (const latch of cone.circuit.latches) copies[cone.origins[latch]] = 2 * latch;
  const images = new Int32Array(circuit.size).fill(DROPPED);
  for (const latch of circuit.latches) {
    if (copies[lits[latch] >> 1] !== DROPPED) images[latch] = mapped(copies, lits[latch]);
  }
  return {
    system: { ...cone.circuit, bad: [cone.circuit.bad[0]] },
    origins: cone.origins.map((variable) => originals[variable]),
    images,
  };
}

function initialOf(circuit: Circuit, variable: number): 0 | 1 {
  return circuit.left[variable] === LATCH_ONE ? 1 : 0;
}

function mapped(lits: Int32Array, lit: Lit): Lit {
  return lits[lit >> 1] ^ (lit & 1);
}
