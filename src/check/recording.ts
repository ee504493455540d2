// What the `baseline` command asks of a run, and gets back beyond the report.
import type { BaselineEntry, Report } from "./result.js";
import type { Settings } from "./settings.js";

export interface RecordingSettings extends Settings {
  /** `all` takes in every error and warning; `prune` only drops entries. */
  record?: "all" | "prune";
}

export interface RecordingReport extends Report {
  /** The whole baseline, as it is to be written. */
  entries?: BaselineEntry[];
}
