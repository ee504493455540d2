// Finds the port that the cursor is on: one of the module's own, or a child's at its connection.
import type { Repository } from "../check/repository.js";
import { isDesign } from "../check/variants.js";
import { bindContract } from "../contract/bind.js";
import type { Module } from "../netlist/module.js";
import type { Span } from "../source/source-file.js";
import type { Definition } from "../verilog/syntax/ast.js";
import { instancesIn } from "../verilog/syntax/instances-in.js";
import { code, type Description, section } from "./markdown.js";
import { rolesOf } from "./port-roles.js";
import { connectionSections, portSections } from "./result-sections.js";
import type { Results } from "./results.js";
import type { Word } from "./word.js";

export function portAt(
  repository: Repository,
  definition: Definition,
  word: Word,
  results: Results,
): Description | undefined {
  // Most names are no ports, and are spared the elaboration.
  const modules = (): Module[] => repository.planner.variantsOf(definition).modules;
  const isOwn = !word.isForeign && definition.ports.some((port) => `${word.name}.`.startsWith(`${port}.`));
  const sections = [
    ...(isOwn ? describePort(repository, modules(), word.name, results) : []),
    ...describeConnection(repository, definition, modules, word.span, results),
  ];
  return sections.length > 0 ? { span: word.span, sections } : undefined;
}

function describeConnection(
  repository: Repository,
  parent: Definition,
  modules: () => Module[],
  at: Span,
  results: Results,
): string[] {
  const { library, planner } = repository;
  const holds = ({ span }: { span: Span }): boolean =>
    span.file === at.file && span.start <= at.start && at.start < span.end;
  const item = instancesIn(parent).find(({ ports }) => ports.some(holds));
  if (!item) return [];
  const child = library.find("module", item.module, at.file);
  const position = item.ports.findIndex(holds);
  const port = item.ports[position].name ?? child?.ports.at(position);
  const placed = modules().flatMap(({ instances }) => instances.filter(({ span }) => span === item.span));
  // These parameters may leave the instance out.
  const children =
    placed.length === 0 && child && isDesign(child)
      ? planner.variantsOf(child).modules
      : placed.map(({ module }) => module);
  if (port === undefined) return [];
  return [
    ...describePort(repository, [...new Set(children)], port, results),
    ...connectionSections(results, parent, item.name, port),
  ];
}

/** Under the first set of parameters, which is named if another would give a different text. */
function describePort({ book }: Repository, modules: readonly Module[], name: string, results: Results): string[] {
  const isNamed = (port: string): boolean => `${name}.`.startsWith(`${port}.`) || port.startsWith(`${name}.`);
  const versions = modules.flatMap((module) => {
    const ports = module.ports.filter((port) => isNamed(port.name));
    if (ports.length === 0) return [];
    return { module, ports, roles: rolesOf(bindContract(module, book, { alsoIfEmpty: true }), ports, name) };
  });
  if (versions.length === 0) return [];
  const [{ module, ports, roles }] = versions;
  const values = Object.entries(module.parameters).map(([parameter, value]) => code(`${parameter}=${value}`));
  const varies = versions.some((other) => other.roles.join() !== roles.join());
  const caveat = `That is with ${values.join(", ") || "the default parameters"}; it differs under others in use.`;
  const kind = ports.length === 1 ? ports[0].direction : "interface port";
  return [
    section(`${code(name)}: ${kind} of ${code(module.name)}`, varies ? [...roles, caveat] : roles),
    ...portSections(results, module, name),
  ];
}
