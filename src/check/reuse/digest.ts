import { createHash } from "node:crypto";
import type { SourceFile } from "../../source/source-file.js";

const ofFiles = new WeakMap<SourceFile, string>();

export function digest(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}

/** Of its path and its text. */
export function digestOfFile(file: SourceFile): string {
  if (!ofFiles.has(file)) ofFiles.set(file, digest(`${file.path}\0${file.text}`));
  return ofFiles.get(file)!;
}
