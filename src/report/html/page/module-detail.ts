// All that a run knows of one module: its checks, their setting, and what was left out.
import type { AssumptionRecord } from "../../../check/result.js";
import type { CheckList, ListedCheck } from "../../check-list.js";
import {
  BASES,
  basisOf,
  DIRECTIONS,
  lineOf,
  parameterRows,
  qualifiersOf,
  STATUSES,
  VERDICTS,
} from "../../check-words.js";
import { plural } from "../../printable.js";
import { hasNoCheck } from "../../totals.js";
import type { PageModule } from "../page-data.js";
import { type Child, element, longTable, prose, type Row } from "./dom.js";

const MOST_ASSUMPTIONS_IN_SIGHT = 2;

export function moduleDetail(module: PageModule): HTMLElement {
  const { name, status, reason, list, channelSignals, clocks, resets, exemptions, unreached, rulesOff } = module;
  const uses = list.assumptions.map(() => 0);
  for (const { assumptions, count } of list.checks) for (const index of assumptions) uses[index] += count;
  return element(
    "div",
    { class: "module", role: "group", "aria-label": name },
    status !== "analysed" && fact(STATUSES[status], prose(reason ?? "")),
    hasNoCheck(module) && element("p", {}, "It has no check, so nothing is proved about its timing."),
    fact("clocks", codes(clocks)),
    fact("resets", joined(resets?.map((reset) => [code(reset.name), ` (active ${reset.activeLow ? "low" : "high"})`]))),
    fact("rules off", codes(rulesOff)),
    part("Checks", ["Verdict", "Rule", "Subject", "Notes", "Assumes"], list.checks, (check) => [
      element("b", { class: check.verdict }, VERDICTS[check.verdict]),
      element("span", { class: "whole" }, check.rule),
      code(check.subject),
      prose(qualifiersOf(check, list).join("; ")),
      assumedBy(check, list),
    ]),
    part("Assumptions", ["Assumption", "Place", "Checks"], [...list.assumptions.entries()], ([index, assumption]) => [
      clauseOf(assumption),
      place(assumption),
      uses[index],
    ]),
    part("Exemptions", ["Subject", "Not checked for", "Because", "Place"], exemptions, (exemption) => [
      code(exemption.subject),
      exemption.rules.join(", "),
      clauseOf(exemption),
      place(exemption),
    ]),
    part("Parameter sets", ["Set", "Values"], parameterRows(list), ([label, values]) => [
      element("span", { class: "whole" }, label),
      code(values),
    ]),
    part("Channels", ["Channel", "Kind", "Valid", "Ready", "Payload"], channelSignals, (channel) => [
      code(channel.name),
      `${DIRECTIONS[channel.direction]}, ${BASES[channel.basis]}`,
      code(channel.valid),
      channel.ready === undefined ? none() : code(channel.ready),
      channel.payload.length > 0 ? codes(channel.payload) : none(),
    ]),
    part("Branches not reached", ["Branch", "Place"], unreached, (branch) => [code(branch.condition), place(branch)]),
  );
}

function part<Item>(title: string, headings: string[], items: readonly Item[] = [], rowOf: (item: Item) => Row): Child {
  if (items.length === 0) return undefined;
  return element("section", { "aria-label": title }, element("h4", {}, title), longTable(headings, items, rowOf));
}

/** A long list is folded away, and made when it is first opened. */
function assumedBy(check: ListedCheck, list: CheckList): Child | Child[] {
  const assumptions = check.assumptions.map((index) => list.assumptions[index]);
  const clauses = (): HTMLElement[] => assumptions.map((assumption) => element("p", {}, clauseOf(assumption)));
  if (assumptions.length === 0) return none();
  if (assumptions.length <= MOST_ASSUMPTIONS_IN_SIGHT) return clauses();
  const guessed = assumptions.filter(({ isGuessed }) => isGuessed).length;
  const summary = element("summary", {}, `${plural(assumptions.length, "assumption")}, ${guessed} guessed`);
  const details = element("details", {}, summary);
  details.addEventListener("toggle", () => details.append(...clauses()), { once: true });
  return details;
}

function clauseOf(assumption: AssumptionRecord): Child[] {
  const basis = basisOf(assumption);
  return [element("span", { class: `badge ${basis}` }, basis), " ", ...prose(assumption.text)];
}

function fact(title: string, value: Child[]): Child {
  return value.length > 0 && element("p", {}, element("span", { class: "dim" }, `${title}: `), value);
}

function joined(items: Child[][] = []): Child[] {
  return items.flatMap((item, index) => (index > 0 ? [", ", ...item] : item));
}

function codes(names: readonly string[] = []): Child[] {
  return joined(names.map((name) => [code(name)]));
}

function code(text: string): HTMLElement {
  return element("code", {}, text);
}

function place(at: { file: string; line: number }): HTMLElement {
  return element("span", { class: "place dim" }, lineOf(at));
}

function none(): HTMLElement {
  return element("span", { class: "dim" }, "–");
}
