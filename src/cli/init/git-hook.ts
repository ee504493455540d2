// The hook that git itself runs, in `.git/hooks` or in `core.hooksPath`.
import fs from "node:fs";
import path from "node:path";
import { statOf } from "../../source/disk-listing.js";
import { type Changes, isPresent, readBytes } from "./changes.js";
import { runsCheck, withBlockFirst } from "./hook-script.js";

const EXECUTABLE = 0o755;
const ASIDE = ".before-hdltiming";
const SHELL_LINE = /^#! ?(\S*\/env +)?(\S*\/)?(ba|da|k|z)?sh\b/;
/** How a script learns its own name, in shell, Python, Perl, Ruby, Tcl and Node. A binary may do so unseen. */
const READS_OWN_NAME = /\$\{?0|BASH_SOURCE|argv|__file__|PROGRAM_NAME|__filename|\0/i;

export function installGitHook(changes: Changes, folder: string, block: string): void {
  const hook = path.join(folder, "pre-commit");
  const name = changes.nameOf(hook);
  const script = readBytes(hook);
  if (runsCheck(script) && isExecutable(hook)) return changes.say("hook", `kept ${name}, which runs hdltiming`);
  if (!isPresent(hook)) {
    changes.write(hook, `#!/bin/sh\n${block}`, EXECUTABLE);
    return changes.say("hook", `wrote ${name}`);
  }
  if (runsCheck(script))
    return changes.say("hook", `NOT ACTIVE: ${name} runs hdltiming, but is not executable`, `run: chmod +x ${name}`);
  if (takesShellLines(hook, script)) {
    changes.write(hook, withBlockFirst(script, block));
    return changes.say("hook", `added the check to the top of ${name}`);
  }
  const wasActive = isExecutable(hook);
  const aside = wasActive && READS_OWN_NAME.test(script) ? moveToTwinFolder(changes, hook) : rename(changes, hook);
  changes.write(hook, wrapper(path.relative(folder, aside).split(path.sep).join("/"), block), EXECUTABLE);
  const fate = wasActive ? "runs first" : "stays inactive, as it is not executable";
  changes.say("hook", `wrote ${name}`, `the earlier hook is now ${changes.nameOf(aside)}, and ${fate}`);
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function takesShellLines(hook: string, script: string): boolean {
  // A Tcl or Perl script may start as a shell script that hands itself to another interpreter.
  const changesLanguage = /\bexec\b.*\s"?\$\{?0\}?"?(\s|$)/.test(script);
  const isPlainFile = statOf(hook, fs.lstatSync)?.isFile() === true;
  return isPlainFile && isExecutable(hook) && SHELL_LINE.test(script) && !script.includes("\r") && !changesLanguage;
}

function rename(changes: Changes, hook: string): string {
  changes.move(hook, hook + ASIDE);
  return hook + ASIDE;
}

/** A hook that picks its job by its own name must keep that name, its depth and its neighbours. */
function moveToTwinFolder(changes: Changes, hook: string): string {
  const folder = path.dirname(hook);
  // The twin of the root would lie outside the repository, and Windows lets few users make links.
  if (folder === changes.root || process.platform === "win32") return rename(changes, hook);
  const inTwin = (name: string): string => path.join(folder + ASIDE, name);
  for (const name of fs.readdirSync(folder))
    if (name !== "pre-commit" && !name.endsWith(".sample") && !isPresent(inTwin(name)))
      changes.link(path.join(folder, name), inTwin(name));
  changes.move(hook, inTwin("pre-commit"));
  return inTwin("pre-commit");
}

function wrapper(earlier: string, block: string): string {
  return `#!/bin/sh
earlier="$(dirname "$0")/${earlier.replace(/["$`\\]/g, "\\$&")}"
status=0
if [ -x "$earlier" ]; then "$earlier" "$@" || status=$?; fi

${block}
exit $status
`;
}
