// How far the silence of the run can be trusted.
import { lineOf, qualifiersOf, STATUSES } from "../../check-words.js";
import { plural } from "../../printable.js";
import { unreachedIn } from "../../totals.js";
import type { PageData, PageFinding, PageModule } from "../page-data.js";
import { type Child, element, longTable, prose, type Row } from "./dom.js";
import { modulesSection } from "./module-view.js";

const OUTCOMES = [
  { key: "proved", title: "proved", meaning: "hold in every cycle, under their assumptions and parameters" },
  { key: "bounded", title: "bounded", meaning: "hold only as far as the search got" },
  { key: "vacuous", title: "vacuous", meaning: "cannot fail, as their trigger never happens" },
  { key: "notAnalysed", title: "not analysed", meaning: "rest on logic that could not be modelled" },
  { key: "violated", title: "violated", meaning: "are broken, whether reported or suppressed" },
] as const;

export function coverageView(data: PageData): HTMLElement {
  const { modules, findings, fixed, model, totals } = data;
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
  const vacuous = modules.flatMap((module) =>
    module.list.checks
      .filter(({ verdict }) => verdict === "vacuous")
      .map((check) => [
        nameOf(module),
        check.rule,
        element("code", {}, check.subject),
        prose(qualifiersOf(check, module.list).join("; ")),
      ]),
  );
  const rulesOff = totals.unchecked.rules.map(({ rule, modules: count }) => [
    rule,
    count === undefined ? "every module" : plural(count, "module"),
  ]);
  const branches = unreachedIn(modules).map((branch) => [
    element("span", { class: "place" }, lineOf(branch)),
    element("code", {}, branch.condition),
  ]);
  return element(
    "main",
    { class: "coverage", tabindex: 0 },
    element(
      "div",
      {},
      overview(data),
      model.length > 0 && modelSection(model),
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
      vacuous.length > 0 &&
        section(
          "Vacuous",
          "These prove nothing: the stall, request or start that they are about never happens.",
          ["Module", "Rule", "Subject", "Why"],
          vacuous,
        ),
      rulesOff.length > 0 &&
        section(
          "Rules that are off",
          "The config turns these off, so their checks were not made.",
          ["Rule", "Off in"],
          rulesOff,
        ),
      section(
        "Still in the baseline",
        "These are known, not fixed, and fail nothing.",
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
      modulesSection(modules),
      branches.length > 0 &&
        section(
          "Branches not reached",
          "No checked set of macros and parameters contains this code.",
          ["Place", "Branch"],
          branches,
        ),
    ),
  );
}

function overview({ totals, modules, findings }: PageData): HTMLElement {
  const { analysed, partial, skipped } = totals.modules;
  const { proofs, unchecked } = totals;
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
      key === "proved" && proofs.guessed > 0 && element("p", {}, `${proofs.guessed} on a guess`),
      key === "proved" && proofs.reduced > 0 && element("p", {}, `${proofs.reduced} at a reduced size`),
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
      unchecked.modules > 0 && `${plural(unchecked.modules, "module")} had no check at all. `,
      unchecked.branches > 0 && `No checked configuration reaches ${unchecked.branches} of the branches.`,
    ),
    element("div", { class: "bar", "aria-hidden": "true" }, bar),
    element("ul", { class: "cards" }, cards),
  );
}

function modelSection(model: string[]): HTMLElement {
  const title = "Every proof takes this for granted";
  const items = model.map((sentence) => element("li", {}, prose(sentence)));
  return element(
    "section",
    { "aria-label": title },
    element("h3", {}, title),
    element("ul", { class: "model" }, items),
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
    rows.length > 0
      ? [element("p", { class: "dim" }, prose(meaning)), longTable(headings, rows, (row) => row)]
      : undefined,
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
    ...others.map((note) => [linkTo(note, lineOf(note.at)), STATUSES.skipped, prose(note.message)]),
    ...ofModules,
  ];
}

function nameOf(module: PageModule): Child[] {
  return [element("code", {}, module.name), element("p", { class: "place dim" }, lineOf(module))];
}

function cellsOf(finding: PageFinding): Row {
  return [linkTo(finding, lineOf(finding.at)), finding.rule];
}

function linkTo({ by, fingerprint }: PageFinding, text: string, filters: Record<string, string> = {}): HTMLElement {
  const state = new URLSearchParams({ ...filters, ...(by && { status: by }), finding: fingerprint });
  return element("a", { href: `#${state}`, class: "place" }, text);
}
