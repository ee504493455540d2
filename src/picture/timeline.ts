// The events and edges of a timeline, which follow from its bars.
import type { Bar, Basis, Edge, Event, Section } from "./model.js";

/** A longer timeline has events only where a bar begins or ends. */
const MOST_PLAIN_CYCLES = 10;

/** The event from which the bars of a timeline count. */
export const ORIGIN = "at0";

export interface Timeline {
  title: string;
  origin: Pick<Event, "kind" | "details" | "location">;
  labelOf: (offset: number) => string;
  bars: Bar[];
  basis: Basis;
  /** A stage may keep its value, so that a step takes one cycle or more. */
  mayStall?: boolean;
  notes: string[];
}

/** The cycles from `first` through `last`. */
export function during(first: number, last: number): Pick<Bar, "from" | "to"> {
  return { from: { event: ORIGIN, offset: first }, to: { event: ORIGIN, offset: last + 1 } };
}

export function lastOffsetOf({ from, to }: Bar): number {
  return to ? to.offset - 1 : from.offset;
}

export function timelineSection({ title, origin, labelOf, bars, basis, mayStall, notes }: Timeline): Section {
  const marked = [...new Set([0, ...bars.flatMap((bar) => [bar.from.offset, lastOffsetOf(bar)])])].sort(
    (a, b) => a - b,
  );
  const length = marked.at(-1)! - marked[0] + 1;
  const offsets = length > MOST_PLAIN_CYCLES ? marked : Array.from({ length }, (_, at) => marked[0] + at);
  const { location } = origin;
  const events = offsets.map((offset): Event => {
    const { kind, details } = offset === 0 ? origin : { kind: "stage" as const, details: [] };
    return { id: `at${offset}`, kind, label: labelOf(offset), details, offset, location };
  });
  const edges = events.slice(1).map(({ id }, at): Edge => {
    const min = offsets[at + 1] - offsets[at];
    return {
      from: events[at].id,
      to: id,
      kind: "delay",
      delay: mayStall ? { min } : { min, max: min },
      basis,
      location,
    };
  });
  return {
    kind: "timeline",
    title,
    events,
    edges,
    bars: bars.toSorted((a, b) => a.from.offset - b.from.offset),
    notes,
  };
}
