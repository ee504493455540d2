import { type Command, Option } from "commander";
import type { Settings } from "../check/settings.js";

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
}

/** The flags that say how to read a design. */
export function withDesignOptions(command: Command): Command {
  return command
    .addOption(new Option("--effort <effort>", "how hard to search").choices(["quick", "deep"]).default("quick"))
    .option("--config <file>", "use this config, and search for no other")
    .option("--top <module>", "report on this module's hierarchy only")
    .option("-G <name=value>", "set a parameter of the top module", collect)
    .option("-D <name[=value]>", "define a macro", collect)
    .option("-I <folder>", "search this folder for includes", collect);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
