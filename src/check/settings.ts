import type { NamingAdditions } from "../contract/conventions.js";
import type { Level } from "./result.js";

export type RuleLevels = Record<string, Level | "off">;

/** What to check and how: the config file and the command line, merged. Paths and globs are relative to the root. */
export interface Settings {
  /** Files and folders to report on; undefined for all. The rest is still read. */
  paths?: string[];
  /** Undefined for every HDL file. */
  include?: string[];
  exclude: string[];
  libraries: string[];
  /** The sources that file lists name, in order. Only these are reported on, and their definitions win. */
  listedFiles?: string[];
  /** The files of `-v` and `-y`, in the order in which they are searched. */
  libraryFiles?: string[];
  includeDirs: string[];
  /** Macro bodies by name, `SYNTHESIS` included. */
  defines: Record<string, string>;
  rules: RuleLevels;
  /** Later entries win. */
  overrides: { files: string[]; rules: RuleLevels }[];
  /** The file of findings that are known, and fail nothing. It need not exist. */
  baseline?: string;
  naming?: NamingAdditions;
  top?: string;
  /** Parameters of `top`, as SystemVerilog expressions. */
  parameters: Record<string, string>;
  effort: "quick" | "deep";
  /** Each behavioural finding gets a waveform and a test bench. */
  reproduces?: boolean;
}

export const DEFAULT_BASELINE = ".hdltiming-baseline.json";

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  exclude: [],
  libraries: [],
  includeDirs: [],
  defines: { SYNTHESIS: "1" },
  rules: {},
  overrides: [],
  parameters: {},
  effort: "quick",
};
