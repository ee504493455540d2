import type { Command } from "commander";

export function declareGraph(program: Command): void {
  program.command("graph", { hidden: true });
}
