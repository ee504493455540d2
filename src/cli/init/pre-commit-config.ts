// Adds our hook to the config of the pre-commit framework. Text is inserted, so comments and layout stay as they are.
import { isDeepStrictEqual } from "node:util";
import { isMap, isNode, isSeq, parseDocument, stringify, type YAMLSeq } from "yaml";
import { InputError } from "../../source/input-error.js";
import type { SourceFile } from "../../source/source-file.js";
import { launchLines, runsCheck, shellWords } from "./hook-script.js";

export const PRE_COMMIT_CONFIG = ".pre-commit-config.yaml";

const CHECKED_FILES = String.raw`(?i)\.(s?vh?|tlv|f|vc|flist|timing\.ya?ml)$|hdltiming`;
const BY_HAND = "add the hook by hand as docs/hooks.md shows, or use `--hook git`.";

interface Repository {
  repo?: unknown;
  hooks?: ({ id?: unknown; entry?: unknown } | null)[];
}

/** The new text, or undefined if the config runs hdltiming already. */
export function withOurHook(file: SourceFile, flags: readonly string[]): string | undefined {
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  const document = parseDocument(file.text, { merge: true, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const start = Math.min(error.pos[0], file.text.trimEnd().length);
    const at = { file, start, end: start + 1 };
    throw new InputError(`this is not valid YAML: ${error.message}.`, "repair it, and run `hdltiming init` again.", at);
  }
  const before = dataOf(file.text);
  const repos = Array.isArray(before?.repos) ? (before.repos as (Repository | null)[]) : [];
  const hooks = repos.flatMap((repo) => repo?.hooks ?? []);
  if (hooks.some((hook) => hook?.id === "hdltiming" || runsCheck(String(hook?.entry)))) return undefined;

  const ours = localRepository(flags);
  const list = document.get("repos", true);
  const [start, end, added] = isSeq(list) ? appendTo(list, file.text, ours) : startList(list, file.text, ours);
  const text = file.text.slice(0, start) + added.replaceAll("\n", newline) + file.text.slice(end);
  // YAML has many layouts, so the edit counts only if it means what it should.
  const hasRoom = before === null || (isMap(document.contents) && Array.isArray(before?.repos ?? []));
  if (hasRoom && isDeepStrictEqual(dataOf(text), { ...before, repos: [...repos, ours] })) return text;
  throw new InputError("`init` finds no list of `repos` here that it can add to.", BY_HAND, { file, start, end });
}

function localRepository(flags: readonly string[]): object {
  const script = launchLines('"$@"').map((line) => `  ${line}\n`);
  const hook = {
    id: "hdltiming",
    name: "hdltiming",
    language: "system",
    entry: `sh -c '\n${script.join("")}' hdltiming ${shellWords(["check", "--changed", ...flags])}\n`,
    files: CHECKED_FILES,
    require_serial: true,
    always_run: true,
  };
  return { repo: "local", hooks: [hook] };
}

type Edit = [start: number, end: number, text: string];

function appendTo(list: YAMLSeq, text: string, item: object): Edit {
  const [start, end] = list.range ?? [0, 0];
  const last = list.items.at(-1);
  if (!isNode(last) || !last.range) return startList(list, text, item);
  if (list.flow) return [last.range[1], last.range[1], `, ${JSON.stringify(item)}`];
  const column = start - (text.lastIndexOf("\n", start) + 1);
  const gap = /^-( {1,7})\S/.exec(text.slice(start))?.[1].length ?? 1;
  const at = lineEnd(text, Math.min(last.range[1], end) - 1);
  return [at, at, (text[at - 1] === "\n" ? "" : "\n") + blockItem(item, column, gap)];
}

/** For a `repos` that is missing, blank or `[]`. */
function startList(empty: unknown, text: string, item: object): Edit {
  const items = blockItem(item, 2, 1);
  if (!isNode(empty) || !empty.range)
    return [text.length, text.length, `${text === "" || text.endsWith("\n") ? "" : "\n"}repos:\n${items}`];
  const start = text.slice(0, empty.range[0]).trimEnd().length;
  const end = lineEnd(text, empty.range[1]);
  const comment = text.slice(empty.range[1], end).trim();
  return [start, end, `${comment && ` ${comment}`}\n${items}`];
}

function blockItem(item: object, column: number, gap: number): string {
  const lines = stringify(item, { lineWidth: 0, blockQuote: "literal" }).trimEnd().split("\n");
  return lines.map((line, row) => `${" ".repeat(column)}${row === 0 ? "-" : " "}${" ".repeat(gap)}${line}\n`).join("");
}

function lineEnd(text: string, at: number): number {
  return text.indexOf("\n", at) + 1 || text.length;
}

/** Undefined if the text does not load. */
function dataOf(text: string): { repos?: unknown } | null | undefined {
  const document = parseDocument(text, { merge: true });
  try {
    return document.errors.length > 0 ? undefined : (document.toJS() as { repos?: unknown } | null);
  } catch {
    return undefined;
  }
}
