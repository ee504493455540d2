// Proposes static schedules: one timetable for all sets of parameters, as the lines of a contract.
import { cycles } from "../../rules/wording.js";
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import { isWholePort } from "../contract/port-bits.js";
import type { Count } from "../contract/document.js";
import { once } from "../util/once.js";
import { latenciesIn, openCircuit } from "../events/port-latencies.js";
import type { Module } from "../netlist/module.js";
import type { Claim, Line } from "./draft.js";
import { simulatedTimetable } from "./experiments.js";
import { formulaFor } from "./formulas.js";
import { portsNamed, spellingOf } from "./names.js";
import { pipelineTimetable } from "./pipelines.js";
import type { Slot, Timetable } from "./timetable.js";
import type { Variation } from "./variations.js";

export interface ScheduleClaim extends Claim {
  /** The ports that it describes. */
  ports: string[];
  /** The start and done ports, as expressions, and the cycles between them. */
  completion?: { start: string; done: string; latency: Count };
  remarks: string[];
}

type Measure = (module: Module) => Timetable | string;

const EVENT = "G";
const MOST_STARTS = 2;
/** A simulation can miss a clash, so the checker is also given delays that are longer by these. */
const SLACKS = [0, 1, 2];

/** The likeliest first. A string says why one way to a schedule leads nowhere. */
export function* proposeSchedules(
  modules: readonly Module[],
  book: ContractBook,
  vary: () => Variation[],
): Generator<ScheduleClaim | string, void, void> {
  const { clocks, channels, resets, inactive } = bindContract(modules[0], book, { alsoIfEmpty: true });
  // A handshake that can stall has no fixed times.
  if (channels.some(({ ready }) => ready)) return;
  if (clocks.length !== 1) return yield clocks.length === 0 ? "it has no clock" : "it has several clocks";
  const taken = [...clocks, ...resets, ...inactive.filter(isWholePort)].map(({ port }) => port);
  const inputs = modules[0].ports.filter((port) => port.direction === "input" && !taken.includes(port));
  const starts = portsNamed("startWords", inputs).slice(0, MOST_STARTS);
  const variations = once(vary);

  const measure =
    (method: "paths" | "simulation", name?: string): Measure =>
    (module) => {
      const circuit = openCircuit(module, book);
      const latencies = latenciesIn(circuit);
      const start = module.ports.find((port) => port.name === name);
      return start && method === "simulation"
        ? simulatedTimetable(circuit, latencies, start)
        : pipelineTimetable(latencies, start);
    };
  for (const { name } of starts) {
    yield* claimsOf(modules, measure("paths", name), variations, [0]);
    yield* claimsOf(modules, measure("simulation", name), variations, SLACKS);
  }
  yield* claimsOf(modules, measure("paths"), variations, [0]);
}

function* claimsOf(
  modules: readonly Module[],
  measure: Measure,
  variations: () => Variation[],
  slacks: readonly number[],
): Generator<ScheduleClaim | string, void, void> {
  const used: { module: Module; table: Timetable }[] = [];
  for (const module of modules) {
    const table = measure(module);
    if (typeof table === "string") return yield table;
    used.push({ module, table });
  }
  const [{ module, table }] = used;
  const isAlike = (other: Timetable | string): other is Timetable =>
    typeof other !== "string" && shapeOf(other) === shapeOf(table);
  if (!used.every((other) => isAlike(other.table))) return yield "its timing differs between its sets of parameters";
  const tried = variations().flatMap((variation) => {
    const varied = measure(variation.module);
    return isAlike(varied) ? [{ ...variation, table: varied }] : [];
  });

  const lost = variations().filter((variation) => !tried.some((varied) => varied.module === variation.module));
  const unexpressed = new Set(lost.map(({ parameter }) => `\`${parameter}\``));
  const formula: Formula = (valueOf) => {
    const moved = tried.filter((varied) => valueOf(varied.table) !== valueOf(table));
    const slopes = moved
      .filter(({ step }) => step === 1)
      .map((varied) => [varied.parameter, valueOf(varied.table) - valueOf(table)] as const);
    const [ofUsed, ofTried] = [used, tried].map((sets) =>
      sets.map((set) => ({ module: set.module, value: valueOf(set.table) })),
    );
    const count = formulaFor(ofUsed, ofTried, new Map(slopes));
    if (typeof count === "number") for (const { parameter } of moved) unexpressed.add(`\`${parameter}\``);
    return count;
  };
  for (const slack of slacks) {
    const claim = claimOf(module, table, formula, slack);
    if (typeof claim === "string") return yield claim;
    if (unexpressed.size > 0)
      claim.remarks.push(
        `These times hold for the parameters in use: they may change with ${[...unexpressed].join(", ")}.`,
      );
    const times = used.flatMap((set) => set.table.slots.map(({ from }) => from));
    yield { ...claim, depth: Math.max(...times) + 1 };
  }
}

/** All but the numbers. */
function shapeOf({ slots, steady, stateful, done }: Timetable): string {
  return JSON.stringify([slots.map(({ port }) => port).sort(), steady.toSorted(), stateful, done?.port]);
}

/** Undefined if nothing fits all sets of parameters. */
type Formula = (valueOf: (table: Timetable) => number) => Count | undefined;

function claimOf(module: Module, table: Timetable, formula: Formula, slack: number): ScheduleClaim | string {
  const spell = (name: string): string => spellingOf(module, name);
  const unfit = (what: string): string => `${what} differs between its sets of parameters, and no parameter tells how`;
  const delay = formula((set) => set.delay + slack);
  if (delay === undefined) return unfit("its initiation interval");
  const when = table.when === undefined ? undefined : spell(table.when);
  const pace = delay === 1 ? "in every cycle" : `every ${cycles(delay)}`;
  const lines: Line[] = [
    {
      section: "events",
      key: EVENT,
      value: { when, delay: delay === 1 ? undefined : delay },
      comment: when ? `may start ${pace}` : `starts ${pace}`,
    },
  ];
  if (table.stateful) lines.push({ key: "stateful", value: true, comment: "a result depends on earlier inputs too" });

  const position = ({ port, isInput }: Slot): number =>
    (isInput ? 0 : module.ports.length) + module.ports.findIndex(({ name }) => name === port);
  const remarks: string[] = [];
  let results = 0;
  for (const { port, isInput } of table.slots.toSorted((a, b) => position(a) - position(b))) {
    const slotIn = (set: Timetable): Slot => set.slots.find((slot) => slot.port === port) as Slot;
    const from = formula((set) => slotIn(set).from);
    const isLong = formula((set) => slotIn(set).length) !== 1;
    const to = isLong ? formula((set) => slotIn(set).from + slotIn(set).length) : from;
    if (from === undefined || to === undefined) {
      if (isInput) return unfit(`the window of \`${port}\``);
      remarks.push(`\`${port}\` is left out, as ${unfit("its latency")}.`);
      continue;
    }
    if (!isInput) results++;
    const late = isInput && from !== 0 ? `read ${cycles(from)} after the start` : undefined;
    lines.push({
      section: "ports",
      key: spell(port),
      value: isLong ? [moment(from), moment(to)] : moment(from),
      comment: isLong ? "must keep its value up to, not including, the end" : late,
    });
  }
  if (results === 0) return unfit("its latency");
  for (const port of table.steady)
    lines.push({ section: "ports", key: spell(port), value: "stable", comment: "several stages read it" });

  const latency = table.done && formula((set) => set.done?.latency ?? 0);
  return {
    title: "its schedule",
    lines,
    remarks,
    ports: [...table.slots.map(({ port }) => port), ...table.steady, ...(table.when ? [table.when] : [])],
    completion:
      when && table.done && latency !== undefined ? { start: when, done: spell(table.done.port), latency } : undefined,
  };
}

function moment(offset: Count): string {
  return offset === 0 ? EVENT : `${EVENT}+${offset}`;
}
