// The table of modules. Each opens to its checks, which are drawn only then, so that a large report stays quick.
import { lineOf, STATUSES } from "../../check-words.js";
import { listParameters } from "../../printable.js";
import { hasNoCheck } from "../../totals.js";
import type { PageModule } from "../page-data.js";
import { button, type Child, element, tableOf, tableRow } from "./dom.js";
import { moduleDetail } from "./module-detail.js";

const HEADINGS = [
  "Module",
  "Status",
  "Proved",
  "On a guess",
  "Bounded",
  "Vacuous",
  "Not analysed",
  "Violated",
  "Channels",
];

export function modulesSection(modules: readonly PageModule[]): HTMLElement {
  const meaning = "Open a module to see its checks and what they assume. One that is not listed was not in this run.";
  return element(
    "section",
    { "aria-label": "Modules", class: "modules" },
    element("h3", {}, `Modules (${modules.length})`),
    modules.length > 0
      ? [element("p", { class: "dim" }, meaning), tableOf(HEADINGS, modules.map(moduleRow))]
      : undefined,
  );
}

function moduleRow(module: PageModule): HTMLTableRowElement {
  const { name, status, checks, proofs, channels, guessedParameters } = module;
  const count = (kind: string, value = 0): Child =>
    value > 0 ? element("b", { class: kind }, value) : element("span", { class: "dim" }, "–");
  let detail: HTMLElement | undefined;
  const toggle = (): void => {
    const isOpening = opener.ariaExpanded === "false";
    opener.ariaExpanded = String(isOpening);
    detail ??= element("tr", {}, element("td", { colspan: HEADINGS.length }, moduleDetail(module)));
    if (isOpening) row.after(detail);
    else detail.remove();
  };
  const opener = button({ class: "opener", "aria-expanded": "false" }, toggle, element("code", {}, name));
  const row = tableRow([
    [opener, element("p", { class: "place dim" }, lineOf(module))],
    [
      STATUSES[status],
      hasNoCheck(module) && ", no checks",
      guessedParameters && element("p", { class: "dim" }, `guessed: ${listParameters(guessedParameters)}`),
    ],
    count("proved", checks.proved),
    count("guessed", proofs.guessed),
    count("bounded", checks.bounded),
    count("vacuous", checks.vacuous),
    count("notAnalysed", checks.withheld),
    count("violated", checks.violated),
    channels.join(", "),
  ]);
  return row;
}
