// The words for checks and their setting, which are the same wherever they are shown.
import type { AssumptionRecord, ChannelSignals, ModuleResult, Verdict } from "../check/result.js";
import { type CheckList, type ListedCheck, splitParameters } from "./check-list.js";
import { listParameters, plural } from "./printable.js";

export const VERDICTS: Record<Verdict, string> = {
  proved: "proved",
  violated: "violated",
  bounded: "bounded",
  vacuous: "vacuous",
  withheld: "not analysed",
};

export const STATUSES: Record<ModuleResult["status"], string> = {
  analysed: "analysed",
  partial: "partly analysed",
  skipped: "skipped",
};

export const DIRECTIONS: Record<ChannelSignals["direction"], string> = {
  in: "incoming",
  out: "outgoing",
  watched: "watched",
};

export const BASES: Record<ChannelSignals["basis"], string> = {
  contract: "from the contract",
  standard: "a standard bus",
  guess: "guessed from names",
};

const MOST_INSTANCES = 4;

export function basisOf({ isGuessed }: AssumptionRecord): string {
  return isGuessed ? "guessed" : "written";
}

export function lineOf({ file, line }: { file: string; line: number }): string {
  return `${file}:${line}`;
}

/** What narrows a verdict, its assumptions apart. Parameter sets are named only if the check is not alike in all. */
export function qualifiersOf(check: ListedCheck, { parameterSets }: CheckList): string[] {
  const { instances, sets, count, cycles, reduced, reason } = check;
  const names = instances.map((name) => `\`${name}\``);
  return [
    instances.length > 0 && `in ${someOf(names, MOST_INSTANCES)}`,
    sets.length < parameterSets.length && `with ${labelsOf("P", sets)}`,
    count > sets.length * Math.max(1, instances.length) && plural(count, "check"),
    cycles !== undefined && `to ${plural(cycles, "cycle")}`,
    reduced !== undefined && `at a reduced size: ${reduced}`,
    reason !== undefined && reason,
  ].filter((text) => text !== false);
}

/** `assumes A1-A3, A7 (2 guessed)`, or nothing. */
export function assumesOf({ assumptions: used }: ListedCheck, { assumptions }: CheckList): string[] {
  const guessed = used.filter((index) => assumptions[index].isGuessed).length;
  const share = guessed === 0 ? "written" : guessed === used.length ? "guessed" : `${guessed} guessed`;
  return used.length > 0 ? [`assumes ${labelsOf("A", used)} (${share})`] : [];
}

/** A label and its values for each set. The values that several sets share come first, once. */
export function parameterRows({ parameterSets }: CheckList): [string, string][] {
  const { shared, own } = splitParameters(parameterSets);
  const given = parameterSets.flatMap((set, index) => (Object.keys(set).length > 0 ? index : []));
  const rows = own.map((set, index): [string, string] => [
    labelsOf("P", [index]),
    listParameters(set) || (given.includes(index) ? "no other value" : "the defaults"),
  ]);
  return Object.keys(shared).length > 0 ? [[labelsOf("P", given), listParameters(shared)], ...rows] : rows;
}

/** `P1-P3, P7` for the ordered indices 0, 1, 2 and 6. */
export function labelsOf(letter: "A" | "P", indices: readonly number[]): string {
  const runs: number[][] = [];
  for (const [at, index] of indices.entries()) {
    if (indices[at - 1] !== index - 1) runs.push([]);
    runs.at(-1)!.push(index + 1);
  }
  const label = (number: number): string => `${letter}${number}`;
  return runs.flatMap((run) => (run.length > 2 ? `${label(run[0])}-${label(run.at(-1)!)}` : run.map(label))).join(", ");
}

/** `a, b and 3 more` */
export function someOf(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}
