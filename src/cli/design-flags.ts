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

/** The flags that say how to read a design. */
export function withDesignOptions(command: Command): Command {
  const addList = (flag: "-f" | "-F", text: string): void =>
    void command.setOptionValue("lists", [...(command.opts<DesignOptions>().lists ?? []), { flag, text }]);
  return command
    .addOption(new Option("--effort <effort>", "how hard to search").choices(["quick", "deep"]).default("quick"))
    .option("--config <file>", "use this config, and search for no other")
    .option("--top <module>", "report on this module's hierarchy only")
    .addOption(new Option("--top-module <module>").hideHelp())
    .option("-G <name=value>", "set a parameter of the top module", collect)
    .option("-D <name[=value]>", "define a macro; also +define+NAME=VALUE", collect)
    .option("-I <folder>", "search this folder for includes; also +incdir+FOLDER", collect)
    .option("-f <list>", "read a file list whose paths start at the working directory")
    .option("-F <list>", "read a file list whose paths start at its own folder")
    .option("-v <file>", "read this library file, and do not report on it", collect)
    .option("-y <folder>", "read this folder's files as libraries", collect)
    .option("--libext <extension>", "an extension of the files in -y folders; also +libext+.v+.sv", collect)
    .on("option:f", (text: string) => addList("-f", text))
    .on("option:F", (text: string) => addList("-F", text))
    .hook("preAction", () => {
      const isAboutModule = command.registeredArguments.at(0)?.name() === "module";
      if (isAboutModule) command.setOptionValue("subject", command.args[0]);
      command.setOptionValue("operands", command.args.slice(isAboutModule ? 1 : 0));
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
