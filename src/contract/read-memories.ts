// The `memories` of a module's entry.
import type { Span } from "../source/source-file.js";
import type { Sidecar } from "./document.js";
import type { TermReader } from "./terms.js";

export interface DeclaredMemory {
  name: string;
  span: Span;
}

export function readMemories({ entry, spanOf }: Sidecar, _reader: TermReader): DeclaredMemory[] {
  return Object.keys(entry.memories ?? {}).map((name) => ({ name, span: spanOf(["memories", name], "key") }));
}
