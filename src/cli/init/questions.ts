import { createInterface } from "node:readline";
import { InputError } from "../../source/input-error.js";
import type { InitOptions } from "./flags.js";

/** Fills in the choices that the flags leave open, where there is a terminal to ask at. */
export async function askOpenChoices(options: InitOptions, hasWorkflow: boolean): Promise<InitOptions> {
  if (options.yes || !process.stdin.isTTY || !process.stderr.isTTY) return options;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Unlike `question`, the iterator keeps lines that are typed ahead, and ends on Ctrl-C or Ctrl-D.
  const lines = terminal[Symbol.asyncIterator]();
  const confirm = async (question: string, byDefault: boolean): Promise<boolean> => {
    terminal.setPrompt(`${question} ${byDefault ? "[Y/n]" : "[y/N]"} `);
    for (;;) {
      terminal.prompt();
      const line = await lines.next();
      if (line.done) throw new InputError("stopped before anything was written.", "add `--yes` to be asked nothing.");
      const answer = line.value.trim();
      if (answer === "") return byDefault;
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
    }
  };
  try {
    const hook = options.hook ?? ((await confirm("Check each commit with a hook?", true)) ? "auto" : "none");
    const workflow = options.workflow ?? (hasWorkflow || (await confirm("Add a GitHub workflow?", false)));
    return { ...options, hook, workflow };
  } finally {
    terminal.close();
  }
}
