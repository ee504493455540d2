// The words on edges and bars, which all drawings share.
import { listParameters, plural, shortened } from "../report/printable.js";
import type { Bar, Basis, Delay, Edge, Moment, Picture, Section } from "./model.js";

const MOST_ALTERNATIVES = 2;
const MOST_CONDITIONS = 3;
const LONGEST_CONDITION = 60;
const GUARD_COLUMNS = 32;
const LONGEST_VALUE = 20;
const LONGEST_PARAMETERS = 400;

export const BASES: Record<Basis, string> = {
  design: "the design",
  contract: "the written contract",
  standard: "a standard bus",
  guess: "a contract guessed from names",
};

export function subtitleOf({ location, parameters }: Picture): string {
  const values = listParameters(
    Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, shortened(value, LONGEST_VALUE)])),
  );
  return `${location.file}:${location.line}${values && `, with ${shortened(values, LONGEST_PARAMETERS)}`}`;
}

/** Without the generate blocks that the source leaves unnamed. */
export function asWritten(name: string): string {
  return name.replace(/(?<=^|\.)genblk\d+\./g, "");
}

export function delayText({ min, max }: Delay): string {
  if (max === undefined) return `≥ ${plural(min, "cycle")}`;
  if (max === 0) return "same cycle";
  return min === max ? plural(min, "cycle") : `${min}–${max} cycles`;
}

/** The end of a long path, which is what tells it from its neighbours. */
export function lastOf(name: string, length: number): string {
  return name.length <= length ? name : `…${name.slice(1 - length).replace(/^\p{Cs}/u, "")}`;
}

export function wrapped(sentence: string, columns: number): string[] {
  const lines: string[] = [];
  // An operator stays with the operand after it.
  for (const word of sentence.split(/(?<!&&|\|\||^or|^also|^when) /))
    if (lines.length > 0 && lines.at(-1)!.length + word.length < columns) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  return lines;
}

/** `a, b and 3 more` */
export function listed(names: readonly string[], most = 3): string {
  const more = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + more;
}

/** A branch's guard is cut to its innermost conditions, unless it is wanted `whole`. */
export function edgeLines({ kind, delay, subject, guards }: Edge, whole = false): string[] {
  if (guards) return whole ? [guards.map((all) => all.join(" && ") || "otherwise").join(" or ")] : guardLines(guards);
  const time = delay && (delay.min > 0 || delay.max !== undefined) ? [delayText(delay)] : [];
  if (kind === "wait") return ["waits for", lastOf(subject ?? "", GUARD_COLUMNS), ...time];
  if (kind === "answer") return ["response", ...time];
  return [...time, subject ?? (time.length > 0 ? [] : "at once or later")].flat();
}

function guardLines(guards: string[][]): string[] {
  const lines = guards.slice(0, MOST_ALTERNATIVES).flatMap((all, alternative) => {
    const shown = all.length === 0 ? ["otherwise"] : all.slice(-MOST_CONDITIONS);
    const lead = `${alternative > 0 ? "or " : ""}${all.length > MOST_CONDITIONS ? "… && " : ""}`;
    const conditions = shown.map(
      (condition, at) => (at === 0 ? lead : "&& ") + shortened(condition, LONGEST_CONDITION),
    );
    return conditions.flatMap((condition) => wrapped(condition, GUARD_COLUMNS));
  });
  return guards.length > MOST_ALTERNATIVES ? [...lines, `or ${guards.length - MOST_ALTERNATIVES} more`] : lines;
}

export function momentText({ event, offset }: Moment, { kind, events }: Section): string {
  const origin = events.find(({ id }) => id === event)!;
  const column = kind === "timeline" ? events.find((each) => each.offset === offset) : undefined;
  if (column) return column.label;
  const stage = /^@(-?\d+)$/.exec(origin.label);
  if (stage) return `@${Number(stage[1]) + offset}`;
  return offset === 0 ? origin.label : `${origin.label}${offset > 0 ? "+" : ""}${offset}`;
}

/** With its last cycle, which reads better than the first one after it. */
export function spanText({ from, to }: Bar, section: Section): string {
  const start = momentText(from, section);
  if (!to) return `from ${start} on`;
  if (to.event !== from.event && to.offset === 0) return `from ${start} until ${momentText(to, section)}`;
  const last = momentText({ ...to, offset: to.offset - 1 }, section);
  return last === start ? `in ${start}` : `from ${start} through ${last}`;
}

/** What stands beside a bar. */
export function remarkOn({ note, latencies = [] }: Bar): string {
  const inputs = new Map<string, string[]>();
  for (const { input, delay } of latencies)
    inputs.set(delayText(delay), [...(inputs.get(delayText(delay)) ?? []), input]);
  const delays = [...inputs].map(([delay, names]) => `${delay} from ${listed(names, 2)}`);
  return [...(note ? [note] : []), ...delays].join("; ");
}
