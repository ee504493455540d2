import { lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";
import chalk, { Chalk, type ChalkInstance, chalkStderr } from "chalk";
import { isDebugging } from "../check/internal-error.js";
import { formatFailure } from "../report/failure.js";
import { printable } from "../report/printable.js";
import { findGitRoot, Git } from "../source/git.js";
import { InputError } from "../source/input-error.js";
import { leavesRoot, relativeToRoot } from "../source/paths.js";
import { writing } from "./file-errors.js";

/** Colours where they will be seen as colours. Chalk reads `FORCE_COLOR`, but not `NO_COLOR`. */
export function paintFor(destination: "stdout" | "stderr" | "file"): ChalkInstance {
  if (destination === "file" || process.env.NO_COLOR) return new Chalk({ level: 0 });
  return destination === "stdout" ? chalk : chalkStderr;
}

export function printWarning(warning: string): void {
  process.stderr.write(`warning: ${printable(warning)}\n`);
}

export function printRemark(remark: string): void {
  process.stderr.write(`${printable(remark)}\n`);
}

export function printFailure(error: unknown): void {
  process.stderr.write(formatFailure(error, paintFor("stderr")));
  if (isDebugging() && error instanceof Error) process.stderr.write(`${error.stack}\n`);
}

export function writeOutputFile(file: string, text: string, flag = "--output"): void {
  const absolute = path.resolve(file);
  writing(file, `give \`${flag}\` a place where you may write.`, () => {
    refusePlantedLinks(absolute, flag);
    mkdirSync(path.dirname(absolute), { recursive: true });
    writeFileSync(absolute, text);
  });
}

/** A branch can hold a link in place of the file, or of a folder above it, and so aim the write at any other file. */
function refusePlantedLinks(absolute: string, flag: string): void {
  for (let place = absolute; place !== path.dirname(place); place = path.dirname(place)) {
    if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || !mayComeFromBranch(place)) continue;
    throw new InputError(
      `\`${path.relative(process.cwd(), place)}\` is a symbolic link among the checked files, so nothing is written through it.`,
      `remove the link, or give \`${flag}\` the real path.`,
    );
  }
}

/** Links such as `/dev/stdout`, or an ignored `build` that leads to a scratch disk, are the user's own. */
function mayComeFromBranch(link: string): boolean {
  const folder = realpathSync(path.dirname(link));
  if (findGitRoot(folder) === undefined) {
    const cwd = process.cwd();
    return cwd !== path.dirname(cwd) && !leavesRoot(relativeToRoot(cwd, folder));
  }
  const git = new Git(folder);
  const name = path.basename(link);
  const isTracked = git.run(["ls-files", "--", `:(literal,icase)${name}`]).length > 0;
  return isTracked || git.attempt(["check-ignore", "--quiet", "--", `./${name}`]) === undefined;
}
