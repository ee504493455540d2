// One finding in full.
import { lineOf } from "../../check-words.js";
import { listParameters } from "../../printable.js";
import type { Excerpt, PageFinding } from "../page-data.js";
import { type Child, element, prose } from "./dom.js";
import { waveform } from "./waveform.js";

const LINK_NAMES = { vcd: "Waveform", bench: "Test bench", fileList: "File list" };

export function findingArticle(finding: PageFinding, ruleSummary = ""): HTMLElement {
  const { rule, module, message, at, label, trace, help, related, links } = finding;
  const parameters = listParameters(finding.parameters);
  return element(
    "article",
    { class: finding.level },
    element(
      "p",
      { class: "kind" },
      badge(finding),
      element("b", {}, rule),
      element("span", { class: "dim" }, ruleSummary),
    ),
    element("h2", {}, prose(message)),
    finding.reason !== undefined && element("p", {}, `Waived: ${finding.reason}`),
    element(
      "div",
      { class: "source" },
      element(
        "p",
        {},
        element("span", { class: "place" }, `${lineOf(at)}:${at.column}`),
        module !== "" && element("span", { class: "dim" }, `module ${module}`, parameters && ` with ${parameters}`),
      ),
      listing(at, label),
    ),
    trace && Object.keys(trace.signals).length > 0 && waveform(trace, finding.subject),
    help !== "" && element("p", { class: "remedy" }, element("b", {}, "Remedy: "), prose(help)),
    section(
      "Related",
      related.map((each) =>
        element(
          "div",
          { class: "source related" },
          element(
            "p",
            {},
            element("span", {}, prose(each.message)),
            element("span", { class: "place dim" }, lineOf(each.at)),
          ),
          listing(each.at),
        ),
      ),
    ),
    section(
      "Reproduce it",
      links.map(({ kind, path, href }) =>
        element("p", {}, `${LINK_NAMES[kind]}: `, element("a", { href, class: "place" }, path)),
      ),
    ),
    element("p", { class: "dim explain" }, prose(`More on this rule: \`hdltiming explain ${rule}\``)),
  );
}

export function badge({ level, by }: PageFinding): HTMLElement {
  return element("span", { class: `badge ${by ? "suppressed" : level}` }, by === "waiver" ? "waived" : (by ?? level));
}

function section(heading: string, children: HTMLElement[]): Child {
  return children.length > 0 && element("section", {}, element("h3", {}, heading), children);
}

function listing(
  { line, parts: [before, region, after], above = [], below = [] }: Excerpt,
  label?: string,
): HTMLElement {
  const indent = sharedIndent([before + region, ...above, ...below]);
  const row = (number: number, kind: string | undefined, ...text: Child[]): HTMLElement =>
    element("div", { class: kind, "data-line": number }, element("span", {}, text));
  return element(
    "div",
    { class: "listing" },
    above.map((text, index) => row(line - above.length + index, undefined, text.slice(indent))),
    row(
      line,
      "blamed",
      before.slice(indent),
      element("mark", {}, region),
      after,
      label !== undefined && element("em", {}, "← ", prose(label)),
    ),
    below.map((text, index) => row(line + 1 + index, undefined, text.slice(indent))),
  );
}

function sharedIndent(lines: string[]): number {
  return Math.min(...lines.map((text) => text.search(/\S/)).filter((indent) => indent >= 0));
}
