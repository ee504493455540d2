// Cuts a picture down to what can be read at a glance and laid out quickly, and says what that leaves out.
import { grouped } from "../util/lists.js";
import { plural } from "../report/printable.js";
import { folded } from "./fold.js";
import type { Bar, Edge, Picture, Section } from "./model.js";
import { rowsOf } from "./rows.js";
import { lastOffsetOf } from "./timeline.js";
import { asWritten, listed } from "./wording.js";

const MOST_SECTIONS = 12;
const MOST_EVENTS = 48;
const MOST_EDGES = 96;
const MOST_COLUMNS = 10;
const COLUMNS_AT_END = 3;
/** Beyond this, bars with one span share a row. */
const ROWS_WANTED = 36;
const MOST_ROWS = 72;
const SEE_JSON = "`--format json` has all.";

export function fitted(picture: Picture): Picture {
  const rest = picture.sections.slice(MOST_SECTIONS).map(({ title }) => title);
  return {
    ...picture,
    sections: picture.sections
      .slice(0, MOST_SECTIONS)
      .map((section) => fittedSection(section.kind === "channels" ? folded(section) : section)),
    notes: rest.length > 0 ? [...picture.notes, `Left out: ${listed(rest)}. ${SEE_JSON}`] : picture.notes,
  };
}

function fittedSection(whole: Section): Section {
  const cut = whole.kind === "timeline" ? withFewerColumns(whole) : withFewerEvents(whole);
  const rows = joined(rowsOf(cut.bars));
  const shown = rows.slice(0, MOST_ROWS);
  const counts = {
    event: whole.events.length - cut.events.length,
    edge: whole.kind === "timeline" ? 0 : whole.edges.length - cut.edges.length,
    bar: whole.bars.length - shown.flat(2).length,
  };
  const missing = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? [plural(count, noun)] : []));
  const notes = missing.length > 0 ? [...whole.notes, `Left out: ${missing.join(", ")}. ${SEE_JSON}`] : whole.notes;
  return { ...cut, bars: shown.flatMap(asOneRow), notes };
}

/** The module's own ports come first among the events, so it is the last children that go. */
function withFewerEvents(section: Section): Section {
  const events = section.events.slice(0, MOST_EVENTS);
  const ids = new Set(events.map(({ id }) => id));
  const edges = section.edges.filter(({ from, to }) => ids.has(from) && ids.has(to)).slice(0, MOST_EDGES);
  return {
    ...section,
    events,
    edges,
    bars: section.bars.filter(({ from, to = from }) => ids.has(from.event) && ids.has(to.event)),
  };
}

/** One edge stands for the stages in the middle. */
function withFewerColumns(section: Section): Section {
  if (section.events.length <= MOST_COLUMNS) return section;
  const [head, tail] = [section.events.slice(0, MOST_COLUMNS - COLUMNS_AT_END), section.events.slice(-COLUMNS_AT_END)];
  const [before, after] = [head.at(-1)!, tail[0]];
  const ids = new Set([...head, ...tail].map(({ id }) => id));
  const min = after.offset! - before.offset!;
  const edges = section.edges.flatMap((edge): Edge[] => {
    if (ids.has(edge.from) && ids.has(edge.to)) return [edge];
    return edge.from === before.id
      ? [{ ...edge, to: after.id, delay: edge.delay?.max === undefined ? { min } : { min, max: min } }]
      : [];
  });
  const bars = section.bars.filter((bar) => bar.from.offset <= before.offset! || lastOffsetOf(bar) >= after.offset!);
  return { ...section, events: [...head, ...tail], edges, bars };
}

/** Rows that look alike are joined, as far as it takes to get down to the number that is wanted. */
function joined(rows: readonly Bar[][]): Bar[][][] {
  const groups = [
    ...grouped(rows, (row) => JSON.stringify(row.map((bar) => ({ ...bar, name: "", location: "" })))).values(),
  ];
  let most = ROWS_WANTED;
  while (most > 1 && groups.reduce((sum, { length }) => sum + Math.min(length, most), 0) > ROWS_WANTED) most--;
  return groups.flatMap((group) => [
    ...group.slice(0, most - 1).map((row) => [row]),
    ...(group.length >= most ? [group.slice(most - 1)] : []),
  ]);
}

function asOneRow(rows: Bar[][]): Bar[] {
  const names = rows.map(([{ name }]) => asWritten(name));
  return rows[0].map((bar) => ({ ...bar, name: listed(names, 1) }));
}
