import { type Command, Option } from "commander";
import type { DesignOptions } from "../run/options.js";

/** The flags that say how to read a design. `verb` is what the command does with the modules under `--top`. */
export function withDesignOptions(command: Command, verb = "check"): Command {
  const isAboutModule = command.registeredArguments.at(0)?.name() === "module";
  const effort = new Option("--effort <effort>", "how hard to search").choices(["quick", "deep"]).default("quick");
  // A command about one module runs no search, but accepts the flags that a script shares with `check`.
  effort.hideHelp(isAboutModule);
  const top = isAboutModule
    ? "take the module's parameters from its use below this one"
    : `${verb} only this module and those below it`;
  const addList = (flag: "-f" | "-F", text: string): void =>
    void command.setOptionValue("lists", [...(command.opts<DesignOptions>().lists ?? []), { flag, text }]);
  return command
    .addOption(effort)
    .option("--config <file>", "use this config, and search for no other")
    .option("--top <module>", top)
    .addOption(new Option("--top-module <module>").hideHelp())
    .option(
      "-G <name=value>",
      `set a parameter of ${isAboutModule ? "the module, or of --top" : "the --top module"}`,
      collect,
    )
    .option("-D <name[=value]>", "define a macro; also +define+NAME=VALUE", collect)
    .option("-I <folder>", "search this folder for includes; also +incdir+FOLDER", collect)
    .option("-f <list>", "read a file list whose paths start at the working directory")
    .option("-F <list>", "read a file list whose paths start at its own folder")
    .option("-v <file>", "read this file as a library, for the modules that others use", collect)
    .option("-y <folder>", "read this folder's files as libraries", collect)
    .option("--libext <extension>", "an extension of the files in -y folders; also +libext+.v+.sv", collect)
    .on("option:f", (text: string) => addList("-f", text))
    .on("option:F", (text: string) => addList("-F", text))
    .hook("preAction", () => {
      if (isAboutModule) command.setOptionValue("subject", command.args[0]);
      command.setOptionValue("operands", command.args.slice(isAboutModule ? 1 : 0));
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
