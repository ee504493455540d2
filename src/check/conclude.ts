// From what the checks found to the report.
import type { FileTree } from "../source/file-tree.js";
import type { Library } from "../verilog/library.js";
import { findingsOf } from "./findings.js";
import type { Found } from "./module-check.js";
import type { ModuleResult, Report } from "./result.js";
import type { Selection } from "./selection.js";
import type { Settings } from "./settings.js";

export interface Outcome {
  tree: FileTree;
  settings: Settings;
  selection: Selection;
  library: Library;
  found: readonly Found[];
  /** Findings of modules that are not reported on. They only tell whose defect a finding of `found` is. */
  background: readonly Found[];
  modules: readonly ModuleResult[];
}

export function conclude({ found, modules, selection }: Outcome): Report {
  const sorted = modules.toSorted((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  return { version: 1, findings: findingsOf(found, selection), modules: sorted };
}
