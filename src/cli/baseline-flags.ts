import type { Command } from "commander";
import type { DesignOptions } from "../run/options.js";
import { withDesignOptions } from "./design-flags.js";

export interface BaselineOptions extends DesignOptions {
  prune?: boolean;
}

export function declareBaseline(program: Command): void {
  const baseline = program
    .command("baseline")
    .description("record today's findings, so that only new ones fail")
    .argument("[path...]", "files and folders to record (default: all); other entries are kept")
    .option("--prune", "only drop the entries that no longer occur");
  withDesignOptions(baseline, "record").action(async (paths: string[], options: BaselineOptions) => {
    const { runBaseline } = await import("./baseline-command.js");
    await runBaseline(paths, options);
  });
}
