// A picture as one SVG file that needs nothing else. It paints its own background, and so reads on any page.
import { shortened } from "../report/printable.js";
import type { Picture, Section } from "./model.js";
import { spanBlocks, timelineBlock } from "./svg-bars.js";
import { graphBlock } from "./svg-graph.js";
import {
  beside,
  CHARACTER,
  element,
  escaped,
  LINE,
  moved,
  PAGE_WIDTH,
  SMALL_CHARACTER,
  stacked,
  text,
  widthOf,
  type Block,
} from "./svg-parts.js";
import { subtitleOf, wrapped } from "./wording.js";

const MARGIN = 20;
const GAP = 12;
const GUTTER = 40;
const NOTE_COLUMNS = 100;

const LIGHT = {
  page: "#ffffff",
  band: "#f1f4f7",
  ink: "#1c2128",
  faint: "#535d68",
  rule: "#d5dbe1",
  promise: "#7a3fc4",
  blue: "#1b63c1",
  paleBlue: "#d3e5fc",
  amber: "#a85a00",
  paleAmber: "#fcd9a0",
  green: "#1c7a3c",
  paleGreen: "#d9f3e0",
};
const DARK: typeof LIGHT = {
  page: "#11161d",
  band: "#1b222b",
  ink: "#e8edf2",
  faint: "#a5b0bc",
  rule: "#343d48",
  promise: "#c6a2fb",
  blue: "#72b2ff",
  paleBlue: "#193a66",
  amber: "#f2b04e",
  paleAmber: "#6b4410",
  green: "#62d084",
  paleGreen: "#143d23",
};

const SHAPES = `text{font:12px "DejaVu Sans Mono",Menlo,Consolas,monospace}
.title{font-size:16px}.heading{font-size:13px}.title,.heading,.name{font-weight:bold}.small,.label{font-size:11px}
.middle{text-anchor:middle}
.edge{fill:none;stroke-width:1.4px}.promised{stroke-dasharray:5 3}.rule{stroke-dasharray:1 3}`;

/** Plain values and no variables, which drawing programs do not know. */
function colours(of: typeof LIGHT): string {
  return `text,#design{fill:${of.ink}}.small{fill:${of.faint}}.page{fill:${of.page}}.band{fill:${of.band}}
.rule{stroke:${of.rule}}.edge{stroke:${of.ink}}.edge.promised{stroke:${of.promise}}#promised{fill:${of.promise}}
.box{fill:${of.page};stroke:${of.faint}}.offer,.state,.lifetime{fill:${of.paleBlue};stroke:${of.blue}}
.write,.loan{fill:${of.paleAmber};stroke:${of.amber}}.transfer,.event{fill:${of.paleGreen};stroke:${of.green}}`;
}

export function svgOf(picture: Picture): string {
  const title = shortened(picture.module, NOTE_COLUMNS);
  const head = stacked([line(title, "title", 9.8), notesBlock([subtitleOf(picture), ...picture.notes])], 6);
  const body = stacked([head, ...picture.sections.map(sectionBlock), legendOf(picture)], 22);
  const [width, height] = [body.width, body.height].map((size) => Math.ceil(size) + 2 * MARGIN);
  const markers = ["design", "promised"].map((id) =>
    element(
      "marker",
      { id, viewBox: "0 0 10 10", refX: 10, refY: 5, markerWidth: 6, markerHeight: 6, orient: "auto" },
      element("path", { d: "M0 0L10 5L0 10z" }),
    ),
  );
  const content = [
    element("title", {}, escaped(`Event graph of ${title}`)),
    element("style", {}, `\n${SHAPES}\n${colours(LIGHT)}\n@media (prefers-color-scheme:dark){${colours(DARK)}}\n`),
    element("defs", {}, markers.join("")),
    element("rect", { width, height, rx: 8, class: "page" }),
    moved(body, MARGIN, MARGIN),
  ];
  return `${element("svg", { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, role: "img" }, `\n${content.join("\n")}\n`)}\n`;
}

function sectionBlock(section: Section): Block {
  const drawing =
    section.kind === "timeline" ? timelineBlock(section) : arranged(graphBlock(section), spanBlocks(section));
  return stacked([line(section.title, "heading", CHARACTER + 0.6), drawing, notesBlock(section.notes)], GAP);
}

/** The charts stand beside a narrow graph, and otherwise in columns below it. */
function arranged(graph: Block, charts: readonly Block[]): Block {
  if (charts.length === 0) return graph;
  const all = stacked(charts, GAP);
  if (graph.width + GUTTER + all.width <= PAGE_WIDTH && graph.height > all.height / 2)
    return beside([graph, all], GUTTER);
  const count = Math.max(1, Math.floor((Math.max(graph.width, PAGE_WIDTH) + GUTTER) / (all.width + GUTTER)));
  const length = Math.ceil(charts.length / count);
  const columns = Array.from({ length: Math.ceil(charts.length / length) }, (_, at) =>
    stacked(charts.slice(at * length, (at + 1) * length), GAP),
  );
  return stacked([graph, beside(columns, GUTTER)], 2 * GAP);
}

function line(content: string, classes: string, character: number): Block {
  return { width: widthOf([content], character), height: LINE, markup: text(content, 0, LINE / 2, classes) };
}

function notesBlock(notes: readonly string[]): Block {
  return stacked(
    notes.flatMap((note) => wrapped(note, NOTE_COLUMNS)).map((each) => line(each, "small", SMALL_CHARACTER)),
    1,
  );
}

/** It explains only what is drawn. */
function legendOf({ sections }: Picture): Block {
  const bars = sections.flatMap((section) => section.bars);
  const bases = [...bars, ...sections.flatMap(({ edges }) => edges)].map(({ basis }) => basis);
  const swatch = (kind: string, rx: number): string =>
    element("rect", { y: 1, width: 26, height: 12, rx, class: kind });
  const stroke = (kind: string): string => element("path", { d: "M0 7H26", class: `edge ${kind}` });
  const entries: [boolean, string, string][] = [
    [bars.some(({ kind }) => kind === "lifetime"), swatch("lifetime", 6), "value is live"],
    [bars.some(({ kind }) => kind === "loan"), swatch("loan", 0), "register is on loan"],
    [bases.includes("design"), stroke("design"), "true of the design"],
    [bases.some((basis) => basis !== "design"), stroke("promised"), "true of the contract"],
  ];
  const used = entries.filter(([isUsed]) => isUsed);
  return beside(
    used.map(([, sample, meaning]) => ({
      width: widthOf([meaning]) + 32,
      height: LINE,
      markup: sample + text(meaning, 32, LINE / 2, "small"),
    })),
    20,
  );
}
