// A picture for Graphviz: a cluster for each section. DOT has no bars, so those of one span are listed in a note.
import { grouped } from "../util/lists.js";
import { printable } from "../report/printable.js";
import type { Bar, Basis, Edge, Event, Picture, Section } from "./model.js";
import { BASES, edgeLines, remarkOn, spanText, subtitleOf, wrapped } from "./wording.js";

const NOTE_COLUMNS = 100;
const [BLUE, AMBER, GREEN] = ["#d3e5fc", "#fcd9a0", "#d9f3e0"];
const FILLS: Record<Event["kind"] | Bar["kind"], string> = {
  reset: "white",
  stage: "white",
  event: GREEN,
  transfer: GREEN,
  offer: BLUE,
  state: BLUE,
  lifetime: BLUE,
  write: AMBER,
  loan: AMBER,
};
const LEGEND = "Solid: true of the design. Dashed: true of the contract.";

export function dotOf(picture: Picture): string {
  const notes = picture.sections.length > 0 ? [...picture.notes, LEGEND] : picture.notes;
  return [
    `digraph ${quoted([picture.module])} {`,
    `  graph [rankdir=LR, labelloc=t, labeljust=l, fontname=monospace, fontsize=12, label=${caption(picture.module, [subtitleOf(picture), ...notes])}];`,
    "  node [shape=box, fontname=monospace, fontsize=11];",
    "  edge [fontname=monospace, fontsize=10];",
    ...picture.sections.flatMap(clusterOf),
    "}\n",
  ].join("\n");
}

function clusterOf(section: Section, index: number): string[] {
  const idOf = (id: string): string => `"${index}.${id}"`;
  const events = section.events.map(({ id, kind, label, details }) => {
    const lines = [label, ...details.flatMap((detail) => wrapped(detail, 36))];
    return `${idOf(id)} [label=${quoted(lines)}, style="filled${kind === "write" ? "" : ",rounded"}", fillcolor="${FILLS[kind]}"];`;
  });
  const edges = section.edges.map(
    (edge: Edge) =>
      `${idOf(edge.from)} -> ${idOf(edge.to)} [label=${quoted(edgeLines(edge))}, style=${styleOf(edge.basis)}, tooltip=${quoted([BASES[edge.basis]])}];`,
  );
  const spans = [
    ...grouped(section.bars, ({ kind, basis, from, to }) => JSON.stringify([kind, basis, from, to])).values(),
  ];
  const bars = spans.flatMap((alike, at) => {
    const [bar] = alike;
    const names = alike.map((each) => (remarkOn(each) ? `  ${each.name}: ${remarkOn(each)}` : `  ${each.name}`));
    const label = quoted(
      [`${bar.kind === "loan" ? "on loan" : "live"} ${spanText(bar, section)}`, ...names, ""],
      "\\l",
    );
    const start = section.events.find(({ id, offset }) =>
      offset === undefined ? id === bar.from.event : offset >= bar.from.offset,
    )!;
    return [
      `${idOf(`bar${at}`)} [label=${label}, shape=note, style="filled,${styleOf(bar.basis)}", fillcolor="${FILLS[bar.kind]}"];`,
      `{ rank=same; ${idOf(start.id)} -> ${idOf(`bar${at}`)} [style=dotted, arrowhead=none]; }`,
    ];
  });
  const lines = [`label=${caption(section.title, section.notes)};`, "color=gray;", ...events, ...edges, ...bars];
  return [`  subgraph cluster_${index} {`, ...lines.map((line) => `    ${line}`), "  }"];
}

function styleOf(basis: Basis): string {
  return basis === "design" ? "solid" : "dashed";
}

function caption(title: string, notes: readonly string[]): string {
  return quoted([title, ...notes.flatMap((note) => wrapped(note, NOTE_COLUMNS)), ""], "\\l");
}

/** Graphviz reads escapes such as `\N`, and HTML entities, even in a plain label. */
function quoted(lines: readonly string[], lineEnd = "\\n"): string {
  const escaped = lines.map((line) =>
    printable(line)
      .replace(/["\\]/g, "\\$&")
      .replace(/&(?=#?\w+;)/g, "&amp;"),
  );
  return `"${escaped.join(lineEnd)}"`;
}
