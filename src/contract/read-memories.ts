// The `memories` of a module's entry.
import type { ArrayVariable } from "../netlist/arrays.js";
import { didYouMean } from "../source/nearest-name.js";
import { SourceFile, type Span } from "../source/source-file.js";
import type { Count, Sidecar } from "./document.js";
import type { Origin } from "./model.js";
import type { TermReader } from "./terms.js";

export interface DeclaredMemory {
  array: ArrayVariable;
  origin: Origin;
  /** Of each bank. */
  ports: number;
  /** One for each dimension, or one for all elements in the order of their indices. */
  banks: number[];
}

export function readMemories({ entry, spanOf }: Sidecar, reader: TermReader): DeclaredMemory[] {
  return Object.entries(entry.memories ?? {}).flatMap(([name, written]) => {
    const path = ["memories", name];
    const origin: Origin = { kind: "contract", title: "this contract", span: spanOf(path, "key") };
    const count = (text: Count | undefined, ...keys: [string, ...number[]]): number | undefined => {
      if (text === undefined) return 1;
      const span = spanOf([...path, ...keys]);
      const value = reader.count(text, span)?.value;
      return value === 0
        ? reader.complain(name, span, `\`${keys[0]}\` of \`${name}\` comes to 0`, "give at least 1.")
        : value;
    };
    const arrays = arraysNamed(name, origin.span, reader);
    if (arrays.length === 0) return [];
    const ports = count(written.ports, "ports");
    const banks = Array.isArray(written.banks)
      ? written.banks.map((text, at) => count(text, "banks", at))
      : [count(written.banks, "banks")];
    const rank = arrays.find(({ dimensions }) => dimensions.length !== banks.length)?.dimensions.length;
    if (Array.isArray(written.banks) && rank !== undefined)
      reader.complain(
        name,
        spanOf([...path, "banks"]),
        `\`${name}\` has ${rank} dimension${rank === 1 ? "" : "s"}, but \`banks\` lists ${banks.length}`,
        "give one number for each unpacked dimension.",
      );
    else if (ports !== undefined && banks.every((each) => each !== undefined))
      return arrays.map((array) => ({ array, origin, ports, banks }));
    return [];
  });
}

/** A name without the path of its generate block stands for the array in each such block. */
function arraysNamed(name: string, span: Span, { module, problems }: TermReader): ArrayVariable[] {
  // An array that nothing uses is elaborated only when it is asked for.
  module.evaluate(new SourceFile(span.file.path, `$bits(${name})`));
  const exact = module.arrays.filter((array) => array.name === name);
  const found = exact.length > 0 ? exact : module.arrays.filter((array) => array.name.endsWith(`.${name}`));
  if (found.length > 0) return found;
  const names = module.arrays.flatMap((array) => [array.name, array.name.replace(/.*\./, "")]);
  const isSignal = module.signals.some((signal) => signal.name === name);
  // Its declaration may be in what is not modelled, which is reported as such.
  const words = (): string[] => module.span.file.text.split(/[^\w$]+/);
  if (!isSignal && module.gaps.length > 0 && words().includes(name.replace(/.*\./, ""))) return [];
  const cause = isSignal ? `\`${name}\` is not an array of words` : `\`${module.name}\` has no memory \`${name}\``;
  const remedy = didYouMean(name, names, "name an array that the module itself declares.");
  // Other parameters may generate it.
  problems.push({ subject: name, cause, remedy, span, isLocal: true });
  return [];
}
