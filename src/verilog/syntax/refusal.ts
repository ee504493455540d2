// A file that is not parsed at all still counts, as modules that were not analysed.
import { posix } from "node:path";
import type { Refusal, SourceFile } from "../../source/source-file.js";
import type { Definition, ParsedFile } from "./ast.js";
import { scanFile } from "./scan.js";

const LINK_TARGET = /^[\w./-]{1,1000}\.s?vh?$/i;

export function refusalOf(file: SourceFile): Refusal | undefined {
  if (!LINK_TARGET.test(file.text)) return file.refusal;
  return {
    cause: "is a symbolic link that was checked out as plain text",
    remedy: "set `core.symlinks` in git and check it out again, or list it under `exclude` in the config.",
  };
}

/** Where no definition can be seen, the file's name stands for one. */
export function refusedFile(file: SourceFile, { cause, remedy }: Refusal): ParsedFile {
  const seen = scanFile(file).definitions;
  const standIn = { kind: "module", name: posix.basename(file.path), offset: 0 } as const;
  const definitions = (seen.length > 0 ? seen : [standIn]).map(({ kind, name, offset }): Definition => {
    const span = { file, start: offset, end: seen.length > 0 ? offset + name.length : offset };
    return { kind, name, span, ports: [], items: [], unit: [], problem: { span, cause: `the file ${cause}`, remedy } };
  });
  return { definitions, unit: [], problems: [], missingIncludes: [] };
}
