import type { Settings } from "../check/settings.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { loadConfig } from "./config.js";
import type { DesignOptions } from "./design-flags.js";
import type { FailOn } from "./exit-status.js";
import { fromCommandLine, type Workspace } from "./workspace.js";

export interface MergedSettings {
  settings: Settings;
  failOn: FailOn;
}

/** Merges the command line with the config that `tree` holds; the command line wins. */
export function mergeSettings(workspace: Workspace, tree: FileTree, options: DesignOptions): MergedSettings {
  const parameters = parametersOf(options);
  const defines = Object.fromEntries((options.D ?? []).map(parseDefine));
  const { failOn, ...config } = loadConfig(workspace, tree, options.config);
  const includeDirs = (options.I ?? []).map((typed) => fromCommandLine(workspace, typed) || ".");
  const settings = {
    ...config,
    includeDirs: [...includeDirs, ...config.includeDirs],
    defines: { ...config.defines, ...defines },
    top: options.top,
    parameters,
    effort: options.effort,
  };
  return { settings, failOn };
}

function parseDefine(typed: string): [string, string] {
  const match = /^(?<name>[A-Za-z_][\w$]*)(?:=(?<body>.*))?$/s.exec(typed)?.groups;
  if (!match) throw new InputError(`\`-D ${typed}\` does not name a macro.`, "write `-D NAME` or `-D NAME=VALUE`.");
  return [match.name, typed.includes("=") ? match.body : "1"];
}

function parametersOf({ G: typed = [], top }: DesignOptions): Record<string, string> {
  if (typed.length > 0 && top === undefined) {
    throw new InputError("`-G` sets a parameter of the top module, and there is none.", "add `--top MODULE`.");
  }
  return Object.fromEntries(typed.map(parseParameter));
}

function parseParameter(typed: string): [string, string] {
  const match = /^(?<name>[A-Za-z_][\w$]*)=(?<value>.*\S.*)$/s.exec(typed)?.groups;
  if (!match) throw new InputError(`\`-G ${typed}\` does not give a parameter a value.`, "write `-G NAME=VALUE`.");
  return [match.name, match.value];
}
