// Which files are read, which are reported on, and at what level.
import { posix } from "node:path";
import picomatch from "picomatch";
import type { FileTree } from "../source/file-tree.js";
import { isAtOrUnder } from "../source/paths.js";
import { isContractFile, isHdlFile, isTraceBench } from "./file-kinds.js";
import type { Level } from "./result.js";
import type { Settings } from "./settings.js";

type Test = (path: string) => boolean;

/** A glob that starts with `!` takes files out again. */
function matcher(globs: readonly string[]): Test {
  const taken = globs.filter((glob) => !glob.startsWith("!"));
  const ignore = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  return globs.length === 0 ? (): boolean => false : picomatch(taken.length ? taken : "**", { dot: true, ignore });
}

/** Some lists name one file, which includes the modules. */
function withIncludedSources(tree: FileTree, listed: readonly string[], includeDirs: readonly string[]): Set<string> {
  tree.prefetch(listed);
  const paths = new Set(listed);
  for (const path of paths)
    for (const [, name] of tree.read(path)?.text.matchAll(/^[ \t]*`include\s*"([^"\n]+\.s?v)"/gm) ?? []) {
      const candidates = [posix.dirname(path), ...includeDirs, "."].map((folder) => posix.join(folder, name));
      const included = candidates.find((candidate) => tree.read(candidate));
      if (included !== undefined && hasModule(tree, included)) paths.add(included);
    }
  return paths;
}

function hasModule(tree: FileTree, path: string): boolean {
  return /\bendmodule\b/.test(tree.read(path)?.text ?? "");
}

export class Selection {
  readonly sources: string[];
  readonly contracts: string[];
  readonly isLibrary: Test;
  private readonly listed?: ReadonlySet<string>;
  private readonly overrides: { applies: Test; rules: Settings["rules"] }[];

  constructor(
    tree: FileTree,
    private readonly settings: Settings,
  ) {
    const isExcluded = matcher(settings.exclude);
    const isIncluded = settings.include ? matcher(settings.include) : (): boolean => true;
    const { listedFiles, libraryFiles = [] } = settings;
    const listed = (this.listed = listedFiles && withIncludedSources(tree, listedFiles, settings.includeDirs));
    const given = new Set(libraryFiles);
    const matchesLibraries = matcher(settings.libraries);
    // A file with no module of its own is part of the one that includes it.
    const isLeftOut: Test = (path) => listed !== undefined && isHdlFile(path) && hasModule(tree, path);
    this.isLibrary = (path): boolean =>
      matchesLibraries(path) || (!listed?.has(path) && (given.has(path) || isLeftOut(path)));
    const paths = tree.paths.filter((path) => (isHdlFile(path) || isContractFile(path)) && !isExcluded(path));
    const found = paths.filter(
      (path) => isHdlFile(path) && !isTraceBench(path) && (isIncluded(path) || matchesLibraries(path)),
    );
    const named = [...(listedFiles ?? []), ...libraryFiles].filter((path) => !isExcluded(path));
    this.sources = [...new Set([...named, ...found])];
    this.contracts = paths.filter(isContractFile);
    this.overrides = settings.overrides.map(({ files, rules }) => ({ applies: matcher(files), rules }));
  }

  isReported(path: string): boolean {
    if (this.listed && !this.listed.has(path) && !isContractFile(path)) return false;
    return !this.isLibrary(path) && (this.settings.paths?.some((place) => isAtOrUnder(path, place)) ?? true);
  }

  /** The level that the config sets for a rule in a file, if it sets one. */
  levelOf(rule: string, path: string): Level | "off" | undefined {
    const override = this.overrides.findLast(({ applies, rules }) => rule in rules && applies(path));
    return (override ?? this.settings).rules[rule];
  }
}
