// The baseline's text: reading it with care, and laying it out so that git can merge it.
import { lstatSync } from "node:fs";
import path from "node:path";
import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { leavesRoot } from "../source/paths.js";
import { requireText } from "../source/read-source.js";
import { schemaProblems } from "../source/schema-problems.js";
import type { SourceFile, Span } from "../source/source-file.js";
import { loadYaml } from "../source/yaml-document.js";
import { compare } from "../util/lists.js";
import type { BaselineEntry } from "./result.js";

export interface Baseline {
  /** Those whose findings were recorded. A finding of any other fails nothing. */
  rules: readonly string[];
  entries: readonly BaselineEntry[];
}

const VERSION = 2;
/** What a baseline of version 1 covers, since it has no list of its own. This never changes. */
export const VERSION_1_RULES: readonly string[] = [
  "comb-loop",
  "contract-invalid",
  "dead-end-state",
  "deadlock",
  "initiation-interval",
  "latency-changed",
  "latency-mismatch",
  "memory-banking",
  "memory-ports",
  "memory-write-conflict",
  "multiple-drivers",
  "not-analysed",
  "outside-lifetime",
  "partial-join",
  "ready-late",
  "response-missing",
  "response-unrequested",
  "send-overlap",
  "starvation",
  "tlv-alignment",
  "tlv-early-use",
  "tlv-syntax",
  "transient-cycle",
  "undriven",
  "unused-waiver",
  "valid-dropped",
  "valid-not-reset",
  "valid-waits-for-ready",
  "value-unstable",
];
/** In the order in which they are written and sorted by. */
const KEYS: (keyof BaselineEntry)[] = ["module", "file", "rule", "subject", "offer", "statement", "effort"];
const RESTORE = "restore it from git, or delete it and run `hdltiming baseline`.";

/** Undefined if there is no such file. One that is not yet in git's index, as after `init`, is taken from the disk. */
export function readBaseline(tree: FileTree, place: string): Baseline | undefined {
  requirePlainPath(tree.root, place);
  const file = tree.read(place) ?? new DiskTree(tree.root).read(place);
  return file && parseBaseline(file);
}

/** A branch chooses this path and its links, so neither may lead to a file of the user's. */
function requirePlainPath(root: string, place: string): void {
  const remedy = "set `baseline` in the config to a plain file inside the repository.";
  const parts = place.split("/");
  if (leavesRoot(place) || parts.some((part) => part.toLowerCase() === ".git"))
    throw new InputError(`the baseline \`${place}\` lies outside the repository's files.`, remedy);
  for (let length = 1; length <= parts.length; length++) {
    const leading = parts.slice(0, length).join("/");
    const stat = lstatSync(path.join(root, leading), { throwIfNoEntry: false });
    if (!stat) return;
    if (stat.isSymbolicLink())
      throw new InputError(`the baseline cannot be used: \`${leading}\` is a symbolic link.`, remedy);
    const isLast = length === parts.length;
    if (isLast ? !stat.isFile() : !stat.isDirectory())
      throw new InputError(
        `the baseline cannot be used: \`${leading}\` is not a ${isLast ? "file" : "folder"}.`,
        remedy,
      );
  }
}

function parseBaseline(file: SourceFile): Baseline {
  const data = parseJson(file);
  const version = (data as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > VERSION)
    throw new InputError(
      `the baseline has version ${version}, and this hdltiming reads up to version ${VERSION}.`,
      "upgrade hdltiming.",
      spanAt(file, file.text.indexOf('"version"'), '"version"'.length),
    );
  const problem = schemaProblems(data, "baseline").at(0);
  if (problem) throw new InputError(`the baseline is damaged: ${problem.cause}`, RESTORE, placeOfProblem(file));
  const { rules = VERSION_1_RULES, entries } = data as { rules?: (string | null)[]; entries: (BaselineEntry | null)[] };
  return { rules: rules.filter((rule) => rule !== null), entries: entries.filter((entry) => entry !== null) };
}

function parseJson(file: SourceFile): unknown {
  const text = requireText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const marker = /^(?:<{7}|={7}|>{7})/m.exec(file.text);
    if (marker)
      throw new InputError(
        "the baseline has a merge conflict.",
        "delete the marker lines, keep the entries of both sides, and run `hdltiming baseline --prune`.",
        spanAt(file, marker.index, marker[0].length),
      );
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const at = position === undefined ? placeOfProblem(file) : spanAt(file, Number(position), 1);
    throw new InputError(`the baseline is ${file.text.trim() === "" ? "empty" : "not valid JSON"}.`, RESTORE, at);
  }
}

/** The YAML reader knows places, but is too slow to read a large baseline on every run. */
function placeOfProblem(file: SourceFile): Span {
  try {
    loadYaml(file, "baseline");
  } catch (error) {
    if (error instanceof InputError && error.at) return error.at;
  }
  return spanAt(file, 0, 1);
}

function spanAt(file: SourceFile, offset: number, length: number): Span {
  const start = Math.max(0, Math.min(offset, file.text.trimEnd().length));
  return { file, start, end: start + length };
}

export function lineOf(entry: BaselineEntry): string {
  const pairs = KEYS.filter((key) => entry[key] !== undefined).map((key) => `"${key}": ${JSON.stringify(entry[key])}`);
  return `{ ${pairs.join(", ")} }`;
}

/**
 * Git merges two changes only if an unchanged line parts them. So a blank line follows each entry, and outlives one
 * that is `dropped` until the next write. The final null gives every entry a comma, wherever a merge puts it.
 */
export function baselineText({ rules, entries }: Baseline, dropped: readonly BaselineEntry[] = []): string {
  const rows = [
    ...entries.map((entry) => ({ line: lineOf(entry), isKept: true })),
    ...(entries.length > 0 ? dropped : []).map((entry) => ({ line: lineOf(entry), isKept: false })),
  ].sort((a, b) => compare(a.line, b.line));
  const body = rows.map(({ line, isKept }) => (isKept ? `    ${line},\n\n` : "\n")).join("");
  return `{\n${headOf(rules)}  "entries": [\n${body}    null\n  ]\n}\n`;
}

/** Version 1 is kept while it says the same, since a colleague's hdltiming may read no other. */
function headOf(rules: readonly string[]): string {
  const sorted = [...new Set(rules)].sort();
  if (sorted.join() === VERSION_1_RULES.join()) return `  "version": 1,\n`;
  const lines = sorted.map((rule) => `    ${JSON.stringify(rule)},\n`).join("");
  return `  "version": ${VERSION},\n  "rules": [\n${lines}    null\n  ],\n`;
}
