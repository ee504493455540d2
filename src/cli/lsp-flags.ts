import type { Command } from "commander";

export function declareLsp(program: Command): void {
  program.command("lsp", { hidden: true });
}
