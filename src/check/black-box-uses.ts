// A module without source is known only by its instances, so they decide which ports its contract may name.
import type { Sidecar } from "../contract/document.js";
import type { ContractProblem } from "../contract/model.js";
import { didYouMean } from "../source/nearest-name.js";
import type { Library } from "../verilog/library.js";
import { instancesIn } from "../verilog/syntax/instances-in.js";

/** The ports that some instance of a module names, connected or open. */
export function portsNamed(library: Library, module: string): string[] {
  const instances = library
    .pathsUsing(module)
    .flatMap((path) => library.parse(path).definitions)
    .flatMap(instancesIn)
    .filter((instance) => instance.module === module);
  return [...new Set(instances.flatMap(({ ports }) => ports.flatMap(({ name }) => name ?? [])))];
}

/** For the entry of a module that has no source. */
export function problemsWithoutSource(library: Library, { name, entry, spanOf }: Sidecar): ContractProblem[] {
  const isUsed = library.pathsUsing(name).length > 0;
  if (!isUsed || !entry.outputs) {
    const cause = `there is no module \`${name}\`${isUsed ? "" : ", and no instance of one"}`;
    const remedy = isUsed
      ? "add its source to the repository, or list its `outputs` if it has none."
      : didYouMean(name, library.moduleNames(), "correct the name, or remove the entry.");
    return [{ subject: name, span: spanOf([], "key"), cause, remedy }];
  }
  const ports = portsNamed(library, name);
  return entry.outputs.flatMap((output, at) => {
    if (ports.length === 0 || ports.includes(output)) return [];
    const others = ports.filter((port) => !entry.outputs?.includes(port));
    const remedy = didYouMean(output, others, `remove it, or leave it open at an instance with \`.${output}()\`.`);
    const cause = `no instance of \`${name}\` has a port \`${output}\``;
    return [{ subject: output, span: spanOf(["outputs", at]), cause, remedy }];
  });
}
