// The list of findings, and the chosen one beside it. Only that one is drawn, so a long list stays quick.
import { lineOf } from "../../check-words.js";
import { plural } from "../../printable.js";
import type { PageData, PageFinding } from "../page-data.js";
import { element, prose } from "./dom.js";
import { Filters } from "./filters.js";
import { badge, findingArticle } from "./finding.js";

const PAGE_STEP = 10;
const STEPS: Partial<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE_STEP,
  PageUp: -PAGE_STEP,
  End: Infinity,
  Home: -Infinity,
};

export class FindingsView {
  readonly root: HTMLElement;
  private readonly filters: Filters;
  private readonly count = element("p", { class: "count dim", role: "status" });
  private readonly list = element("div", { class: "list", role: "listbox", "aria-label": "Findings", tabindex: 0 });
  private readonly detail = element("section", { class: "detail", "aria-label": "Chosen finding", tabindex: 0 });
  private readonly rows = new Map<PageFinding, HTMLElement>();
  private shown: PageFinding[] = [];
  private chosen?: PageFinding;

  constructor(
    private readonly data: PageData,
    private readonly onChange: () => void,
  ) {
    this.filters = new Filters(data.findings, () => this.refresh(this.chosen));
    const keys = element("p", { class: "keys dim" }, prose("`j` `k` next, previous · `Enter` read · `/` search"));
    const side = element("div", { class: "side" }, this.count, this.list, keys);
    this.root = element("main", { class: "findings" }, this.filters.root, side, this.detail);
    this.list.addEventListener("keydown", (event) => {
      const step = STEPS[event.key];
      if (step !== undefined) this.move(step);
      else if (event.key === "Enter") this.detail.focus();
      else return;
      event.preventDefault();
    });
    this.filters.search.addEventListener("keydown", ({ key }) => key === "Enter" && this.focusList());
    this.detail.addEventListener("keydown", ({ key }) => key === "Escape" && this.focusList());
  }

  /** The filters and the chosen finding, for the page's address. */
  state(): URLSearchParams {
    const state = this.filters.get();
    if (this.chosen) state.set("finding", this.chosen.fingerprint);
    return state;
  }

  restore(state: URLSearchParams): void {
    this.filters.set(state);
    this.refresh(this.data.findings.find(({ fingerprint }) => fingerprint === state.get("finding")));
  }

  focusSearch(): void {
    this.filters.search.select();
    this.filters.search.focus();
  }

  focusList(): void {
    this.list.focus();
  }

  move(step: number): void {
    const at = this.shown.findIndex((finding) => finding === this.chosen) + step;
    this.choose(this.shown.at(Math.max(0, Math.min(this.shown.length - 1, at))));
  }

  private refresh(wanted?: PageFinding): void {
    this.shown = this.filters.apply();
    this.count.textContent = plural(this.shown.length, "finding");
    const rows = document.createDocumentFragment();
    for (const finding of this.shown) rows.append(this.rowOf(finding));
    this.list.replaceChildren(rows);
    this.choose(wanted && this.shown.includes(wanted) ? wanted : this.shown.at(0));
  }

  private choose(finding?: PageFinding): void {
    if (this.chosen) this.rowOf(this.chosen).ariaSelected = "false";
    this.chosen = finding;
    const row = finding && this.rowOf(finding);
    this.list.setAttribute("aria-activedescendant", row?.id ?? "");
    if (row) row.ariaSelected = "true";
    row?.scrollIntoView({ block: "nearest" });
    this.detail.replaceChildren(finding ? findingArticle(finding, this.data.rules[finding.rule]) : this.emptiness());
    this.detail.scrollTop = 0;
    // The hazard shows at the end of a trace.
    const scroller = this.detail.querySelector(".scroller");
    scroller?.scrollTo({ left: scroller.scrollWidth });
    this.onChange();
  }

  private emptiness(): HTMLElement {
    const isFiltered = this.filters.get().size > 0;
    const text = isFiltered ? "No finding matches these filters." : "Every finding is waived or in the baseline.";
    return element("p", { class: "empty dim" }, text);
  }

  private rowOf(finding: PageFinding): HTMLElement {
    const known = this.rows.get(finding);
    if (known) return known;
    const row = element(
      "div",
      { role: "option", id: `row-${this.rows.size}`, "aria-selected": "false" },
      element("p", {}, badge(finding), element("b", {}, finding.rule), element("code", {}, finding.subject)),
      element("p", { class: "place dim" }, element("bdi", {}, lineOf(finding.at))),
    );
    row.addEventListener("click", () => this.choose(finding));
    this.rows.set(finding, row);
    return row;
  }
}
