// Catches a slip in where a result is to go, before any time is spent on making it.
import { readFileSync } from "node:fs";
import path from "node:path";
import { isContractFile, isHdlFile } from "../check/file-kinds.js";
import { statOf } from "../source/disk-listing.js";
import { InputError } from "../source/input-error.js";

/** The first line of what `export` writes. */
const EXPORTED = /^\/\/ .*exported by hdltiming\./;
const LIST_OR_SETTINGS = /\.(f|vc|flist)$|^\.hdltiming(rc|-baseline)/;
const MARKUP = ["html", "svg"];

/** `example` is a fitting name for the file, and its extension the format. */
export function requireDestination(output: string | undefined, example: string): void {
  if (output === undefined) return refuseMarkupAtTerminal(example);
  const existing = statOf(path.resolve(output));
  if (existing?.isDirectory() || output.endsWith("/") || output.endsWith(path.sep))
    throw new InputError(
      `\`${output}\` cannot be written: it is a folder.`,
      `name a file, as in \`--output ${path.join(output, example)}\`.`,
    );
  if (existing?.isFile() && isUsersWork(output))
    throw new InputError(
      `\`--output\` would overwrite \`${output}\`, which looks like one of your sources or settings.`,
      `name another file, as in \`--output ${example}\`, or delete this one first.`,
    );
}

/** `check --traces rtl/fifo.sv` is an easy slip, since the flag reads like a switch. */
export function requireTraceFolder(folder: string): void {
  if (!statOf(path.resolve(folder))?.isFile()) return;
  throw new InputError(
    `\`${folder}\` is a file, and the traces need a folder.`,
    "give `--traces` a place where you may write, as in `--traces traces`.",
  );
}

function refuseMarkupAtTerminal(example: string): void {
  const format = extensionOf(example);
  if (!process.stdout.isTTY || !MARKUP.includes(format)) return;
  throw new InputError(
    `${format.toUpperCase()} is for a browser, and standard output is a terminal.`,
    `add \`--output ${example}\`, or redirect the output.`,
  );
}

function isUsersWork(file: string): boolean {
  if (!isHdlFile(file) && !isContractFile(file) && !LIST_OR_SETTINGS.test(path.basename(file))) return false;
  try {
    const text = readFileSync(file, "utf8");
    return text !== "" && !EXPORTED.test(text);
  } catch {
    return true;
  }
}

/** In lower case, and without its dot. */
export function extensionOf(file = ""): string {
  return path.extname(file).slice(1).toLowerCase();
}
