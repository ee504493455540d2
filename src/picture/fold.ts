// Makes a crowded graph of channels smaller, by drawing the data that passes through some events as single edges.
import { plural } from "../report/printable.js";
import type { Edge, Event, Section } from "./model.js";

const EVENTS_WANTED = 32;
const EDGES_WANTED = 44;

function isCrowded({ events, edges }: Section): boolean {
  return events.length > EVENTS_WANTED || edges.length > EDGES_WANTED;
}

/** First the writes go, then the children's channels if the module has any of its own, and then all but one of each array. */
export function folded(whole: Section): Section {
  const isOwnChannel = ({ kind, instance }: Event): boolean =>
    instance === undefined && (kind === "offer" || kind === "transfer");
  let section = whole;
  if (isCrowded(section)) section = without(section, ({ kind }) => kind === "write", "of writes");
  if (isCrowded(section) && section.events.some(isOwnChannel))
    section = without(section, ({ instance }) => instance !== undefined, "at children");
  if (isCrowded(section))
    section = without(section, isLaterReplica(section), "of channels that differ from one shown only in their index");
  return section;
}

function isLaterReplica({ events }: Section): (event: Event) => boolean {
  const stemOf = ({ label }: Event): string => label.replace(/\[\d+\]/g, "[]");
  const firsts = new Map(events.toReversed().map((event) => [stemOf(event), event]));
  return (event) => firsts.get(stemOf(event)) !== event;
}

function without(section: Section, isHidden: (event: Event) => boolean, which: string): Section {
  const hidden = new Set(section.events.filter(isHidden).map(({ id }) => id));
  if (hidden.size === 0) return section;
  const events = section.events.filter(({ id }) => !hidden.has(id));
  const leaving = new Map(section.events.map(({ id }) => [id, [] as Edge[]]));
  for (const edge of section.edges) if (edge.kind === "data") leaving.get(edge.from)!.push(edge);
  return {
    ...section,
    events,
    edges: [
      ...section.edges.filter(({ kind, from, to }) => kind !== "data" && !hidden.has(from) && !hidden.has(to)),
      ...events.flatMap(({ id }) => pathsFrom(id, leaving, hidden)),
    ],
    bars: section.bars.filter(({ from, to = from }) => !hidden.has(from.event) && !hidden.has(to.event)),
    notes: [
      ...section.notes,
      `Not drawn, though data may pass through them: ${plural(hidden.size, "event")} ${which}.`,
    ],
  };
}

/** An edge can only lose its delay, lose its bound or get a lower least delay, so this ends. */
function pathsFrom(start: string, leaving: ReadonlyMap<string, Edge[]>, hidden: ReadonlySet<string>): Edge[] {
  const paths = new Map<string, Edge>();
  const todo = [...leaving.get(start)!];
  for (const path of todo) {
    const known = paths.get(path.to);
    const both = covering(path, known);
    if (known && JSON.stringify(known.delay) === JSON.stringify(both.delay)) continue;
    paths.set(path.to, both);
    if (hidden.has(path.to)) todo.push(...leaving.get(path.to)!.map((next) => followedBy(both, next)));
  }
  return [...paths.values()].filter(({ to }) => !hidden.has(to) && to !== start);
}

function followedBy(first: Edge, second: Edge): Edge {
  const [a, b] = [first.delay, second.delay];
  const ends = { from: first.from, to: second.to };
  if (!a || !b) return { ...(a ? second : first), ...ends };
  const min = a.min + b.min;
  return {
    ...second,
    ...ends,
    delay: a.max === undefined || b.max === undefined ? { min } : { min, max: a.max + b.max },
  };
}

/** One edge that is true of the paths of both. */
export function covering(edge: Edge, other = edge): Edge {
  const [a, b] = [edge.delay, other.delay];
  if (!a || !b) return a ? other : edge;
  return { ...edge, delay: a.min === b.min && a.max === b.max ? a : { min: Math.min(a.min, b.min) } };
}
