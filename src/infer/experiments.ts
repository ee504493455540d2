// The timetable of a unit with feedback, from simulations that differ in one thing. It is a guess, for `check` to judge.
import { RESET_CYCLES } from "../assumptions/model.js";
import { delaysOf, type Paths } from "../events/path-delays.js";
import type { PortCircuit } from "../events/port-latencies.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { portsNamed } from "./names.js";
import { noise, smallCone } from "./noise.js";
import type { Slot, Timetable } from "./timetable.js";

const FIRST_START = 4;
const LONGEST_LATENCY = 140;
/** After this many cycles with no change, a unit is taken to be at rest. */
const REST = 8;
const SEEDS = [0, 1, 2, 3, 4, 5, 6, 7];

/** Names the value that an input has in a cycle, counted from the first start. Equal names give equal values. */
type Script = (input: Signal, cycle: number) => string | number;
/** The value of an output in a cycle, counted from the first start. */
type Outcome = (output: Signal, cycle: number) => bigint;

const byCycle: Script = (_, cycle) => cycle;

export function simulatedTimetable(
  circuit: PortCircuit,
  latencies: ReadonlyMap<Signal, Paths<Signal>>,
  start: Signal,
): Timetable | string {
  if (!smallCone([...circuit.outputs.values()])) return "it is no plain pipeline, and too large to try out";
  return new Experiments(circuit, latencies, start).timetable();
}

class Experiments {
  private readonly plain: Outcome[];

  constructor(
    private readonly circuit: PortCircuit,
    private readonly latencies: ReadonlyMap<Signal, Paths<Signal>>,
    private readonly start: Signal,
  ) {
    this.plain = SEEDS.map((seed) => this.run(seed, [0], byCycle));
  }

  timetable(): Timetable | string {
    const { circuit, start } = this;
    const [marker] = portsNamed("doneWords", circuit.outputs.keys());
    const rises = new Set(marker && this.plain.map((outcome) => firstRise(outcome, marker)));
    if (rises.size > 1) return `the time from \`${start.name}\` to \`${marker.name}\` depends on the data`;
    const [latency] = rises;

    const due = new Map<Signal, number>();
    for (const output of circuit.outputs.keys()) {
      const time = output === marker ? undefined : (latency ?? this.restingTime(output));
      if (time !== undefined && new Set(this.plain.map((outcome) => outcome(output, time))).size > 1)
        due.set(output, time);
    }
    const last = Math.max(0, ...due.values());
    if (last === 0) return `no result comes a fixed number of cycles after \`${start.name}\``;

    const windows = new Map<Signal, Slot>();
    for (const input of new Set(circuit.sources.values())) {
      if (input === start) continue;
      const matters = (from: number, to: number): boolean => this.matters(input, from, to, due);
      if (!matters(-Infinity, Infinity)) continue;
      if (matters(-Infinity, 0)) return `its results depend on \`${input.name}\` from before \`${start.name}\``;
      const from = leastWith(last, (cycle) => matters(0, cycle + 1));
      const to = leastWith(last + 1, (cycle) => !matters(cycle, Infinity));
      windows.set(input, { port: input.name, isInput: true, from, length: Math.max(1, to - from) });
    }
    if (windows.size === 0) return `no result depends on an input that \`${start.name}\` brings`;

    const results = [...due].map(([{ name }, from]) => ({ port: name, isInput: false, from, length: 1 }));
    const isPulse = latency !== undefined && this.plain.every((outcome) => outcome(marker, latency + 1) === 0n);
    if (isPulse) due.set(marker, latency);
    return {
      when: start.name,
      ...this.spacing(windows, due, last + REST),
      slots: [...windows.values(), ...results],
      steady: [],
      done: isPulse ? { port: marker.name, latency } : undefined,
    };
  }

  /** The cycle from which an output keeps its value. One that never waits is due at the end of its longest path. */
  private restingTime(output: Signal): number | undefined {
    const paths = this.latencies.get(output) as Paths<Signal>;
    if (!paths.isTangled && !paths.waits) return Math.max(0, ...delaysOf(paths).map(([, { max }]) => max));
    let time = 0;
    for (const outcome of this.plain) {
      for (let cycle = 1; cycle <= LONGEST_LATENCY + REST; cycle++)
        if (outcome(output, cycle) !== outcome(output, cycle - 1)) time = Math.max(time, cycle);
      if (time > LONGEST_LATENCY) return undefined;
    }
    return time;
  }

  /** Whether other values of an input, from `from` up to `to`, give another result. */
  private matters(changed: Signal, from: number, to: number, due: ReadonlyMap<Signal, number>): boolean {
    const script: Script = (input, cycle) =>
      input === changed && cycle >= from && cycle < to ? `other ${cycle}` : cycle;
    return SEEDS.some((seed) => {
      const outcome = this.run(seed, [0], script);
      return [...due].some(([output, time]) => outcome(output, time) !== this.plain[seed](output, time));
    });
  }

  /** Starts twice, ever closer, until the results differ from those of two starts that are `far` apart. */
  private spacing(
    windows: ReadonlyMap<Signal, Slot>,
    due: ReadonlyMap<Signal, number>,
    far: number,
  ): Pick<Timetable, "delay" | "stateful"> {
    const resultsOf = (seed: number, gap: number, first = "first"): string[] => {
      const outcome = this.run(seed, [0, gap], (input, cycle) => {
        const { from = 0, length = 0 } = windows.get(input) ?? {};
        const isInside = (start: number): boolean => cycle >= start + from && cycle < start + from + length;
        return isInside(gap) ? "second" : isInside(0) ? first : "idle";
      });
      return [0, gap].map((start) => [...due].map(([output, time]) => outcome(output, start + time)).join());
    };
    const apart = SEEDS.map((seed) => resultsOf(seed, far));
    const works = (gap: number): boolean =>
      SEEDS.every((seed) => resultsOf(seed, gap).every((result, at) => result === apart[seed][at]));
    const longest = Math.max(...[...windows.values()].map(({ length }) => length));
    let delay = far;
    while (delay > longest && works(delay - 1)) delay--;
    return { delay, stateful: SEEDS.some((seed) => resultsOf(seed, far, "another")[1] !== apart[seed][1]) };
  }

  private run(seed: number, starts: readonly number[], script: Script): Outcome {
    const { sources, outputs } = this.circuit;
    const run = new Simulation(RESET_CYCLES, (node, at) => {
      const [input, cycle] = [sources.get(node), at - FIRST_START];
      if (input === this.start) return BigInt(starts.includes(cycle));
      if (!input) return 0n;
      const keys = [seed, input.name, script(input, cycle)];
      // Half of the runs have numbers of all sizes: two large ones hardly exercise a divider.
      const shift = seed % 2 ? noise(32, "size", ...keys) % BigInt(node.width) : 0n;
      return noise(node.width, ...keys) >> shift;
    });
    return (output, cycle) => run.value(outputs.get(output) as Node, FIRST_START + cycle);
  }
}

function firstRise(outcome: Outcome, output: Signal): number | undefined {
  for (let cycle = 1; cycle <= LONGEST_LATENCY; cycle++)
    if (outcome(output, cycle) > outcome(output, cycle - 1)) return cycle;
  return undefined;
}

/** The least number up to `most` that passes a test which all greater ones pass too. */
function leastWith(most: number, passes: (value: number) => boolean): number {
  let least = 0;
  while (least < most) {
    const middle = (least + most) >> 1;
    if (passes(middle)) most = middle;
    else least = middle + 1;
  }
  return least;
}
