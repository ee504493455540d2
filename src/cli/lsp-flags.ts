import { createRequire } from "node:module";
import { type Command, Option } from "commander";
import { packagePath } from "../source/package-root.js";
import type { DesignOptions } from "../run/options.js";
import { withDesignOptions } from "./design-flags.js";
import type * as Entry from "./lsp-entry.js";

export function declareLsp(program: Command): void {
  const lsp = program
    .command("lsp")
    .description("serve an editor, over standard input and output")
    // Editors add these two by themselves. The protocol's library reads the second, and ends with that process.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp());
  withDesignOptions(lsp).action((options: DesignOptions) => {
    // An `import` would put the server and its library into the bundle that every commit loads.
    const { runLsp } = createRequire(import.meta.url)(packagePath("dist", "lsp-entry.js")) as typeof Entry;
    runLsp(options);
  });
}
