import { type Markup, renderAny, waveSkin } from "wavedrom";
import type { PageTrace } from "../page-data.js";
import { type Attributes, element, svgElement, table } from "./dom.js";
import { CYCLE_WIDTH, diagramOf, labelsOf } from "./lanes.js";

/** WaveDrom's heights of a lane and of the cycle numbers above the lanes, in pixels. `page.css` relies on them too. */
const LANE_HEIGHT = 30;
const HEAD_HEIGHT = 20;
/** The area under a high level, in each of the bricks that WaveDrom builds a lane from: steady, rising and falling. */
const HIGH_AREAS = {
  '[id="111"], #pclk': "M0,0 20,0 20,20 0,20z",
  '[id*="m1"]': "M3,20 9,0 20,0 20,20z",
  '[id^="1m"]': "M0,0 3,0 9,20 0,20z",
};

type Window = NonNullable<PageTrace["window"]>;

/** The names stand beside the drawing, so that they stay in sight when it is scrolled. */
export function waveform(trace: PageTrace, subject: string): HTMLElement {
  const names = Object.entries(trace.widths).map(([name, width]) =>
    element(
      "li",
      { class: name === subject ? "subject" : undefined, title: name },
      name,
      width > 1 && element("small", {}, ` ${width}b`),
    ),
  );
  const scroller = element(
    "div",
    { class: "scroller", tabindex: 0, role: "img", "aria-label": "Waveform" },
    drawing(trace),
  );
  return element(
    "figure",
    {},
    element("div", { class: "waveform" }, element("ul", {}, element("li", { class: "dim" }, "cycle"), names), scroller),
    legend(trace),
    valueTable(trace),
  );
}

function drawing(trace: PageTrace): SVGElement {
  const diagram = diagramOf(trace);
  const svg = fromMarkup(renderAny(0, diagram, waveSkin));
  const lanes = svg.querySelector<SVGGElement>("#lanes_0")!;
  // The page's policy allows no styles but its own, which also give the background.
  svg.querySelector("#waves_0 > rect")?.remove();
  lanes.setAttribute("transform", `translate(1.5, ${HEAD_HEIGHT + 0.5})`);
  const cycleWidth = CYCLE_WIDTH * diagram.config.hscale;
  const height = diagram.signal.length * LANE_HEIGHT;
  if (trace.window) lanes.prepend(band(trace.window, cycleWidth, height));
  shadeHighLevels(svg);
  svg.removeAttribute("viewBox");
  svg.setAttribute("width", String(trace.cycles * cycleWidth + CYCLE_WIDTH / 2));
  svg.setAttribute("height", String(HEAD_HEIGHT + height + 1));
  return svg;
}

/** Unshaded, a signal that never moves is a line that could be either level. */
function shadeHighLevels(svg: SVGElement): void {
  for (const [bricks, d] of Object.entries(HIGH_AREAS))
    for (const brick of svg.querySelectorAll(`defs > :is(${bricks})`))
      brick.prepend(svgElement("path", { class: "high", d }));
}

/** A window that ends is broken in its last cycle. One that does not is left open on the right. */
function band({ from, to, endless }: Window, cycleWidth: number, height: number): SVGElement {
  const [left, right] = [from * cycleWidth, (to + 1) * cycleWidth];
  const box = (kind: string, x: number): SVGElement =>
    svgElement("rect", { class: kind, x, width: right - x, y: -HEAD_HEIGHT, height: height + HEAD_HEIGHT });
  const edge = (x: number): string => `M${x},${-HEAD_HEIGHT} V${height}`;
  return svgElement(
    "g",
    { class: "band" },
    box("window", left),
    !endless && box("fault", right - cycleWidth),
    svgElement("path", { d: edge(left) + (endless ? `M${right + 5},${height / 2 - 7} l7,7 -7,7` : edge(right)) }),
  );
}

function fromMarkup([tag, ...parts]: Markup): SVGElement {
  const attributes: Attributes = {};
  const children: (SVGElement | string)[] = [];
  for (const part of parts) {
    if (Array.isArray(part)) {
      if (part[0] !== "style") children.push(fromMarkup(part));
    } else if (typeof part === "string") children.push(part);
    else Object.assign(attributes, part, { style: undefined, href: part["xlink:href"], "xlink:href": undefined });
  }
  return svgElement(tag, attributes, ...children);
}

function legend({ window, signals }: PageTrace): HTMLElement {
  const has = (value: string): boolean => Object.values(signals).some((values) => values.includes(value));
  const key = (kind: string, text: string): HTMLElement => element("span", { class: `key ${kind}` }, text);
  return element(
    "figcaption",
    {},
    window && (window.endless || window.from < window.to) && key("window", describe(window)),
    window && !window.endless && key("fault", `fault in cycle ${window.to}`),
    has(".") && key("expired", "outside its lifetime"),
    has("x") && key("unknown", "unknown"),
  );
}

function describe({ from, to, label = "window", endless }: Window): string {
  return `${label}: ${endless ? `from cycle ${from} on, forever` : `cycles ${from} to ${to}`}`;
}

/** For screen readers, and for the digits and names that the drawing has no room for. It is built when opened. */
function valueTable(trace: PageTrace): HTMLElement {
  const details = element("details", {}, element("summary", {}, "Values in full (hexadecimal)"));
  const fill = (): void => {
    const cycles = Array.from({ length: trace.cycles }, (_, cycle) => cycle);
    const rows = Object.entries(trace.signals).map(([name, values]) => [
      name,
      ...values.map((value) => labelsOf(trace, name)?.[value] ?? value),
    ]);
    details.append(element("div", { class: "values", tabindex: 0 }, table(["cycle", ...cycles], rows)));
  };
  details.addEventListener("toggle", fill, { once: true });
  return details;
}
