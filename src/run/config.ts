import path from "node:path";
import { DEFAULT_BASELINE, type RuleLevels, type Settings } from "../check/settings.js";
import type { NamingAdditions } from "../contract/conventions.js";
import { requireValidPatterns } from "../contract/naming-patterns.js";
import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { leavesRoot, relativeToRoot } from "../source/paths.js";
import type { SourceFile } from "../source/source-file.js";
import { loadYaml } from "../source/yaml-document.js";
import { CONFIG_NAME, isPackageManifest, isScript, refuseScript, searchConfig } from "./config-search.js";
import type { FailOn } from "./exit-status.js";
import type { Word } from "./lists/words.js";
import { literalGlob } from "./literal-glob.js";
import { fromCommandLine, requireOnDisk, type Workspace } from "./workspace.js";

/** As `contracts/schemas/config.schema.json` has it. */
interface ConfigFile {
  include?: string[];
  exclude?: string[];
  libraries?: string[];
  filelists?: string[];
  includeDirs?: string[];
  defines?: Record<string, string | number | boolean | null>;
  rules?: RuleLevels;
  overrides?: { files: string[]; rules: RuleLevels }[];
  failOn?: FailOn;
  baseline?: string;
  naming?: NamingAdditions;
}

/** A config with its defaults filled in, and its paths and globs relative to the root. */
export interface Config extends Omit<Settings, "paths" | "top" | "parameters" | "effort"> {
  failOn: FailOn;
  /** Each as it is written, with the absolute folder that it starts from. */
  filelists: (Word & { folder: string })[];
  /** Those set to `false`, which a list cannot define either. */
  unsetMacros: string[];
}

/** The config that `--config` names, else the nearest one, else the defaults. */
export function loadConfig(workspace: Workspace, tree: FileTree, named: string | undefined): Config {
  const file = named === undefined ? searchConfig(tree, workspace.start) : readNamed(workspace, tree, named);
  const section = file && isPackageManifest(file.path) ? CONFIG_NAME : undefined;
  const document = file && loadYaml<ConfigFile>(file, "config", section);
  const written = document?.value ?? {};
  if (document && written.naming) requireValidPatterns(written.naming, (at) => document.spanOf(["naming", ...at]));
  const folder = path.resolve(tree.root, file ? baseFolderOf(file) : "");
  const toRoot = (place: string): string => relativeToRoot(tree.root, path.resolve(folder, place));
  const globs = (list: string[] = []): string[] => list.flatMap((glob) => globsFromRoot(glob, toRoot));
  return {
    include: written.include && globs(written.include),
    exclude: globs(written.exclude),
    libraries: globs(written.libraries),
    includeDirs: (written.includeDirs ?? []).map((place) => toRoot(place) || "."),
    defines: macroBodies({ SYNTHESIS: true, ...written.defines }),
    unsetMacros: Object.keys(written.defines ?? {}).filter((name) => written.defines?.[name] === false),
    filelists: (written.filelists ?? []).map((text, at) => ({ text, folder, at: document?.spanOf(["filelists", at]) })),
    rules: written.rules ?? {},
    overrides: (written.overrides ?? []).map(({ files, rules }) => ({ files: globs(files), rules })),
    failOn: written.failOn ?? "error",
    baseline: toRoot(written.baseline ?? DEFAULT_BASELINE),
    ...(written.naming && { naming: written.naming }),
  };
}

function readNamed(workspace: Workspace, tree: FileTree, named: string): SourceFile {
  if (isScript(named)) refuseScript(named);
  const relative = fromCommandLine(workspace, named);
  // A config that is asked for by name need not be in git's index.
  const file = tree.read(relative) ?? new DiskTree(tree.root).read(relative);
  if (file) return file;
  requireOnDisk(workspace.cwd, named);
  throw new InputError(`\`${named}\` is not a file.`, "give `--config` a YAML or JSON file.");
}

/** What a config's paths start from: its folder, the parent of `.config`, or the root for a config kept elsewhere. */
function baseFolderOf(file: SourceFile): string {
  if (leavesRoot(file.path)) return "";
  const folder = path.posix.dirname(file.path);
  return path.posix.basename(folder) === ".config" ? path.posix.dirname(folder) : folder;
}

/** A folder's name stands for all that is in it. */
function globsFromRoot(glob: string, toRoot: (place: string) => string): string[] {
  const [, negation, climb, pattern] = /^(!(?!\()|)\/?((?:\.\.?(?:\/|$))*)(.*)$/s.exec(glob) ?? [];
  const folder = literalGlob(toRoot(climb));
  const whole = negation + (folder === "" ? pattern : `${folder}/${pattern}`);
  if (pattern === "" || pattern.endsWith("/")) return [`${whole}**`];
  return /[*?[\]{}()]/.test(pattern) ? [whole] : [whole, `${whole}/**`];
}

function macroBodies(defines: NonNullable<ConfigFile["defines"]>): Record<string, string> {
  const defined = Object.entries(defines).filter(([, value]) => value !== false);
  return Object.fromEntries(defined.map(([name, value]) => [name, value === true ? "1" : String(value ?? "")]));
}
