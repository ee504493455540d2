import { InputError } from "../source/input-error.js";
import { didYouMean } from "../source/nearest-name.js";

/** The flags of `hdltiming check`. As those do, they win over the config. */
export interface CheckOptions {
  /** What the other paths are relative to, and where the search for a config starts. Default: the working directory. */
  cwd?: string;
  /** Files and folders to report on. Default: all. */
  paths?: readonly string[];
  /** `--staged`: check what the staged changes affect, as git's index has it. */
  staged?: boolean;
  /** `--since`: check what the changes since this commit or branch affect. */
  since?: string;
  /** `--changed`: take `paths` as changed files, and check all that they affect. */
  changed?: boolean;
  effort?: "quick" | "deep";
  /** `--config`: use this file, and search for no other. */
  config?: string;
  /** `--top`: report on this module's hierarchy only. */
  top?: string;
  /** `-G`: parameters of `top`, as SystemVerilog expressions. */
  parameters?: Readonly<Record<string, string | number>>;
  /** `-D`: macro bodies by name. */
  defines?: Readonly<Record<string, string | number>>;
  /** `-I` */
  includeDirs?: readonly string[];
  /** `-f`: file lists whose paths start at `cwd`. */
  filelists?: readonly string[];
  /** `-F`: file lists whose paths start at their own folders. They are read after `filelists`. */
  relativeFilelists?: readonly string[];
  /** `-v` */
  libraryFiles?: readonly string[];
  /** `-y` */
  libraryDirs?: readonly string[];
  /** `+libext+` */
  libraryExtensions?: readonly string[];
  /** Hears what the command would warn of on standard error, such as a listed file that is missing. */
  onWarning?: (warning: string) => void;
}

interface Kind {
  wanted: string;
  accepts(value: unknown): boolean;
}

const TEXT: Kind = { wanted: "a string", accepts: (value) => typeof value === "string" };
const SWITCH: Kind = { wanted: "true or false", accepts: (value) => typeof value === "boolean" };
const LIST: Kind = {
  wanted: "an array of strings",
  accepts: (value) => Array.isArray(value) && value.every((item) => TEXT.accepts(item)),
};
const MAP: Kind = {
  wanted: "an object whose values are strings or numbers",
  accepts: (value) =>
    isObject(value) && Object.values(value).every((item) => TEXT.accepts(item) || Number.isFinite(item)),
};

const KINDS: Record<keyof CheckOptions, Kind> = {
  cwd: TEXT,
  paths: LIST,
  staged: SWITCH,
  since: TEXT,
  changed: SWITCH,
  effort: { wanted: "`quick` or `deep`", accepts: (value) => value === "quick" || value === "deep" },
  config: TEXT,
  top: TEXT,
  parameters: MAP,
  defines: MAP,
  includeDirs: LIST,
  filelists: LIST,
  relativeFilelists: LIST,
  libraryFiles: LIST,
  libraryDirs: LIST,
  libraryExtensions: LIST,
  onWarning: { wanted: "a function", accepts: (value) => typeof value === "function" },
};

/** JavaScript callers have no compiler to catch a misspelt option, which would silently check something else. */
export function validateOptions(options: CheckOptions): void {
  if (!isObject(options)) throw new InputError("the options are not an object.", 'write `check({ paths: ["rtl"] })`.');
  const names = Object.keys(KINDS);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new InputError(`\`${name}\` is not an option.`, didYouMean(name, names, `use ${names.join(", ")}.`));
    }
    const kind = KINDS[name as keyof CheckOptions];
    if (value === undefined || kind.accepts(value)) continue;
    throw new InputError(`the option \`${name}\` has a value that it cannot take.`, `give it ${kind.wanted}.`);
  }
  if (options.changed && (options.staged || options.since !== undefined)) {
    throw new InputError("`changed` cannot be used with `staged` or `since`.", "leave one of them out.");
  }
}

function isObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]";
}
