// The first stage of the command. A commit that holds nothing of a design ends here, with no library or config loaded.
import { writeSync } from "node:fs";
import { isBystander, mayBeFileList } from "../check/change/bystanders.js";
import { Git } from "../source/git.js";
import { stagedSince } from "../source/history.js";

/** Whether it has given the whole answer. Any flag or any doubt is left to the command itself. */
export function answersIdleCommit(args: readonly string[]): boolean {
  if (args.length !== 2 || args[0] !== "check" || args[1] !== "--staged") return false;
  try {
    const staged = stagedSince(new Git(process.cwd()), undefined);
    if (staged.some((path) => !isBystander(path) || mayBeFileList(path))) return false;
    writeSync(1, "No modules to check.\n");
    return true;
  } catch {
    return false;
  }
}
