// How far the silence of the run can be trusted.
import type { ModuleResult } from "../../../check/result.js";
import { listParameters, plural } from "../../printable.js";
import type { PageData, PageFinding } from "../page-data.js";
import { type Child, element, prose, table } from "./dom.js";
import { placeOf } from "./finding.js";

type Row = (Child | Child[])[];

const OUTCOMES = [
  { key: "proved", title: "proved", meaning: "hold in every cycle, for the contracts and parameters used" },
  { key: "bounded", title: "bounded", meaning: "hold only as far as the search got" },
  { key: "notAnalysed", title: "not analysed", meaning: "rest on logic that could not be modelled" },
  { key: "violated", title: "violated", meaning: "are broken, whether reported or suppressed" },
] as const;
const STATUSES = { analysed: "analysed", partial: "partly analysed", skipped: "skipped" };

export function coverageView(data: PageData): HTMLElement {
  const { modules, findings, fixed } = data;
  const suppressed = (by: PageFinding["by"]): PageFinding[] => findings.filter((finding) => finding.by === by);
  const baseline = suppressed("baseline").map((finding) => [...cellsOf(finding), prose(finding.message)]);
  const waived = suppressed("waiver").map((finding) => [...cellsOf(finding), finding.reason]);
  const bounds = modules.flatMap((module) =>
    module.bounds.map(({ rule, subject, cycles }) => [
      nameOf(module),
      rule,
      element("code", {}, subject),
      plural(cycles, "cycle"),
    ]),
  );
  return element(
    "main",
    { class: "coverage", tabindex: 0 },
    element(
      "div",
      {},
      overview(data),
      section(
        "Not fully analysed",
        "Silence says nothing about these parts.",
        ["Module", "Status", "Reason"],
        gapsOf(data),
      ),
      section(
        "Bounded",
        "No fault was found this close to reset. One may still come later; `--effort deep` looks further.",
        ["Module", "Rule", "Subject", "Searched to"],
        bounds,
      ),
      section(
        "Still in the baseline",
        "These are known, not mended, and fail nothing.",
        ["Place", "Rule", "Finding"],
        baseline,
      ),
      section("Waived", "A comment in the source excuses each.", ["Place", "Rule", "Reason"], waived),
      fixed.length > 0 &&
        section(
          "No longer found",
          "`hdltiming baseline --prune` takes these out of the baseline.",
          ["Module", "Rule", "Subject"],
          fixed.map(({ module, rule, subject }) => [module, rule, subject]),
        ),
      section(
        "Modules",
        "A module that is not listed was not part of this run. One with no checks has had no timing proved.",
        ["Module", "Status", "Proved", "Bounded", "Not analysed", "Violated", "Channels"],
        modules.map(moduleRow),
      ),
    ),
  );
}

function overview({ totals, modules, findings }: PageData): HTMLElement {
  const { analysed, partial, skipped } = totals.modules;
  const idle = modules.filter((module) => module.status !== "skipped" && !hasChecks(module)).length;
  const bar = OUTCOMES.filter(({ key }) => totals.checks[key] > 0).map(({ key }) => {
    const part = element("span", { class: key });
    part.style.flexGrow = String(totals.checks[key]);
    return part;
  });
  const cards = OUTCOMES.map(({ key, title, meaning }) =>
    element(
      "li",
      { class: key },
      element("b", {}, totals.checks[key]),
      ` ${title}`,
      element("p", { class: "dim" }, meaning),
    ),
  );
  const checks = OUTCOMES.reduce((sum, { key }) => sum + totals.checks[key], 0);
  return element(
    "section",
    {},
    element(
      "h2",
      {},
      findings.length === 0 && "No findings. ",
      `${plural(checks, "check")} in ${plural(modules.length, "module")}`,
    ),
    element(
      "p",
      {},
      `Modules: ${analysed} analysed, ${partial} partly analysed, ${skipped} skipped. `,
      skipped > 0 && "The checks of a skipped module are unknown, and are not counted here. ",
      idle > 0 && `${plural(idle, "module")} had no timing check to prove.`,
    ),
    element("div", { class: "bar", "aria-hidden": "true" }, bar),
    element("ul", { class: "cards" }, cards),
  );
}

function section(title: string, meaning: string, headings: string[], rows: Row[]): HTMLElement {
  return element(
    "section",
    { "aria-label": title },
    element(
      "h3",
      {},
      rows.length > 0 ? `${title} (${rows.length})` : [`${title}: `, element("span", { class: "dim" }, "none")],
    ),
    rows.length > 0 ? [element("p", { class: "dim" }, prose(meaning)), table(headings, rows)] : undefined,
  );
}

/** A module gives its first reason and links to the rest. A file that could not be read may have no module at all. */
function gapsOf({ modules, findings }: PageData): Row[] {
  const notes = findings.filter(({ rule }) => rule === "not-analysed");
  const noteOf = new Map(notes.map((note) => [note.module, note]));
  const ofModules = modules.flatMap((module): Row[] => {
    const reasons = [
      ...(module.status === "analysed" ? [] : [module.reason ?? ""]),
      ...(module.lacksParameters ? ["it has no usable parameters, so wires and state machines are not checked"] : []),
    ];
    const note = noteOf.get(module.name);
    const more = note && linkTo(note, "details", { rule: note.rule, search: module.name });
    return reasons.length > 0
      ? [[nameOf(module), STATUSES[module.status], [...prose(reasons.join("; ")), " ", more]]]
      : [];
  });
  const names = new Set(modules.map(({ name }) => name));
  const others = notes.filter(({ module }) => !names.has(module));
  return [
    ...others.map((note) => [linkTo(note, placeOf(note.at)), STATUSES.skipped, prose(note.message)]),
    ...ofModules,
  ];
}

function moduleRow(module: ModuleResult): Row {
  const { status, checks, channels, guessedParameters } = module;
  const count = (kind: string, value: number): Child =>
    value > 0 ? element("b", { class: kind }, value) : element("span", { class: "dim" }, "–");
  return [
    nameOf(module),
    [
      STATUSES[status],
      status !== "skipped" && !hasChecks(module) && ", no checks",
      guessedParameters && element("p", { class: "dim" }, `guessed: ${listParameters(guessedParameters)}`),
    ],
    count("proved", checks.proved),
    count("bounded", checks.bounded),
    count("notAnalysed", checks.withheld),
    count("violated", checks.violated),
    channels.join(", "),
  ];
}

function hasChecks({ checks }: ModuleResult): boolean {
  return Object.values(checks).some((count) => count > 0);
}

function nameOf(module: ModuleResult): Child[] {
  return [element("code", {}, module.name), element("p", { class: "place dim" }, placeOf(module))];
}

function cellsOf(finding: PageFinding): Row {
  return [linkTo(finding, placeOf(finding.at)), finding.rule];
}

function linkTo({ by, fingerprint }: PageFinding, text: string, filters: Record<string, string> = {}): HTMLElement {
  const state = new URLSearchParams({ ...filters, ...(by && { status: by }), finding: fingerprint });
  return element("a", { href: `#${state}`, class: "place" }, text);
}
