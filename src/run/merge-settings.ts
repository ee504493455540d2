import path from "node:path";
import { isHdlFile } from "../check/file-kinds.js";
import type { Settings } from "../check/settings.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { isAtOrUnder } from "../source/paths.js";
import { placeOf } from "../source/source-file.js";
import { loadConfig } from "./config.js";
import type { DesignOptions } from "./options.js";
import type { FailOn } from "./exit-status.js";
import { DesignInputs } from "./lists/design-inputs.js";
import type { Entry } from "./lists/entries.js";
import { Places } from "./lists/places.js";
import { fromCommandLine, type Workspace } from "./workspace.js";

export interface MergedSettings {
  settings: Settings;
  failOn: FailOn;
  /** The file lists that were read, nested ones too. */
  lists: string[];
  /** Lines for standard error, about listed files that a hook goes on without. */
  warnings: string[];
}

const DEFAULT_LIBRARY_EXTENSIONS = [".v", ".sv"];

/** Merges the command line with the config and lists that `tree` holds. Flags win over lists, and both over the config. */
export function mergeSettings(
  workspace: Workspace,
  tree: FileTree,
  options: DesignOptions & { staged?: boolean; changed?: boolean },
): MergedSettings {
  const { failOn, filelists, unsetMacros, ...config } = loadConfig(workspace, tree, options.config);
  const places = new Places(workspace, tree);
  const typed = new DesignInputs(places, workspace.root, workspace.cwd);
  for (const entry of entriesOfFlags(options)) typed.add(entry, [workspace.cwd]);
  const configured = new DesignInputs(places, workspace.root);
  if (!typed.namesSources)
    for (const { folder, ...word } of filelists) configured.add({ flag: "-F", ...word }, [folder]);

  // A file that is not generated yet must not block every commit.
  const isHook = options.staged === true || options.changed === true;
  const [missing] = [...typed.missing, ...(isHook ? [] : configured.missing)];
  if (missing) throw missing;

  const defines = new Map<string, string | undefined>([
    ...configured.defines,
    ...Object.entries(config.defines),
    ...unsetMacros.map((name) => [name, undefined] as const),
    ...typed.defines,
  ]);
  const named = options.changed ? [] : (options.operands ?? []).map((each) => fromCommandLine(workspace, each));
  const settings: Settings = {
    ...config,
    ...filesOf([typed, configured], places, workspace.root, named),
    includeDirs: [
      ...(options.I ?? []).map((each) => fromCommandLine(workspace, each) || "."),
      ...new Set([...typed.includeDirs, ...config.includeDirs, ...configured.includeDirs]),
    ],
    defines: Object.fromEntries([...defines].filter((pair): pair is [string, string] => pair[1] !== undefined)),
    ...topOf(options.top ?? options.topModule, [typed, configured], options.G && options.subject),
    effort: options.effort,
  };
  return {
    settings,
    failOn,
    lists: [...new Set([...typed.lists, ...configured.lists])],
    warnings: configured.missing.map(({ at, message }) => `${placeOf(at!)}: ${message} The check goes on without it.`),
  };
}

function entriesOfFlags({ lists = [], D, G, y, v, libext }: DesignOptions): Entry[] {
  const flags = { "-D": D, "-G": G, "-y": y, "-v": v, "--libext": libext };
  const others = Object.entries(flags).flatMap(([flag, values = []]) =>
    values.map((text) => ({ flag, text }) as Entry),
  );
  return [...lists, ...others];
}

/** What is `named` on the command line is wanted, even if no list has it or it lies in a `-y` folder. */
function filesOf(
  all: DesignInputs[],
  places: Places,
  root: string,
  named: string[],
): Pick<Settings, "listedFiles" | "libraryFiles"> {
  const written = all.flatMap(({ extensions }) => extensions);
  const extensions = written.length > 0 ? written : DEFAULT_LIBRARY_EXTENSIONS;
  const inFolders = all
    .flatMap(({ libraryDirs }) => libraryDirs)
    .flatMap((folder) => {
      const wanted = named.filter((place) => isAtOrUnder(place, folder));
      const files = places
        .files("*", [path.resolve(root, folder)])
        .filter((file) => !wanted.some((place) => isAtOrUnder(file, place)));
      return extensions.flatMap((extension) => files.filter((file) => file.endsWith(extension)));
    });
  const libraryFiles = [...new Set([...all.flatMap((inputs) => inputs.libraryFiles), ...inFolders])];
  const sources = [...all.flatMap((inputs) => inputs.sources), ...named.filter(isHdlFile)];
  return {
    listedFiles: all.some(({ namesSources }) => namesSources) ? [...new Set(sources)] : undefined,
    libraryFiles: libraryFiles.length > 0 ? libraryFiles : undefined,
  };
}

/** Lists that name several tops are checked whole. Their parameters belong to their own top, and to no other. */
function topOf(
  flag: string | undefined,
  [typed, configured]: DesignInputs[],
  fallback?: string,
): Pick<Settings, "top" | "parameters"> {
  const tops = typed.tops.size > 0 ? typed.tops : configured.tops;
  const top = flag ?? (tops.size === 1 ? [...tops][0] : fallback);
  const values = [configured, typed].flatMap((inputs) => {
    const isForAnother = top !== undefined && inputs.tops.size > 0 && !inputs.tops.has(top);
    return [...inputs.parameters].filter(([, { at }]) => !at || !isForAnother);
  });
  if (values.length > 0 && top === undefined) {
    const cause = `\`-G\` sets a parameter of the top module, and there ${tops.size > 1 ? "are several" : "is none"}.`;
    throw new InputError(cause, "add `--top MODULE`.", values[0][1].at);
  }
  return { top, parameters: Object.fromEntries(values.map(([name, { text }]) => [name, text])) };
}
