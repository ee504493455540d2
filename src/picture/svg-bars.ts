// Lifetimes and loans as bars: under the stages of a timeline, or between the two events that bound them.
import { grouped } from "../util/lists.js";
import { shortened } from "../report/printable.js";
import type { Bar, Section } from "./model.js";
import {
  arrow,
  CHARACTER,
  classOf,
  element,
  eventBox,
  moved,
  text,
  widthOf,
  withTip,
  type Block,
} from "./svg-parts.js";
import { rowsOf } from "./rows.js";
import { lastOffsetOf } from "./timeline.js";
import { edgeLines, lastOf, momentText, remarkOn, spanText } from "./wording.js";

const ROW = 20;
const HEAD = 40;
const LONGEST_NAME = 44;
const LONGEST_REMARK = 56;
const GAP = 12;

/** The left and right ends of a bar. */
type Extent = (bar: Bar) => [number, number];

export function timelineBlock(section: Section): Block {
  const { events, edges, bars } = section;
  const boxes = events.map((event) => eventBox({ ...event, details: [] }));
  const steps = edges.filter(({ from, to }) => from !== to);
  const column =
    Math.max(...boxes.map(({ width }) => width)) + Math.max(widthOf(steps.flatMap((edge) => edgeLines(edge))), 40) + 16;
  const left = gutterOf(bars);
  const right = left + events.length * column;
  const middleOf = (at: number): number => left + (at + 0.5) * column;
  const rows = rowsBlock(section, bars, right, (bar) => [
    left + events.findIndex(({ offset }) => offset! >= bar.from.offset) * column + 3,
    bar.to ? left + (events.findLastIndex(({ offset }) => offset! <= lastOffsetOf(bar)) + 1) * column - 3 : right,
  ]);
  const height = HEAD + rows.height + 4;
  const bands = events.map((_, at) =>
    at % 2 ? "" : element("rect", { x: left + at * column, width: column, height, class: "band" }),
  );
  const arrows = steps.map((edge) => {
    const at = events.findIndex(({ id }) => id === edge.from);
    const ends = [middleOf(at) + boxes[at].width / 2, middleOf(at + 1) - boxes[at + 1].width / 2];
    const line = arrow(
      edge,
      ends.map((x) => ({ x, y: 20 })),
    );
    return line + text(edgeLines(edge).join(" "), (ends[0] + ends[1]) / 2 - 2, 10, "label middle");
  });
  const heads = boxes.map((box, at) => moved(box, middleOf(at) - box.width / 2, 6));
  return { width: rows.width, height, markup: [...bands, ...arrows, ...heads, moved(rows, 0, HEAD)].join("\n") };
}

/** One small chart for each span. Its length on the page means nothing, since it ends when an event occurs. */
export function spanBlocks(section: Section): Block[] {
  const spans = [...grouped(section.bars, ({ from, to }) => JSON.stringify([from, to])).values()];
  const charts = spans.map((bars) => ({
    bars,
    ends: endsOf(bars[0], section).map((end) => lastOf(end, LONGEST_NAME)),
  }));
  const left = gutterOf(section.bars);
  const column = Math.max(110, widthOf(charts.map(({ ends }) => ends[0])) + 16);
  return charts.map(({ bars, ends }): Block => {
    const widths = ends.map((end, at) => (at === 0 ? column : widthOf([end]) + 32));
    const startOf = (at: number): number => widths.slice(0, at).reduce((sum, width) => sum + width, left);
    const right = startOf(ends.length);
    const rows = rowsBlock(section, bars, right, () => [left + 3, right - 3]);
    const height = ROW + rows.height + 4;
    const heads = ends.map((end, at) => {
      const band = at % 2 ? "" : element("rect", { x: startOf(at), width: widths[at], height, class: "band" });
      return band + text(end, startOf(at) + widths[at] / 2, ROW / 2, "small middle");
    });
    return { width: rows.width, height, markup: [...heads, moved(rows, 0, ROW)].join("\n") };
  });
}

/** The headings of a span's first cycle, its middle and its last cycle, or of its only one. */
function endsOf({ from, to }: Bar, section: Section): string[] {
  const first = momentText(from, section);
  if (!to) return [first, "from then on"];
  const isBefore = to.offset === 0;
  const last = isBefore ? `before ${momentText(to, section)}` : momentText({ ...to, offset: to.offset - 1 }, section);
  if (last === first) return [first];
  return [first, "…", last === first.replace(/ offer$/, " transfer") ? "transfer" : last];
}

function gutterOf(bars: readonly Bar[]): number {
  return (
    widthOf(
      bars.map(({ name }) => lastOf(name, LONGEST_NAME)),
      CHARACTER,
    ) + GAP
  );
}

function rowsBlock(section: Section, bars: readonly Bar[], right: number, extentOf: Extent): Block {
  const rows = rowsOf(bars);
  const remarks = rows.map(([bar]) => shortened(remarkOn(bar), LONGEST_REMARK));
  const shape = (bar: Bar, y: number, height: number): string => {
    const [from, to] = extentOf(bar);
    const inset = height < 14 ? 3 : 0;
    const box = {
      x: from + inset,
      y: y - height / 2,
      width: to - from - 2 * inset,
      height,
      rx: bar.kind === "loan" ? 0 : 7,
    };
    const tip = `${bar.kind} of ${bar.name}, ${[spanText(bar, section), remarkOn(bar)].filter(Boolean).join(", ")}`;
    return withTip(
      tip,
      bar.location,
      element("rect", { ...box, class: `${bar.kind} ${classOf(bar.basis)}` }),
      bar.basis,
    );
  };
  const markup = rows.map(([bar, ...loans], at) => {
    const y = (at + 0.5) * ROW;
    return [
      text(lastOf(bar.name, LONGEST_NAME), 0, y, "plain"),
      element("path", { d: `M${Math.round(gutterOf([bar]) - 6)} ${y}H${Math.round(right)}`, class: "rule" }),
      shape(bar, y, 14),
      ...loans.map((loan) => shape(loan, y, 7)),
      text(remarks[at], right + 8, y, "small"),
    ].join("");
  });
  return { width: right + 8 + widthOf(remarks), height: rows.length * ROW, markup: markup.join("\n") };
}
