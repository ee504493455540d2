// The pieces that an SVG is made of. All text is set in a monospace font, so that its width is known with no renderer.
import type { Location } from "../check/result.js";
import { printable } from "../report/printable.js";
import type { Basis, Edge, Event } from "./model.js";
import { BASES, edgeLines, lastOf, wrapped } from "./wording.js";

/** Markup whose top left corner is at the origin. */
export interface Block {
  width: number;
  height: number;
  markup: string;
}

export interface Point {
  x: number;
  y: number;
}

export const CHARACTER = 7.3;
export const SMALL_CHARACTER = 6.7;
export const LINE = 14;
/** In pixels. */
export const PAGE_WIDTH = 1160;
const DETAIL_COLUMNS = 36;
const LONGEST_LABEL = 48;
const LONGEST_HANDLE = 24;

export function escaped(text: string): string {
  return printable(text)
    .replace(/[\uFFFE\uFFFF]/g, "\uFFFD")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `content` is markup already. */
export function element(name: string, attributes: Record<string, string | number>, content = ""): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

/** `y` is the middle of the line. */
export function text(content: string, x: number, y: number, classes: string): string {
  return content ? element("text", { x, y: y + 4, class: classes }, escaped(content)) : "";
}

export function moved({ markup }: Block, x: number, y: number): string {
  return element("g", { transform: `translate(${rounded(x)} ${rounded(y)})` }, `\n${markup}\n`);
}

export function stacked(blocks: readonly Block[], gap: number): Block {
  let y = -gap;
  const parts = blocks
    .filter(({ height }) => height > 0)
    .map((block) => moved(block, 0, (y += gap + block.height) - block.height));
  return { width: Math.max(0, ...blocks.map(({ width }) => width)), height: Math.max(y, 0), markup: parts.join("\n") };
}

export function beside(blocks: readonly Block[], gap: number): Block {
  let x = -gap;
  const parts = blocks.map((block) => moved(block, (x += gap + block.width) - block.width, 0));
  return {
    width: Math.max(x, 0),
    height: Math.max(0, ...blocks.map(({ height }) => height)),
    markup: parts.join("\n"),
  };
}

export function widthOf(lines: readonly string[], character = SMALL_CHARACTER): number {
  return Math.max(0, ...lines.map(({ length }) => length)) * character;
}

/** Shapes with the text that shows while the pointer rests on them. */
export function withTip(tip: string, { file, line }: Location, markup: string, basis?: Basis): string {
  const source = basis ? `; true of ${BASES[basis]}` : "";
  return element("g", {}, element("title", {}, escaped(`${tip}${source} (${file}:${line})`)) + markup);
}

export function classOf(basis: Basis): string {
  return basis === "design" ? "design" : "promised";
}

export function eventBox({ kind, label, details, location }: Event): Block {
  const name = lastOf(label, LONGEST_LABEL);
  const lines = details.flatMap((detail) => wrapped(detail, DETAIL_COLUMNS)).map((line) => lastOf(line, LONGEST_LABEL));
  const width = Math.max(widthOf([name], CHARACTER), widthOf(lines), 16) + 24;
  const height = 28 + lines.length * LINE;
  const shapes = [
    element("rect", { width, height, rx: kind === "write" ? 3 : 14, class: `box ${kind}` }),
    text(name, width / 2, 14, "name middle"),
    ...lines.map((line, at) => text(line, width / 2, 29 + at * LINE, "label middle")),
  ];
  return { width, height, markup: withTip([label, ...details].join(", "), location, shapes.join("")) };
}

/** A smooth curve through all the points. Its handles are as short as each piece, so that it never overshoots. */
export function arrow(edge: Edge, points: readonly Point[]): string {
  const handle = (index: number, reach: number): string => {
    const [before, point, after] = [
      points[index - 1] ?? points[index],
      points[index],
      points[index + 1] ?? points[index],
    ];
    const scale = reach / (distance(before, after) || 1);
    return `${rounded(point.x + (after.x - before.x) * scale)} ${rounded(point.y + (after.y - before.y) * scale)}`;
  };
  const pieces = points.slice(1).map((point, index) => {
    const reach = Math.min(distance(points[index], point) / 3, LONGEST_HANDLE);
    return `C${handle(index, reach)} ${handle(index + 1, -reach)} ${handle(index + 1, 0)}`;
  });
  const style = classOf(edge.basis);
  return withTipOf(
    edge,
    element("path", {
      d: `M${handle(0, 0)}${pieces.join("")}`,
      class: `edge ${style}`,
      "marker-end": `url(#${style})`,
    }),
  );
}

/** It covers the middle of its arrow. */
export function edgeLabel(edge: Edge): Block {
  const lines = edgeLines(edge);
  const [width, height] = [widthOf(lines) + 6, lines.length * LINE + 2];
  const texts = lines.map((line, at) => text(line, width / 2, 1 + (at + 0.5) * LINE, "label middle"));
  return {
    width,
    height,
    markup: withTipOf(edge, element("rect", { width, height, class: "page", opacity: 0.9 }) + texts.join("")),
  };
}

function withTipOf(edge: Edge, markup: string): string {
  return withTip(edgeLines(edge, true).join(" "), edge.location, markup, edge.basis);
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
