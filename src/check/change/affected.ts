// All whose result a change may alter: the changed files, their users, and the children that get new parameters.
import { isDeepStrictEqual } from "node:util";
import type { Section } from "../../contract/document.js";
import { isBlackBox, type Module } from "../../netlist/module.js";
import { unlessUnusable } from "../../source/input-error.js";
import type { Item } from "../../verilog/syntax/ast.js";
import { lineOf, readBaseline } from "../baseline-file.js";
import { portsNamed } from "../black-box-uses.js";
import type { Repository } from "../repository.js";
import type { Scope } from "../run-plan.js";
import { isDesign, keyOf } from "../variants.js";
import type { Comparison } from "./comparison.js";
import { Dependents } from "./dependents.js";
import { effectOfSettings } from "./settings-change.js";

/** Undefined if it affects everything. */
export function scopeOf(comparison: Comparison): Scope | undefined {
  const { after, before, change, changed } = comparison;
  if (!before || !change.settings) return undefined;
  const dependents = new Dependents(after);
  const bySettings = effectOfSettings(before, after, dependents);
  const contracts = changedContracts(before, after, comparison.named);
  if (!bySettings || !contracts) return undefined;

  const paths = new Set([...changed, ...bySettings.reread]);
  for (const name of contracts)
    for (const path of [...after.library.pathsDefining(name), ...dependents.usersOf(name)]) paths.add(path);
  const sources = new Set([...before.selection.sources, ...after.selection.sources]);
  for (const path of paths) {
    const sides = changed.has(path) ? [before, after] : [after];
    const versions =
      sources.has(path) || dependents.reads(path) ? sides.flatMap(({ library }) => library.asVerilog(path) ?? []) : [];
    const unitNames = sources.has(path)
      ? sides.flatMap(({ library }) => library.parse(path).unit.flatMap(namesIn))
      : [];
    for (const dependent of dependents.of(path, versions, unitNames)) paths.add(dependent);
  }
  const children = childrenWithNewParameters(
    before,
    after,
    [...paths].filter((path) => sources.has(path)),
  );
  return {
    paths: new Set([...paths, ...children, ...bySettings.rejudged, ...droppedFromBaseline(comparison, before)]),
    contracts,
  };
}

/** An entry may go only with its hazard, or the next commit that touches the module would be stopped for it. */
function droppedFromBaseline({ after, changed }: Comparison, before: Repository): string[] {
  const place = after.settings.baseline;
  if (place === undefined || !changed.has(place) || !before.tree.read(place)) return [];
  const kept = new Set(readBaseline(after.tree, place)?.entries.map(lineOf));
  const dropped = unlessUnusable(() => readBaseline(before.tree, place))?.entries.filter(
    (entry) => !kept.has(lineOf(entry)),
  );
  return dropped?.flatMap(({ module }) => after.library.pathsDefining(module)) ?? after.selection.sources;
}

/** The modules whose entries differ or stand in a named file. Undefined if ports anywhere may be read anew. */
function changedContracts(before: Repository, after: Repository, named: ReadonlySet<string>): Set<string> | undefined {
  const differing = <Entry>(old: Map<string, Section<Entry>>, now: Map<string, Section<Entry>>): Section<Entry>[] =>
    [...old.values(), ...now.values()].filter(
      ({ name, spanOf }) =>
        named.has(spanOf([]).file.path) || !isDeepStrictEqual(old.get(name)?.entry, now.get(name)?.entry),
    );
  const [old, now] = [before.book.own, after.book.own];
  // A protocol may claim ports by their names, or stand in for a shipped one that does.
  if (differing(old.protocols, now.protocols).length > 0) return undefined;
  // An entry is at fault once its module is gone or, without source, a port that its instances named.
  const footing = ({ library }: Repository, name: string): unknown =>
    library.has("module", name) || portsNamed(library, name).sort();
  const uprooted = [...now.modules.keys()].filter(
    (name) => !isDeepStrictEqual(footing(before, name), footing(after, name)),
  );
  return new Set([...differing(old.modules, now.modules).map(({ name }) => name), ...uprooted]);
}

/** A module is checked under the parameters that its users give it, so a change above can break it. */
function childrenWithNewParameters(before: Repository, after: Repository, paths: readonly string[]): string[] {
  const [old, now] = [before, after].map((repository) => descendantsOf(repository, paths));
  const suspects = [...old, ...now]
    .filter(([key]) => old.has(key) !== now.has(key))
    .map(([, { span }]) => span.file.path);
  return [...new Set(suspects)].filter((path) => {
    if (paths.includes(path) || !after.selection.isReported(path)) return false;
    const known = new Set(variantsIn(before, path).map(keyOf));
    return variantsIn(after, path).some((module) => !known.has(keyOf(module)));
  });
}

function descendantsOf(repository: Repository, paths: readonly string[]): Map<string, Module> {
  const modules = new Set(paths.flatMap((path) => variantsIn(repository, path)));
  for (const { instances } of modules) for (const { module } of instances) if (!isBlackBox(module)) modules.add(module);
  return new Map([...modules].map((module) => [keyOf(module), module]));
}

function variantsIn({ library, planner }: Repository, path: string): Module[] {
  return library
    .parse(path)
    .definitions.filter(isDesign)
    .flatMap((definition) => planner.variantsOf(definition).modules);
}

function namesIn(item: Item): string[] {
  if (item.kind === "subroutine") return [item.name];
  if (item.kind !== "parameter" && item.kind !== "typedef") return [];
  const members = item.type !== "type" && item.type.kind === "enum" ? item.type.members : [];
  return [item.declarator, ...members].map(({ name }) => name);
}
