import type { DesignOptions } from "./design-flags.js";
import type { FailOn } from "./exit-status.js";
import type { Format } from "./formats.js";

export interface CheckOptions extends DesignOptions {
  staged?: boolean;
  since?: string;
  changed?: boolean;
  /** False under `--no-baseline`. */
  baseline?: boolean;
  format: Format;
  output?: string;
  failOn?: FailOn;
}

export interface InferOptions extends DesignOptions {
  write?: boolean;
}
