// Which files a change of the config or of a file list affects.
import { isDeepStrictEqual } from "node:util";
import { RULES } from "../../../rules/index.js";
import type { Repository } from "../repository.js";
import type { Settings } from "../settings.js";
import type { Dependents } from "./dependents.js";

export interface SettingsEffect {
  /** Read in another way, or no longer read: their users are affected too. */
  reread: string[];
  /** Read as before, but reported on more strictly. */
  rejudged: string[];
}

/** A difference in any other key may affect every file. */
const TRACED = new Set<string>([
  "include",
  "exclude",
  "libraries",
  "listedFiles",
  "libraryFiles",
  "includeDirs",
  "defines",
  "rules",
  "overrides",
] satisfies (keyof Settings)[]);

/** Undefined if it affects everything. */
export function effectOfSettings(
  before: Repository,
  after: Repository,
  dependents: Dependents,
): SettingsEffect | undefined {
  const [old, now] = [before.settings, after.settings];
  const keys = differingKeys(old, now).filter(
    (key) => key !== "paths" && key !== "reproduces" && (key !== "baseline" || now.baseline !== undefined),
  );
  if (keys.length === 0) return { reread: [], rejudged: [] };
  if (keys.some((key) => !TRACED.has(key))) return undefined;
  const [was, is] = [new Set(before.selection.sources), new Set(after.selection.sources)];
  const isStricter = (path: string): boolean =>
    (before.selection.isLibrary(path) && !after.selection.isLibrary(path)) ||
    RULES.some(
      ({ id }) => ![before.selection.levelOf(id, path), "off", "note"].includes(after.selection.levelOf(id, path)),
    );
  return {
    reread: [
      ...[...was, ...is].filter((path) => was.has(path) !== is.has(path)),
      ...relisted(old.listedFiles, now.listedFiles),
      ...relisted(old.libraryFiles, now.libraryFiles),
      ...differingKeys(old.defines, now.defines).flatMap((name) => dependents.mentioning(name)),
      ...(keys.includes("includeDirs") ? dependents.includingAnything() : []),
    ],
    rejudged: [...is].filter(isStricter),
  };
}

/** Those that join or leave a list, or change their place in it: the order decides macros and namesakes. */
function relisted(old: readonly string[] = [], now: readonly string[] = []): string[] {
  const [was, is] = [new Set(old), new Set(now)];
  const [oldOrder, order] = [old.filter((path) => is.has(path)), now.filter((path) => was.has(path))];
  return [
    ...[...old, ...now].filter((path) => was.has(path) !== is.has(path)),
    ...order.filter((path, at) => path !== oldOrder[at]),
  ];
}

function differingKeys<Map extends object>(a: Map, b: Map): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => !isDeepStrictEqual(a[key as keyof Map], b[key as keyof Map]));
}
