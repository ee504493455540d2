// How far the silence of a run can be trusted: only that far is a baseline entry fixed, or a waiver stale.
import { RULES } from "../../rules/index.js";
import type { Outcome } from "./conclude.js";
import { hasMoved } from "./baseline.js";
import { grouped } from "../util/lists.js";
import type { BaselineEntry, ModuleResult } from "./result.js";
import { isDesign } from "./variants.js";

/** These are raised for a module whether or not it can be analysed. */
const NEED_NO_ANALYSIS = ["not-analysed", "contract-invalid"];

export class Coverage {
  private readonly results: Map<string, ModuleResult[]>;
  private readonly underBadContract: Set<string>;
  private readonly checkedFiles: Set<string>;

  constructor(private readonly outcome: Outcome) {
    this.results = grouped(outcome.modules, ({ name }) => name);
    const invalid = outcome.found.filter(({ rule }) => rule === "contract-invalid");
    this.underBadContract = new Set(invalid.map(({ moduleName }) => moduleName));
    this.checkedFiles = new Set(outcome.modules.map(({ file }) => file));
  }

  /** Whether the run surely reports on a file. */
  covers(path: string): boolean {
    const { settings, selection, scope } = this.outcome;
    if (this.checkedFiles.has(path)) return true;
    return settings.top === undefined && selection.isReported(path) && (scope?.paths.has(path) ?? true);
  }

  /** Whether this run would have raised the entry's finding, were it still there. */
  wouldFind(entry: BaselineEntry): boolean {
    const { tree, settings, selection, library } = this.outcome;
    const { module, rule, file } = entry;
    // A newer hdltiming recorded it.
    if (!RULES.some(({ id }) => id === rule)) return false;
    // A hierarchy uses only some of a module's parameter sets.
    if (settings.top !== undefined || (entry.effort === "deep" && settings.effort !== "deep")) return false;
    // A file that cannot be read as a source seems to have no module.
    if (tree.read(file)?.refusal) return false;
    const homes = hasMoved(entry, library) ? library.pathsDefining(module) : [file];
    const levels = [file, ...homes].map((path) => selection.levelOf(rule, path));
    if (levels.includes("off") || levels.includes("note")) return false;
    if (homes.length > 0) return homes.every((home) => this.isDecided(this.resultOf(module, home), rule));
    const isUnread = tree.paths.includes(file) && ![...selection.sources, ...selection.contracts].includes(file);
    return !isUnread && this.covers(file);
  }

  /** Whether a rule was decided in full for these modules and all above them, any of which may blame their lines. */
  isSettled(modules: readonly string[], rule: string): boolean {
    const { settings, selection, library } = this.outcome;
    if (settings.top !== undefined) return false;
    const names = new Set(modules);
    for (const name of names) {
      for (const path of library.pathsDefining(name).filter((each) => !selection.isLibrary(each))) {
        const result = this.resultOf(name, path);
        if (result?.status !== "analysed" || result.bounds.some((bound) => bound.rule === rule)) return false;
        if (selection.levelOf(rule, path) === "off") return false;
      }
      for (const user of this.designsIn(library.pathsUsing(name))) names.add(user);
    }
    return true;
  }

  /** The modules of these files, less the test benches. One that the run did not come to is taken for a design. */
  designsIn(paths: readonly string[]): string[] {
    const { library } = this.outcome;
    return paths.flatMap((path) =>
      library.modulesIn(path).flatMap(({ name }) => {
        if (this.resultOf(name, path)?.status !== "skipped") return [name];
        const definition = library.parse(path).definitions.find((each) => each.name === name);
        return definition && !definition.problem && !isDesign(definition) ? [] : [name];
      }),
    );
  }

  /** A module with a gap counts if its checks ran and none was withheld: legacy code has many such. */
  private isDecided(result: ModuleResult | undefined, rule: string): boolean {
    if (!result) return false;
    if (result.status === "analysed") return true;
    if (result.status === "skipped") return false;
    if (NEED_NO_ANALYSIS.includes(rule)) return true;
    const { proved, violated, bounded, withheld } = result.checks;
    return withheld === 0 && proved + violated + bounded > 0 && !this.underBadContract.has(result.name);
  }

  private resultOf(name: string, path: string): ModuleResult | undefined {
    return this.results.get(name)?.find(({ file }) => file === path);
  }
}
