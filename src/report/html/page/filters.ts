// The controls that narrow the list of findings.
import { lineOf } from "../../check-words.js";
import { printable } from "../../printable.js";
import type { PageFinding } from "../page-data.js";
import { button, element } from "./dom.js";

interface Facet {
  name: string;
  title: string;
  /** The wording of the choice that is made at first. */
  unset: string;
  /** The choices under which a finding is shown. The first one's value is "". */
  choicesOf(finding: PageFinding): string[];
}

const FACETS: Facet[] = [
  { name: "level", title: "Level", unset: "all", choicesOf: ({ level }) => ["", level] },
  { name: "rule", title: "Rule", unset: "all", choicesOf: ({ rule }) => ["", rule] },
  { name: "folder", title: "Folder", unset: "all", choicesOf: ({ at }) => ["", ...foldersOf(at.file)] },
  { name: "status", title: "Status", unset: "reported", choicesOf: ({ by }) => [by ?? ""] },
];

/** A folder holds the findings of those below it. */
function foldersOf(file: string): string[] {
  const folders = [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index + 1));
  return folders.length > 0 ? folders : ["./"];
}

export class Filters {
  readonly search = element("input", {
    type: "search",
    name: "search",
    placeholder: "name, file or words",
    spellcheck: "false",
  });
  readonly root = element("div", { class: "filters", role: "search" });
  private readonly selects: HTMLSelectElement[];
  private readonly entries: { finding: PageFinding; text: string; choices: string[][] }[];

  constructor(findings: PageFinding[], onChange: () => void) {
    this.entries = findings.map((finding) => ({
      finding,
      text: [
        finding.rule,
        finding.module,
        finding.subject,
        lineOf(finding.at),
        finding.message,
        finding.at.parts.join(""),
      ]
        .join(" ")
        .toLowerCase(),
      choices: FACETS.map((facet) => facet.choicesOf(finding)),
    }));
    this.selects = FACETS.map(({ name }, facet) => {
      const values = new Set(["", ...this.entries.flatMap(({ choices }) => choices[facet])]);
      const options = [...values].sort().map((value) => element("option", { value }));
      return element("select", { name }, options);
    });
    const clear = (): void => {
      this.set(new URLSearchParams());
      onChange();
    };
    this.root.append(
      element("label", { class: "wide" }, "Search", this.search),
      ...this.selects.map((select, facet) => element("label", {}, FACETS[facet].title, select)),
      button({}, clear, "Clear"),
    );
    this.root.addEventListener("input", onChange);
  }

  /** The settings that differ from those at first. */
  get(): URLSearchParams {
    const controls = [this.search, ...this.selects].filter(({ value }) => value !== "");
    return new URLSearchParams(controls.map(({ name, value }) => [name, value]));
  }

  /** A choice that this report does not have is ignored. */
  set(settings: URLSearchParams): void {
    for (const control of [this.search, ...this.selects]) control.value = settings.get(control.name) ?? "";
    for (const select of this.selects) select.selectedIndex = Math.max(0, select.selectedIndex);
  }

  /** The findings that pass. Each choice is given the number that would, were it made. */
  apply(): PageFinding[] {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const chosen = this.selects.map(({ value }) => value);
    const found = this.entries.filter(({ text }) => words.every((word) => text.includes(word)));
    const passing = (ignored?: number): typeof found =>
      found.filter(({ choices }) =>
        chosen.every((value, facet) => facet === ignored || choices[facet].includes(value)),
      );
    for (const [facet, select] of this.selects.entries()) {
      const counts = new Map<string, number>();
      for (const value of passing(facet).flatMap(({ choices }) => choices[facet]))
        counts.set(value, (counts.get(value) ?? 0) + 1);
      for (const option of select.options)
        option.text = `${printable(option.value) || FACETS[facet].unset} (${counts.get(option.value) ?? 0})`;
    }
    return passing().map(({ finding }) => finding);
  }
}
