// Writes files so that a reader sees all of a text or none of it.
import { randomUUID } from "node:crypto";
import { chmodSync, constants, copyFileSync, linkSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { reasonOf } from "./file-errors.js";

export function replaceFile(file: string, content: string | Buffer, mode?: number): void {
  withDraft(file, content, (draft) => {
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, file);
  });
}

/** Tells whether the name was free. A link, unlike a rename, replaces nothing. */
export function createFile(file: string, content: string): boolean {
  try {
    withDraft(file, content, (draft) => {
      try {
        linkSync(draft, file);
      } catch {
        // Some file systems have no hard links.
        copyFileSync(draft, file, constants.COPYFILE_EXCL);
      }
    });
    return true;
  } catch (error) {
    if (reasonOf(error) === "EEXIST") return false;
    throw error;
  }
}

function withDraft(file: string, content: string | Buffer, publish: (draft: string) => void): void {
  const draft = path.join(path.dirname(file), `.hdltiming-${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, content, { flag: "wx", flush: true });
    publish(draft);
  } finally {
    rmSync(draft, { force: true });
  }
}
