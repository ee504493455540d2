import type { Shard } from "../check/run.js";
import type { DesignOptions } from "./design-flags.js";
import type { FailOn } from "./exit-status.js";
import type { Format } from "./formats.js";

export interface ReportOptions {
  format: Format;
  output?: string;
  failOn?: FailOn;
}

export interface CheckOptions extends DesignOptions, ReportOptions {
  staged?: boolean;
  since?: string;
  changed?: boolean;
  /** False under `--no-baseline`. */
  baseline?: boolean;
  cache?: boolean;
  jobs?: number;
  shard?: Shard;
  traces?: string;
}

export interface InferOptions extends DesignOptions {
  write?: boolean;
}
