// From a trace to the lanes that WaveDrom draws.
import type { Diagram, Lane, Markup } from "wavedrom";
import { shortened } from "../../printable.js";
import { cellsOf } from "../../waveform.js";
import type { PageTrace } from "../page-data.js";

/** WaveDrom's width of a cycle, in pixels, before it is scaled. */
export const CYCLE_WIDTH = 40;
const CHARACTER_WIDTH = 7.3;
const VALUE_PADDING = 14;
const MOST_SCALE = 4;
/** A short trace is stretched towards this many pixels. */
const PREFERRED_WIDTH = 640;
/** WaveDrom's letters. Its hatching, `x`, is how data sheets show a value that does not count. */
const LETTERS = { expired: "x", unknown: "9", value: "2", state: "5" };

/** Cycles in which a signal keeps one value. `text` is set if that is written out, and is not just a level. */
interface Stretch {
  letter: string;
  cycles: number;
  text?: string;
}

/** The first lane is the clock. */
export function diagramOf(trace: PageTrace): Diagram {
  const rows = Object.keys(trace.signals).map((name) => stretchesOf(trace, name));
  const needed = rows
    .flat()
    .map(({ text = "", cycles }) => (text.length * CHARACTER_WIDTH + VALUE_PADDING) / (cycles * CYCLE_WIDTH))
    .reduce(
      (most, scale) => Math.max(most, scale),
      Math.max(1, Math.floor(PREFERRED_WIDTH / (trace.cycles * CYCLE_WIDTH))),
    );
  const hscale = Math.min(MOST_SCALE, Math.ceil(needed));
  const clock = { wave: "p".padEnd(trace.cycles, ".") };
  // Given the first cycle as a number, WaveDrom fails on a trace of exactly two.
  return { signal: [clock, ...rows.map((row) => laneOf(row, hscale))], head: { tock: "0" }, config: { hscale } };
}

export function labelsOf({ labels }: PageTrace, name: string): Partial<Record<string, string>> | undefined {
  return labels && Object.hasOwn(labels, name) ? labels[name] : undefined;
}

function stretchesOf(trace: PageTrace, name: string): Stretch[] {
  const values = trace.signals[name];
  const labels = labelsOf(trace, name);
  const texts = cellsOf(values, trace.widths[name], labels);
  const lookOf = (value: string, text: string): Omit<Stretch, "cycles"> => {
    if (value === ".") return { letter: LETTERS.expired };
    if (value === "x") return { letter: LETTERS.unknown, text: "X" };
    if (labels) return { letter: LETTERS.state, text };
    return trace.widths[name] === 1 ? { letter: value } : { letter: LETTERS.value, text };
  };
  const stretches: Stretch[] = [];
  for (const [cycle, value] of values.entries()) {
    if (value === values[cycle - 1]) stretches[stretches.length - 1].cycles++;
    else stretches.push({ ...lookOf(value, texts[cycle]), cycles: 1 });
  }
  return stretches;
}

function laneOf(stretches: Stretch[], hscale: number): Lane {
  const room = (cycles: number): number =>
    Math.floor((cycles * hscale * CYCLE_WIDTH - VALUE_PADDING) / CHARACTER_WIDTH);
  return {
    wave: stretches.map(({ letter, cycles }) => letter.padEnd(cycles, ".")).join(""),
    // WaveDrom would look for tags in a bare string.
    data: stretches.flatMap(({ text, cycles }): Markup[] =>
      text === undefined ? [] : [["tspan", {}, shortened(text, room(cycles))]],
    ),
  };
}
