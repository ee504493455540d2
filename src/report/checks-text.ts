// What `--show-checks` adds to the text report: all that was checked, under what, and all that was not.
import type { ChalkInstance } from "chalk";
import type { AssumptionRecord, ChannelSignals, ModuleResult, Report, Verdict } from "../check/result.js";
import { type CheckList, checkListOf } from "./check-list.js";
import {
  assumesOf,
  BASES,
  basisOf,
  DIRECTIONS,
  labelsOf,
  lineOf,
  parameterRows,
  qualifiersOf,
  STATUSES,
  VERDICTS,
} from "./check-words.js";
import { printable } from "./printable.js";
import { hasNoCheck, rulesOffEverywhere } from "./totals.js";

const WIDTH = 120;
const INDENT = "    ";
/** A longer cell pushes the rest of its own row along, and not the whole column. */
const WIDEST_COLUMN = 28;
const COLOURS = {
  proved: "green",
  violated: "red",
  bounded: "yellow",
  vacuous: "yellow",
  withheld: "cyan",
} as const satisfies Record<Verdict, string>;

/** Blocks of lines: one for each module that has something to show, and then the names of those with no check. */
export function formatChecks(report: Report, paint: ChalkInstance): string[] {
  const { modules, model = [] } = report;
  const offEverywhere = rulesOffEverywhere(modules);
  const described = modules.map((module) => moduleBlock(module, offEverywhere, paint));
  const unchecked = modules.filter(hasNoCheck).map((module) => [module.name, lineOf(module)]);
  const skipped = modules.filter(({ status }) => status === "skipped").map(({ name, reason = "" }) => [name, reason]);
  const block = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? [paint.bold(title), ...columns(rows, "  ")] : [];
  return [
    block(
      "Every proof takes this for granted:",
      model.map((sentence) => ["-", sentence]),
    ),
    ...described,
    block("Modules with no check:", unchecked),
    block("Modules that were skipped:", skipped),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"));
}

function moduleBlock(module: ModuleResult, offEverywhere: readonly string[], paint: ChalkInstance): string[] {
  const { name, status, reason, channelSignals, exemptions = [], unreached = [], rulesOff = [] } = module;
  const list = checkListOf(module);
  const part = (title: string, lines: string[]): string[] => (lines.length > 0 ? [`  ${title}:`, ...lines] : []);
  const assumptions = list.assumptions.map((each, index) => [labelsOf("A", [index]), basisOf(each), clauseOf(each)]);
  const exempt = exemptions.map((each) => [
    basisOf(each),
    `no ${each.rules.join(", ")} check of \`${each.subject}\`: ${clauseOf(each)}`,
  ]);
  const branches = unreached.map((branch) => [lineOf(branch), branch.condition]);
  const off = rulesOff.filter((rule) => !offEverywhere.includes(rule));
  const body = [
    ...part("channels", columns(channelSignals.map(channelRow))),
    ...part("checks", checkLines(list, paint)),
    ...part("assumptions", columns(assumptions)),
    ...part("exemptions", columns(exempt)),
    ...part("branches not reached", columns(branches)),
    ...fact("rules off", off),
  ];
  if (body.length === 0) return [];
  const resets = module.resets?.map((reset) => `${reset.name} (active ${reset.activeLow ? "low" : "high"})`);
  const parameters = parameterRows(list);
  return [
    `${paint.bold(`module ${printable(name)}`)} (${printable(lineOf(module))})`,
    ...(status === "analysed" ? [] : fact(STATUSES[status], [reason ?? ""])),
    ...(parameters.length === 1
      ? fact(module.guessedParameters ? "parameters (guessed)" : "parameters", [parameters[0][1]])
      : part(module.guessedParameters ? "parameter sets (guessed)" : "parameter sets", columns(parameters))),
    ...fact("clocks", module.clocks),
    ...fact("resets", resets),
    ...body,
  ];
}

function channelRow({ name, direction, basis, valid, ready, payload }: ChannelSignals): string[] {
  const signals = [
    `valid ${valid}`,
    ready === undefined ? "no ready" : `ready ${ready}`,
    payload.length > 0 ? `payload ${payload.join(", ")}` : "no payload",
  ];
  return [name, `${DIRECTIONS[direction]}, ${BASES[basis]}: ${signals.join("; ")}`];
}

function checkLines(list: CheckList, paint: ChalkInstance): string[] {
  const rows = list.checks.map((check) => {
    const remarks = [...qualifiersOf(check, list), ...assumesOf(check, list)];
    return [VERDICTS[check.verdict], check.rule, check.subject, remarks.join("; ")];
  });
  return columns(rows, INDENT, (text, row) => paint[COLOURS[list.checks[row].verdict]](text));
}

function clauseOf(assumption: AssumptionRecord): string {
  return `${assumption.text} (${lineOf(assumption)})`;
}

function fact(title: string, items: readonly string[] = []): string[] {
  return items.length > 0 ? wrapped(`  ${title}: `, items.join(", "), INDENT.length) : [];
}

/** Rows in columns, of which the last wraps. `mark` colours the first. */
function columns(
  rows: readonly string[][],
  indent = INDENT,
  mark: (text: string, row: number) => string = (text): string => text,
): string[] {
  const widths = (rows.at(0) ?? [])
    .slice(0, -1)
    .map((_, at) =>
      rows.reduce((most, row) => (row[at].length > WIDEST_COLUMN ? most : Math.max(most, row[at].length)), 0),
    );
  const hang = widths.reduce((sum, width) => sum + width + 2, indent.length);
  return rows.flatMap((row, index) => {
    const start = indent + widths.map((width, at) => `${row[at].padEnd(width)}  `).join("");
    const [first, ...rest] = wrapped(start, row.at(-1)!, hang);
    const end = indent.length + row[0].length;
    return [indent + mark(first.slice(indent.length, end), index) + first.slice(end), ...rest];
  });
}

function wrapped(start: string, text: string, hang: number): string[] {
  const [first, ...words] = text.split(" ");
  const lines = [start + first];
  for (const word of words) {
    if (lines.at(-1)!.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(" ".repeat(hang) + word);
  }
  // After the wrapping, since what a CI runner takes for a command depends on where a line starts.
  return lines.map((line) => printable(line).trimEnd());
}
