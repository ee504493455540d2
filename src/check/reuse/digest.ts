import { createHash } from "node:crypto";
import type { SourceFile } from "../../source/source-file.js";

const ofFiles = new WeakMap<SourceFile, string>();

export function digest(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}

/** Of its path and its text, or of why that is not read. */
export function digestOfFile(file: SourceFile): string {
  if (!ofFiles.has(file)) ofFiles.set(file, digest([file.path, file.text, file.refusal?.cause].join("\0")));
  return ofFiles.get(file)!;
}
