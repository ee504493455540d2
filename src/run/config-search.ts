import { createRequire } from "node:module";
import path from "node:path";
import type { LoaderSync, OptionsSync, PublicExplorerSync } from "cosmiconfig";
import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { leavesRoot, relativeToRoot } from "../source/paths.js";
import type { SourceFile } from "../source/source-file.js";

export const CONFIG_NAME = "hdltiming";

const DATA_EXTENSIONS = ["noExt", ".json", ".yaml", ".yml"];
const SCRIPT_EXTENSIONS = [".js", ".cjs", ".mjs", ".ts"];
const RC_NAMES = ["", ".json", ".yaml", ".yml"].map((extension) => `${CONFIG_NAME}rc${extension}`);
/** Cosmiconfig's default places, less the scripts. They are written out so that a hook need not load it. */
export const SEARCH_PLACES = [
  "package.json",
  ...RC_NAMES.map((name) => `.${name}`),
  ...RC_NAMES.map((name) => `.config/${name}`),
];

/** The nearest config from the folder `start` up to the root. None of the repository's code is run. */
export function searchConfig(tree: FileTree, start: string): SourceFile | undefined {
  const explorer = tree instanceof DiskTree ? createExplorer(tree) : undefined;
  // None of cosmiconfig's own strategies ends at the git root.
  for (let folder = start; !leavesRoot(relativeToRoot(tree.root, folder)); folder = path.dirname(folder)) {
    // Cosmiconfig can only read the disk, so its places are looked up in git's index by hand.
    const found = explorer ? explorer.search(folder)?.filepath : searchPlacesIn(tree, folder);
    if (found !== undefined) return tree.read(found);
    if (folder === path.dirname(folder)) break;
  }
  return undefined;
}

export function isScript(file: string): boolean {
  return SCRIPT_EXTENSIONS.includes(path.extname(file));
}

export function refuseScript(file: string): never {
  throw new InputError(
    `\`${file}\` is a script, and hdltiming runs none of a repository's code.`,
    "write the config as YAML or JSON, in `.hdltimingrc`.",
  );
}

export function isPackageManifest(file: string): boolean {
  return path.basename(file) === "package.json";
}

function searchPlacesIn(tree: FileTree, folder: string): string | undefined {
  return SEARCH_PLACES.map((place) => path.join(folder, place)).find((file) => holdsConfig(tree.read(file)));
}

function holdsConfig(file: SourceFile | undefined): boolean {
  if (file?.refusal) return !isPackageManifest(file.path);
  // As in cosmiconfig's own search, an empty file is passed over.
  if (!file || file.text.trim() === "") return false;
  if (!isPackageManifest(file.path)) return true;
  try {
    return Object.hasOwn(JSON.parse(file.text) as object, CONFIG_NAME);
  } catch {
    // A broken manifest is our concern only if our section is in it, and then loading it will name the line.
    return new RegExp(`"${CONFIG_NAME}"\\s*:\\s*\\{`).test(file.text);
  }
}

function createExplorer(tree: FileTree): PublicExplorerSync {
  // The explorer only finds the file. It never sees the contents, so it follows no `$import`.
  const recognise: LoaderSync = (file) => {
    if (holdsConfig(tree.read(file))) return { [CONFIG_NAME]: true };
    // From a manifest, cosmiconfig needs a map in which to miss our key.
    return isPackageManifest(file) ? {} : null;
  };
  const loaders = Object.fromEntries<LoaderSync>([
    ...DATA_EXTENSIONS.map((extension) => [extension, recognise] as const),
    ...SCRIPT_EXTENSIONS.map((extension) => [extension, refuseScript] as const),
  ]);
  // `cosmiconfigSync()` runs any `.config/config.js` in the working directory, and no option prevents it. Changing
  // folder around the call would fail in a worker thread and disturb a host program, so its class is used directly.
  const { ExplorerSync } = createRequire(import.meta.url)("cosmiconfig/dist/ExplorerSync.js") as {
    ExplorerSync: new (options: Partial<OptionsSync> & { moduleName: string }) => PublicExplorerSync;
  };
  return new ExplorerSync({
    moduleName: CONFIG_NAME,
    searchStrategy: "none",
    searchPlaces: SEARCH_PLACES,
    ignoreEmptySearchPlaces: true,
    transform: (result) => result,
    loaders,
  });
}
