import type { ChalkInstance } from "chalk";
import type { Trace } from "../check/result.js";
import { printable } from "./printable.js";

const INDENT = "    ";
const LINE_WIDTH = 110;
const MOST_CYCLES = 20;
/** Shown even where long names leave no room. */
const LEAST_CYCLES = 4;
const MOST_DIGITS = 8;
const LEVELS: Partial<Record<string, string>> = { "0": "_", "1": "‾" };

/** A trace as a table, with a row for each signal. A long one keeps its last cycles, where the hazard shows. */
export function waveform(whole: Trace, paint: ChalkInstance): string[] {
  const trace = withoutClosingCycle(whole);
  const signals = Object.keys(trace.signals);
  if (signals.length === 0 || trace.cycles === 0) return [];
  const names = ["cycle", ...signals.map(printable)];
  const nameWidth = Math.max(...names.map((name) => name.length)) + 2;

  for (let first = Math.max(0, trace.cycles - MOST_CYCLES); ; first++) {
    const cycles = Array.from({ length: trace.cycles - first }, (_, index) => String(first + index));
    const rows = [
      cycles,
      ...signals.map((name) => cellsOf(trace.signals[name].slice(first), trace.widths[name], trace.labels?.[name])),
    ];
    const widths = cycles.map((_, column) => Math.max(2, ...rows.map((cells) => cells.at(column)?.length ?? 0)));
    const lines = rows.map((cells, row) => {
      const padded = cells.map((cell, column) => cell.padEnd(widths[column]));
      return [INDENT + names[row].padEnd(nameWidth), ...(first > 0 ? ["…"] : []), ...padded].join(" ").trimEnd();
    });
    if (cycles.length <= LEAST_CYCLES || lines.every((line) => line.length <= LINE_WIDTH)) {
      return [paint.dim(lines[0]), ...lines.slice(1)];
    }
  }
}

/** A cycle after the window only closes a loop. Drawn, its inputs could seem to end the wait. */
export function withoutClosingCycle(trace: Trace): Trace {
  const cycles = trace.window ? trace.window.to + 1 : trace.cycles;
  const rows = Object.entries(trace.signals).map(([name, values]) => [name, values.slice(0, cycles)] as const);
  return { ...trace, cycles, signals: Object.fromEntries(rows) };
}

/** The text of each value of one signal, cut down to what tells them apart. */
export function cellsOf(values: string[], width: number, labels?: Partial<Record<string, string>>): string[] {
  if (labels) {
    const shared = sharedPrefix(Object.values(labels) as string[]);
    return values.map((value) => printable(labels[value]?.slice(shared) ?? value));
  }
  if (width === 1) return values.map((value) => LEVELS[value] ?? value);
  const digits = Math.max(Math.ceil(width / 4), ...values.map((value) => value.length));
  const padded = values.map((value) => (isNumber(value) ? value.padStart(digits, "0") : value));
  if (digits <= MOST_DIGITS) return padded;
  const [from, to] = tellingDigits(padded.filter(isNumber), digits);
  const elide = (value: string): string => `${from > 0 ? "…" : ""}${value.slice(from, to)}${to < digits ? "…" : ""}`;
  return padded.map((value) => (isNumber(value) ? elide(value) : value));
}

/** The length of the words that all of several long names start with, as in `WRITE_STATE_IDLE`. */
function sharedPrefix(names: string[]): number {
  if (names.length < 2 || names.every((name) => name.length <= MOST_DIGITS)) return 0;
  const ends = [...names[0].matchAll(/_(?=[A-Za-z])/g)].map(({ index }) => index + 1);
  const isShared = (end: number): boolean =>
    names.every((name) => name.startsWith(names[0].slice(0, end)) && /^[A-Za-z]/.test(name.slice(end)));
  return ends.findLast(isShared) ?? 0;
}

function isNumber(value: string): boolean {
  return value !== "x" && value !== ".";
}

/** The half-open range of digits to show: all that ever differ or, if those are too many, some of the last change. */
function tellingDigits(values: string[], digits: number): [number, number] {
  const positions = Array.from({ length: digits }, (_, at) => at);
  const changes = values
    .slice(1)
    .map((value, before) => positions.filter((at) => value[at] !== values[before][at]))
    .filter((changed) => changed.length > 0);
  if (changes.length === 0) return [digits - 4, digits];
  const from = Math.min(...changes.map((changed) => changed[0]));
  const to = Math.max(...changes.map((changed) => changed[changed.length - 1])) + 1;
  if (to - from <= MOST_DIGITS) return [Math.max(0, Math.min(from, to - 2)), to];
  const end = Math.max(MOST_DIGITS, Math.max(...changes[changes.length - 1]) + 1);
  return [end - MOST_DIGITS, end];
}
