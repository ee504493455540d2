// What the writer of the HTML report hands to the page's script.
import type { BaselineEntry, Finding, Location, ModuleResult, SuppressedFinding, Trace } from "../../check/result.js";
import type { CheckList } from "../check-list.js";
import type { Totals } from "../totals.js";

export const DATA_ID = "report-data";

export interface PageData {
  version: string;
  totals: Totals;
  /** The worst first, and then those that are suppressed. */
  findings: PageFinding[];
  modules: PageModule[];
  /** What every proof takes for granted. */
  model: string[];
  fixed: BaselineEntry[];
  /** The summary of each rule. */
  rules: Partial<Record<string, string>>;
}

/** Its results are folded, which keeps the file small where many checks share their assumptions. */
export interface PageModule extends Omit<ModuleResult, "results" | "parameterSets"> {
  list: CheckList;
  proofs: Totals["proofs"];
}

export interface PageFinding
  extends
    Pick<
      Finding,
      "rule" | "level" | "module" | "subject" | "message" | "label" | "help" | "fingerprint" | "parameters"
    >,
    Partial<Pick<SuppressedFinding, "by" | "reason">> {
  at: Excerpt;
  related: { at: Excerpt; message: string }[];
  trace?: PageTrace;
  links: { kind: keyof NonNullable<Finding["traceFiles"]>; path: string; href: string }[];
}

export type PageTrace = Omit<Trace, "steps">;

export interface Excerpt extends Pick<Location, "file" | "line" | "column"> {
  /** The line, cut at both ends of the region. */
  parts: [string, string, string];
  above?: string[];
  below?: string[];
}
