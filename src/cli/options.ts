import type { Shard } from "../check/run.js";
import type { DesignOptions, RunOptions } from "../run/options.js";
import type { FailOn } from "../run/exit-status.js";
import type { Format } from "./formats.js";

export interface ReportOptions {
  format: Format;
  output?: string;
  failOn?: FailOn;
  showChecks?: boolean;
}

export interface CheckOptions extends RunOptions, ReportOptions {
  cache?: boolean;
  jobs?: number;
  shard?: Shard;
}

export interface InferOptions extends DesignOptions {
  write?: boolean;
}
