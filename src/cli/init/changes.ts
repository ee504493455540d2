import fs from "node:fs";
import path from "node:path";
import { printable } from "../../report/printable.js";
import { statOf } from "../../source/disk-listing.js";
import { InputError } from "../../source/input-error.js";
import { leavesRoot, relativeToRoot } from "../../source/paths.js";
import { reasonOf, writing } from "../file-errors.js";
import { paintFor } from "../output.js";
import { replaceFile } from "../whole-files.js";

type Topic = "config" | "baseline" | "hook" | "workflow";

/** Makes the changes of one `init`, and tells the user of each. Paths are absolute. */
export class Changes {
  /** What was written in the work tree, from its root. */
  readonly toCommit = new Set<string>();

  constructor(readonly root: string) {}

  /** The first line says what happened, and the others add to it. */
  say(topic: Topic, ...lines: string[]): void {
    const [first, ...rest] = lines.map(printable);
    const text = [paintFor("stdout").bold(topic.padEnd(10)) + first, ...rest.map((line) => " ".repeat(10) + line)];
    process.stdout.write(`${text.join("\n")}\n`);
  }

  nameOf(file: string): string {
    const relative = relativeToRoot(this.root, file);
    return leavesRoot(relative) ? file : relative;
  }

  /** Replaces a file in one step. It keeps its mode, unless one is given. */
  write(file: string, content: string | Buffer, mode = statOf(file)?.mode): void {
    this.change(file, () => replaceFile(file, content, mode));
  }

  move(from: string, to: string): void {
    if (isPresent(to))
      throw new InputError(
        `\`${this.nameOf(from)}\` cannot be set aside, since \`${this.nameOf(to)}\` exists.`,
        "remove the one that you no longer need, and run `hdltiming init` again.",
      );
    this.change(to, () => fs.renameSync(from, to));
  }

  link(target: string, link: string): void {
    this.change(link, () => fs.symlinkSync(path.relative(path.dirname(link), target), link));
  }

  noteWritten(file: string): void {
    const relative = relativeToRoot(this.root, file);
    if (!leavesRoot(relative) && !relative.split("/").includes(".git")) this.toCommit.add(relative);
  }

  /** A checked-out link could lead anywhere. */
  private refuseLinks(file: string): void {
    for (let at = file; at !== this.root && at !== path.dirname(at); at = path.dirname(at))
      if (statOf(at, fs.lstatSync)?.isSymbolicLink())
        throw new InputError(
          `\`${this.nameOf(at)}\` is a symbolic link, and \`init\` writes through none.`,
          "put a real file or folder in its place, or leave this step out: see `hdltiming init --help`.",
        );
  }

  private change(file: string, act: () => void): void {
    this.refuseLinks(file);
    writing(this.nameOf(file), "make its folder writable, and run `hdltiming init` again.", () => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      act();
    });
    this.noteWritten(file);
  }
}

/** True also for a link that leads nowhere. */
export function isPresent(file: string): boolean {
  return statOf(file, fs.lstatSync) !== undefined;
}

/** One character for each byte, so that a script in any encoding is written back as it was. Empty if there is none. */
export function readBytes(file: string): string {
  try {
    return statOf(file)?.isFile() ? fs.readFileSync(file, "latin1") : "";
  } catch (error) {
    throw new InputError(
      `\`${file}\` cannot be read (${reasonOf(error)}).`,
      "make it readable, and run `hdltiming init` again.",
    );
  }
}
