// The pieces that an SVG is made of. All text is set in a monospace font, so that its width is known with no renderer.
import type { Location } from "../check/result.js";
import { printable, shortened } from "../report/printable.js";
import type { Basis, Edge, Event } from "./model.js";
import { BASES, edgeLines } from "./wording.js";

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
const DETAIL_COLUMNS = 36;
const LONGEST_LABEL = 48;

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

export function rounded(value: number): number {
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

export function widthOf(lines: readonly string[], character = SMALL_CHARACTER): number {
  return Math.max(0, ...lines.map(({ length }) => length)) * character;
}

export function wrapped(sentence: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(" "))
    if (lines.length > 0 && lines.at(-1)!.length + word.length < columns) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  return lines;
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
  const name = shortened(label, LONGEST_LABEL);
  const lines = details
    .flatMap((detail) => wrapped(detail, DETAIL_COLUMNS))
    .map((line) => shortened(line, LONGEST_LABEL));
  const width = Math.max(widthOf([name], CHARACTER), widthOf(lines), 16) + 24;
  const height = 28 + lines.length * LINE;
  const shapes = [
    element("rect", { width, height, rx: kind === "write" ? 3 : 14, class: `box ${kind}` }),
    text(name, width / 2, 14, "name middle"),
    ...lines.map((line, at) => text(line, width / 2, 29 + at * LINE, "small middle")),
  ];
  return { width, height, markup: withTip([label, ...details].join(", "), location, shapes.join("")) };
}

/** A curve that starts and ends at the outer points and is drawn towards the others, with its label around `middle`. */
export function arrow(edge: Edge, points: readonly Point[], middle: Point): string {
  const at = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
  const between = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const curves = points.slice(1, -1).map((point, index) => `Q${at(point)} ${at(between(point, points[index + 2]))}`);
  const d = `M${at(points[0])}L${at(between(points[0], points[1]))}${curves.join("")}L${at(points.at(-1)!)}`;
  const lines = edgeLines(edge);
  const top = middle.y - ((lines.length - 1) * LINE) / 2;
  const shapes = [
    element("path", { d, class: `edge ${classOf(edge.basis)}`, "marker-end": `url(#${classOf(edge.basis)})` }),
    ...lines.map((line, index) => text(line, middle.x, top + index * LINE, "label middle")),
  ];
  return withTip(edgeLines(edge, true).join(" "), edge.location, shapes.join(""), edge.basis);
}
