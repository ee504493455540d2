// Names from sources, as a contract and a file system need them.
import { posix } from "node:path";
import { naming } from "../contract/conventions.js";
import { portBitsOf } from "../contract/port-bits.js";
import { wordsOf } from "../contract/port-names.js";
import type { Module, Signal } from "../netlist/module.js";
import { SourceFile } from "../source/source-file.js";

const LONGEST_STEM = 200;

/** A port or a part of one as an expression: an escaped identifier gets its backslash back. */
export function spellingOf(module: Module, name: string): string {
  const port = module.ports.find((candidate) => candidate.name === name);
  if (!port) return name;
  const read = module.evaluate(new SourceFile("name", name));
  return "node" in read && portBitsOf(read.node)?.port === port ? name : `\\${name} `;
}

/** Beside the source, whatever the module's name holds. */
export function sidecarPath(source: string, module: string): string {
  const stem = module.replace(/[^\w$-]|^-/g, "_").slice(0, LONGEST_STEM);
  return posix.join(posix.dirname(source), `${stem}.timing.yaml`);
}

/** The one-bit ports whose names say that they start work, or end it; the likeliest first. */
export function portsNamed(role: "startWords" | "doneWords", ports: Iterable<Signal>): Signal[] {
  const bits = [...ports].filter((port) => port.type.width === 1);
  return [...new Set(naming()[role].flatMap((word) => bits.filter((port) => wordsOf(port.name).includes(word))))];
}
