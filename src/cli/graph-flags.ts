import { type Command, Option } from "commander";
import type { PictureFormat } from "../picture/formats.js";
import type { DesignOptions } from "../run/options.js";
import { withDesignOptions } from "./design-flags.js";

export const PICTURE_FORMATS: PictureFormat[] = ["svg", "dot", "json"];

export interface GraphOptions extends DesignOptions {
  format?: PictureFormat;
  output?: string;
}

export function declareGraph(program: Command): void {
  const graph = program
    .command("graph")
    .description("draw a module's events, delays, lifetimes and loans")
    .argument("<module>", "the module's name")
    .addOption(
      new Option("--format <format>", "by default, the extension of --output, or else svg").choices(PICTURE_FORMATS),
    )
    .option("--output <file>", "write the graph here, not to standard output");
  withDesignOptions(graph).action(async (module: string, options: GraphOptions) => {
    const { runGraph } = await import("./graph-command.js");
    await runGraph(module, options);
  });
}
