// The script of the HTML report. It runs in a browser, and keeps what is shown in the address, after the `#`.
import { plural } from "../../printable.js";
import { DATA_ID, type PageData } from "../page-data.js";
import { coverageView } from "./coverage-view.js";
import { button, element } from "./dom.js";
import { FindingsView } from "./findings-view.js";
import "./page.css";
import "./finding.css";
import "./module.css";

type View = "findings" | "coverage";

const data = JSON.parse(document.getElementById(DATA_ID)!.textContent) as PageData;
const findings = new FindingsView(data, remember);
const tabs = {
  findings: button({}, () => show("findings"), "Findings"),
  coverage: button({}, () => show("coverage"), "Coverage"),
};
let coverage: HTMLElement | undefined;
let view: View = "findings";

function header(): HTMLElement {
  const { findings: levels, suppressed, modules, checks, proofs, unchecked } = data.totals;
  const badges = (["error", "warning", "note"] as const)
    .filter((level) => levels[level] > 0)
    .map((level) => element("span", { class: `badge ${level}` }, plural(levels[level], level)));
  const unfinished = modules.partial + modules.skipped;
  const summary = [
    `${plural(checks.proved, "check")} proved`,
    proofs.guessed > 0 && `${proofs.guessed} on a guess`,
    checks.bounded > 0 && `${checks.bounded} bounded`,
    checks.vacuous > 0 && `${checks.vacuous} vacuous`,
    unchecked.modules > 0 && `${plural(unchecked.modules, "module")} with no check`,
    unfinished > 0 && `${plural(unfinished, "module")} not fully analysed`,
    suppressed.baseline > 0 && `${suppressed.baseline} in the baseline`,
    suppressed.waiver > 0 && `${suppressed.waiver} waived`,
  ]
    .filter(Boolean)
    .join(" · ");
  return element(
    "header",
    {},
    element("h1", {}, "hdltiming ", element("small", { class: "dim" }, data.version)),
    element("nav", {}, data.findings.length > 0 && tabs.findings, tabs.coverage),
    element(
      "p",
      {},
      badges.length > 0 ? badges : element("b", {}, "No findings"),
      element("span", { class: "dim" }, summary),
    ),
    button({}, switchScheme, "Light / dark"),
  );
}

function switchScheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function show(wanted: View): void {
  view = wanted;
  if (view === "coverage") coverage ??= document.body.appendChild(coverageView(data));
  findings.root.hidden = view !== "findings";
  if (coverage) coverage.hidden = view !== "coverage";
  for (const [name, tab] of Object.entries(tabs)) tab.ariaCurrent = name === view ? "page" : null;
  remember();
}

function remember(): void {
  try {
    history.replaceState(null, "", view === "coverage" ? "#view=coverage" : `#${findings.state()}`);
  } catch {
    // Some browsers refuse this in a sandboxed frame, or when it comes too often. The page works without.
  }
}

/** With nothing to report, what matters is how far that can be trusted. */
function followAddress(): void {
  const state = new URLSearchParams(location.hash.slice(1));
  const isQuiet = state.size === 0 ? data.findings.every(({ by }) => by) : data.findings.length === 0;
  show(isQuiet || state.get("view") === "coverage" ? "coverage" : "findings");
  findings.restore(state);
  if (view === "findings") findings.focusList();
  else coverage?.focus();
}

function onShortcut(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || view !== "findings") return;
  if (event.key === "/") findings.focusSearch();
  else if (event.key === "j" || event.key === "k") findings.move(event.key === "j" ? 1 : -1);
  else return;
  event.preventDefault();
}

document.body.append(header(), findings.root);
followAddress();
addEventListener("hashchange", followAddress);
addEventListener("keydown", onShortcut);
