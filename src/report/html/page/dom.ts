// Text reaches the page only through these functions, as text nodes: nothing is ever parsed as markup.
import { printable } from "../../printable.js";

export type Child = Node | string | number | false | undefined;
export type Attributes = Record<string, string | number | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children.flat());
}

export function svgElement(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  for (const child of children) {
    if (child instanceof Node) made.append(child);
    else if (child !== false && child !== undefined) made.append(String(child).split("\t").map(printable).join("\t"));
  }
  return made;
}

/** A message, whose names stand in backticks. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, children);
  made.addEventListener("click", onClick);
  return made;
}

export type Row = (Child | Child[])[];

export function tableRow(cells: Row): HTMLTableRowElement {
  return element(
    "tr",
    {},
    cells.map((cell) => element("td", {}, cell)),
  );
}

export function table(headings: Child[], rows: Row[]): HTMLElement {
  return tableOf(headings, rows.map(tableRow));
}

export function tableOf(headings: Child[], rows: HTMLTableRowElement[]): HTMLElement {
  const head = headings.map((heading) => element("th", { scope: "col" }, heading));
  return element("table", {}, element("thead", {}, element("tr", {}, head)), element("tbody", {}, rows));
}

const FIRST_ROWS = 200;

/** Only the first rows are made until the reader asks for the rest. */
export function longTable<Item>(headings: Child[], items: readonly Item[], rowOf: (item: Item) => Row): HTMLElement {
  const root = element("div", {}, table(headings, items.slice(0, FIRST_ROWS).map(rowOf)));
  const showAll = (): void => root.replaceChildren(table(headings, items.map(rowOf)));
  if (items.length > FIRST_ROWS) root.append(button({ class: "more" }, showAll, `Show all ${items.length}`));
  return root;
}
