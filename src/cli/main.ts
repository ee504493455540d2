import { CommanderError } from "commander";
import { ExitStatus } from "../run/exit-status.js";
import { withPlusArgumentsAsFlags } from "../run/lists/plus-arguments.js";
import { printFailure } from "./output.js";
import { createProgram } from "./program.js";

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    process.exitCode = error.exitCode === 0 ? ExitStatus.clean : ExitStatus.couldNotRun;
    return;
  }
  process.exitCode = ExitStatus.couldNotRun;
  printFailure(error);
}

// A reader that leaves early, such as `head`, changes nothing about the result.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(error);
});
process.stderr.on("error", () => {
  // There is nowhere left to say so.
});

// The status is only ever set: `process.exit` would cut off output that a pipe has not taken yet.
await createProgram().parseAsync(withPlusArgumentsAsFlags(process.argv)).catch(fail);
