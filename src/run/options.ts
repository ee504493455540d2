import type { Settings } from "../check/settings.js";
import type { FailOn } from "./exit-status.js";

/** The options that say how to read a design, as they were typed. */
export interface DesignOptions {
  effort: Settings["effort"];
  config?: string;
  top?: string;
  /** Each `NAME=VALUE`. */
  G?: string[];
  /** Each `NAME` or `NAME=VALUE`. */
  D?: string[];
  I?: string[];
  y?: string[];
  v?: string[];
  libext?: string[];
  topModule?: string;
  /** Those of `-f` and `-F` together, since their order counts. */
  lists?: { flag: "-f" | "-F"; text: string }[];
  /** The command's other arguments, which may name sources. */
  operands?: string[];
  /** The argument of a command that is about one `<module>`. Where there is no top, `-G` is meant for it. */
  subject?: string;
}

/** What a check is asked for, by the command line or through the API. */
export interface RunOptions extends DesignOptions {
  staged?: boolean;
  since?: string;
  changed?: boolean;
  /** False under `--no-baseline`. */
  baseline?: boolean;
  traces?: string;
  failOn?: FailOn;
}
