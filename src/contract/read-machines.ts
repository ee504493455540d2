// The `machines` of a module's entry.
import type { Span } from "../source/source-file.js";
import type { Sidecar } from "./document.js";
import type { TermReader } from "./terms.js";

export interface DeclaredMachine {
  name: string;
  span: Span;
}

export function readMachines({ entry, spanOf }: Sidecar, _reader: TermReader): DeclaredMachine[] {
  return Object.keys(entry.machines ?? {}).map((name) => ({ name, span: spanOf(["machines", name], "key") }));
}
