import { type Command, Option } from "commander";

const HOOK_CHOICES = ["auto", "git", "husky", "pre-commit", "none"] as const;

export interface InitOptions {
  yes?: boolean;
  hook?: (typeof HOOK_CHOICES)[number];
  sharedHooks?: boolean;
  baseline: boolean;
  workflow?: boolean;
}

export function declareInit(program: Command): void {
  program
    .command("init")
    .description("write a config, record a baseline and install the hook")
    .option("-y, --yes", "ask nothing, and take the default of each choice")
    .addOption(
      new Option("--hook <kind>", "how to install the hook (default: auto, as the repository does)").choices(
        HOOK_CHOICES,
      ),
    )
    .option("--shared-hooks", "allow writing to a hooks folder outside the repository")
    .option("--no-baseline", "record no baseline, so that old findings fail too")
    .option("--workflow", "write a GitHub workflow")
    .option("--no-workflow", "neither write nor offer one")
    .action(async (options: InitOptions) => {
      const { runInit } = await import("./init-command.js");
      await runInit(options);
    });
}
