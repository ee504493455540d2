import type { Command } from "commander";
import type { DesignOptions } from "../run/options.js";
import { withDesignOptions } from "./design-flags.js";

export interface ExportOptions extends DesignOptions {
  output?: string;
  name?: string;
  portsOnly?: boolean;
}

export function declareExport(program: Command): void {
  const command = program
    .command("export")
    .description("print a module's contract as a checker module with assertions")
    .argument("<module>", "the module's name")
    .option("--output <file>", "write to this file, and not to standard output")
    .option("--name <name>", "name the checker module (default: MODULE_checker)")
    .option("--ports-only", "watch no signal inside the module");
  withDesignOptions(command).action(async (module: string, options: ExportOptions) => {
    const { runExport } = await import("./export-command.js");
    await runExport(module, options);
  });
}
