// Guesses which files are test benches and which are other people's code.
import { posix } from "node:path";
import { isContractFile, isHdlFile } from "../../check/file-kinds.js";
import type { FileTree } from "../../source/file-tree.js";
import { isAtOrUnder } from "../../source/paths.js";
import { literalGlob } from "../../run/literal-glob.js";
import { benchGlobs, foldersOf } from "./globs.js";
import { type Outline, outlineOf } from "./outline.js";

export interface Layout {
  /** Globs, as the config takes them. */
  exclude: string[];
  libraries: string[];
  /** How many HDL files fall under each, and under neither. */
  counts: { benches: number; libraries: number; design: number };
}

const VENDOR_FOLDER = /^(vendor(ed|s)?|(third|3rd)[-_]?party|extern(als?)?|deps|\.bender|node_modules|ipcore_dir)$/i;
const VENDOR_IP_FILE = /\.(xci|xco|qip|ipx)$/i;
const VENDOR_NOTICE =
  /(copyright|\(c\)).*\b(xilinx|advanced micro devices|altera|intel|lattice)\b|megafunction wizard/i;
const BENCH_FOLDER =
  /^((test_?)?bench(es)?|tbs?|tests?|testing|testsuite|dv|uvm|verif(ication)?|sim(s|ulation)?|formal|tb[-_].*|.*[-_]tb)$/i;
const BENCH_NAME = /(^|[-_])(tb|tests?|testbench|bench)([-_.]|\d)/i;
/** What drives a bench that is not written in Verilog: cocotb, Verilator, SymbiYosys, a simulator's script. */
const HARNESS_FILE = /\.(py|cpp|cc|sby|do)$/i;

/** `submodules` are the paths of git's submodules, checked out or not. */
export function guessLayout(tree: FileTree, submodules: readonly string[]): Layout {
  const sources = tree.paths.filter(isHdlFile);
  const vendors = vendorFolders(tree, sources, submodules);
  const own = sources.filter((file) => !vendors.some((folder) => isAtOrUnder(file, folder)));
  const outlines = new Map<string, Outline>();
  for (const path of [...sources, ...tree.paths.filter(isContractFile)]) {
    const file = tree.read(path);
    if (file) outlines.set(path, outlineOf(file));
  }
  const plainBenches = own.filter((file) => isBench(file, outlines.get(file)));
  const folders = benchFolders(tree, own, outlines);
  const suspects = new Set([...plainBenches, ...own.filter((file) => foldersOf(file).some((at) => folders.has(at)))]);
  // Where all would be left out, the folders' names mean something else.
  const benches = unusedByDesign(suspects.size < own.length ? suspects : new Set(plainBenches), own, outlines);
  return {
    exclude: benchGlobs(benches, folders, [...outlines.keys()]),
    libraries: vendors.map((folder) => `${literalGlob(folder)}/**`),
    counts: { benches: benches.size, libraries: sources.length - own.length, design: own.length - benches.size },
  };
}

function vendorFolders(tree: FileTree, sources: readonly string[], submodules: readonly string[]): string[] {
  const under = (folder: string): string[] => sources.filter((file) => isAtOrUnder(file, folder));
  const named = sources.flatMap((file) => foldersOf(file).find((at) => VENDOR_FOLDER.test(posix.basename(at))) ?? []);
  const withIp = new Set(tree.paths.filter((file) => VENDOR_IP_FILE.test(file)).map((file) => posix.dirname(file)));
  const hasNotice = (file: string): boolean => VENDOR_NOTICE.test(tree.read(file)?.text.slice(0, 2000) ?? "");
  const generated = [...withIp].filter((folder) => under(folder).length > 0 && under(folder).every(hasNotice));
  const guessed = [...new Set([...named, ...generated])];
  const leavesSome = sources.some((file) => !guessed.some((folder) => isAtOrUnder(file, folder)));
  // A submodule that is not checked out may well hold RTL.
  const borrowed = submodules.filter((at) => under(at).length > 0 || !tree.paths.some((file) => isAtOrUnder(file, at)));
  const all = new Set([...(leavesSome ? guessed : []), ...borrowed]);
  return [...all].filter((folder) => !foldersOf(folder).some((outer) => all.has(outer))).sort();
}

/** Neither sign is enough alone: `tb_ram` may be a trace-back memory, and RTL may `$finish` on a bad parameter. */
function isBench(file: string, outline: Outline | undefined): boolean {
  if (!outline) return false;
  const { isPortless, runsSimulation, hasClasses } = outline;
  return BENCH_NAME.test(posix.basename(file)) ? isPortless || hasClasses : isPortless && runsSimulation;
}

/** The outermost folders that are named for testing, and hold a bench or a harness. */
function benchFolders(tree: FileTree, own: readonly string[], outlines: ReadonlyMap<string, Outline>): Set<string> {
  const simulates = (file: string): boolean => {
    const outline = outlines.get(file);
    return !!outline && (outline.isPortless || outline.runsSimulation || outline.hasClasses);
  };
  const signs = [...own.filter(simulates), ...tree.paths.filter((file) => HARNESS_FILE.test(file))];
  return new Set(signs.flatMap((file) => foldersOf(file).find((at) => BENCH_FOLDER.test(posix.basename(at))) ?? []));
}

/** The suspects that no design file or contract needs, directly or through another suspect or a library. */
function unusedByDesign(
  suspects: ReadonlySet<string>,
  own: readonly string[],
  outlines: ReadonlyMap<string, Outline>,
): Set<string> {
  const used = new Set([...own.filter((file) => !suspects.has(file)), ...[...outlines.keys()].filter(isContractFile)]);
  const offeredBy = new Map<string, string[]>();
  for (const [file, { offers }] of outlines)
    for (const name of offers) offeredBy.set(name, [...(offeredBy.get(name) ?? []), file]);
  // A bench's stand-in for a module of the design is not what the design uses.
  for (const file of used) for (const name of outlines.get(file)?.offers ?? []) offeredBy.delete(name);
  for (const user of used) {
    const { takes = [], offers = [] } = outlines.get(user) ?? {};
    for (const name of takes)
      if (offeredBy.has(name) && !offers.includes(name))
        for (const file of nearestTo(user, offeredBy.get(name) ?? [])) used.add(file);
  }
  return new Set([...suspects].filter((file) => !used.has(file)));
}

/** Of several files that offer one name, `check` takes the nearest. */
function nearestTo(user: string, files: readonly string[]): readonly string[] {
  const folder = foldersOf(user).findLast((at) => files.some((file) => isAtOrUnder(file, at))) ?? "";
  return files.filter((file) => isAtOrUnder(file, folder));
}
