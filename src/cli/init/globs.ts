import { posix } from "node:path";
import picomatch from "picomatch";
import { literalGlob } from "../../run/literal-glob.js";

const NAME_PATTERNS = ["*_tb.*", "tb_*.*", "*_testbench.*"];

/** The folders around a path, outermost first. */
export function foldersOf(file: string): string[] {
  const parts = file.split("/");
  return parts.slice(1).map((_, depth) => parts.slice(0, depth + 1).join("/"));
}

/** A short list of globs that, among `files`, matches the `benches` and nothing else. */
export function benchGlobs(
  benches: ReadonlySet<string>,
  folders: Iterable<string>,
  files: readonly string[],
): string[] {
  const globs: string[] = [];
  const left = new Set(benches);
  /** Takes a glob that covers at least `least` more benches, with at most `mostExceptions` to take out again. */
  const offer = (glob: string, least: number, mostExceptions = 0): void => {
    const isMatch = picomatch(glob, { dot: true });
    const matched = files.filter((file) => isMatch(file));
    const exceptions = matched.filter((file) => !benches.has(file));
    const gained = matched.filter((file) => left.has(file));
    if (gained.length < least + exceptions.length || exceptions.length > mostExceptions) return;
    globs.push(glob, ...exceptions.map((file) => `!${literalGlob(file)}`));
    for (const file of gained) left.delete(file);
  };
  const holding = new Set([...benches].flatMap(foldersOf));
  const sorted = [...folders].filter((folder) => holding.has(folder)).sort();
  const names = sorted.map((folder) => posix.basename(folder));
  for (const name of new Set(names))
    if (names.filter((other) => other === name).length >= 3) offer(`**/${literalGlob(name)}/**`, 1, 3);
  for (const folder of sorted) offer(`${literalGlob(folder)}/**`, 1, Infinity);
  for (const pattern of NAME_PATTERNS) offer(`**/${pattern}`, 2);
  for (const folder of [...new Set([...left].flatMap(foldersOf))].sort()) offer(`${literalGlob(folder)}/**`, 3);
  return [...new Set([...globs, ...[...left].sort().map(literalGlob)])];
}
