// Writes the inputs of a trace as Verilog statements, cycle by cycle.
import { signalsIn } from "../contract/port-bits.js";
import type { Signal } from "../netlist/module.js";
import { cyclesFrom, type Incident } from "./incident.js";
import { literal } from "./verilog-text.js";

/** How long a bench waits before it says "never". */
export const PATIENCE = 1000;

/** A variable that the bench sets. */
export interface Drive {
  target: string;
  width: number;
  valueIn: (cycle: number) => bigint;
  /** Set for an input of the module itself. */
  port?: Signal;
}

/** `ht_step` lets a cycle pass. `extraIn` has the further statements of a cycle. */
export function writeStimulus(
  incident: Incident,
  drives: readonly Drive[],
  extraIn: (cycle: number) => string[],
): string[] {
  const { run, last, symptom } = incident;
  const assigned = (cycle: number, before: number[]): string[] =>
    drives
      .filter((drive) => before.length === 0 || before.some((other) => drive.valueIn(other) !== drive.valueIn(cycle)))
      .map(({ target, width, valueIn }) => `${target} = ${literal(width, valueIn(cycle))};`);
  const frame = (cycle: number, before = [cycle - 1]): string[] => [
    `// cycle ${cycle}`,
    ...assigned(cycle, before),
    ...extraIn(cycle),
    "ht_step;",
  ];
  const frames = (from: number, to: number): string[] => cyclesFrom(from, to).flatMap((cycle) => frame(cycle));
  const repeated = (times: number, body: string[]): string[] => [
    `repeat (${times}) begin`,
    ...body.map((line) => `  ${line}`),
    "end",
  ];
  const reset = ["// reset", ...assigned(-1, []), `repeat (${run.resetCycles}) ht_step;`];
  if (symptom.kind !== "waits") return [...reset, ...frames(0, last)];
  if (!symptom.loop) {
    const noise = freeInputs(incident, drives).map(
      ({ target, width }) =>
        `${target} = {${Array(Math.ceil(width / 32))
          .fill("$urandom")
          .join(", ")}};`,
    );
    return [
      ...reset,
      ...frames(0, last),
      "// no input frees it",
      "ht_waiting = 1;",
      ...repeated(PATIENCE, [...noise, "ht_step;"]),
    ];
  }
  const { from, to } = symptom.loop;
  return [
    ...reset,
    ...frames(0, from - 1),
    "ht_waiting = 1;",
    ...repeated(Math.ceil(PATIENCE / (to - from + 1)), [...frame(from, [from - 1, to]), ...frames(from + 1, to)]),
    ...(symptom.until ? ["ht_waiting = 0;", ...frames(to + 1, last)] : []),
  ];
}

/** All but resets, inputs that are held off, and those that the contract assumes something of. */
function freeInputs({ harness: { contract } }: Incident, drives: readonly Drive[]): Drive[] {
  const assumed = contract.assumptions.flatMap(({ node }) => signalsIn(node));
  const fixed = [...contract.clocks, ...contract.resets, ...contract.inactive].map(({ port }) => port);
  return drives.filter(({ port }) => port && !fixed.includes(port) && !assumed.includes(port));
}
