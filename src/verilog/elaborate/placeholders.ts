// Library modules often have sizes that default to zero. What such a top builds is no design that anybody means.
import type { DataType } from "../../netlist/data-type.js";
import type { Module } from "../../netlist/module.js";
import type { Definition, Expr } from "../syntax/ast.js";
import { parametersOf } from "./parameters.js";

/** The names of parameters that give a size. */
export const SIZE = /width|depth|size|num|count|cnt|els|len|max|words|entries|^n_|^n$|^no[a-z_]/i;
const passed = new WeakSet<Module>();

/** Sets `inheritedZeros` and `hasPlaceholderSizes` in a hierarchy. One user with real sizes clears it for good, whichever comes first. */
export function markPlaceholders(top: Module, definition: Definition): void {
  const unset = parametersOf(definition).filter(({ declarator }) => !Object.hasOwn(top.parameters, declarator.name));
  const hasZeroSize = unset.some(({ declarator: { name, value } }) => SIZE.test(name) && isWrittenZero(value));
  // A size of zero alone may be meant, as for an optional field.
  if (hasZeroSize && (unset.some(({ type }) => type === "type") || top.signals.some(({ type }) => hasEmptyRange(type))))
    doubt(top, true);
  else trust(top);
  top.inheritedZeros = [];
  const zeros = unset.filter(({ local, declarator }) => !local && isWrittenZero(declarator.value));
  handDown(
    top,
    zeros.map(({ declarator }) => declarator.name),
  );
}

/** It goes by name. One user that chooses the zero clears it for good. */
function handDown(parent: Module, zeros: readonly string[]): void {
  for (const { module } of parent.instances) {
    const known = module.inheritedZeros;
    const names = known ?? Object.keys(module.parameters);
    module.inheritedZeros = names.filter((name) => module.parameters[name] === "0" && zeros.includes(name));
    if (module.inheritedZeros.length !== known?.length) handDown(module, module.inheritedZeros);
  }
}

function doubt(module: Module, isDegenerate: boolean): void {
  if (module.hasPlaceholderSizes !== undefined) return;
  if (isDegenerate) module.hasPlaceholderSizes = true;
  else if (passed.has(module)) return;
  passed.add(module);
  for (const { module: child } of module.instances)
    doubt(
      child,
      Object.entries(child.parameters).some(([name, value]) => value === "0" && SIZE.test(name)),
    );
}

function trust(module: Module): void {
  if (module.hasPlaceholderSizes === false) return;
  module.hasPlaceholderSizes = false;
  for (const instance of module.instances) trust(instance.module);
}

export function isWrittenZero(value: Expr | undefined): boolean {
  return (value?.kind === "number" && value.value === 0n) || (value?.kind === "fill" && value.bit === "0");
}

/** As in `[WIDTH-1:0]` with a width of zero. */
function hasEmptyRange(type: DataType): boolean {
  if (type.kind === "struct") return type.fields.some((field) => hasEmptyRange(field.type));
  return type.kind === "array" && ((type.left === -1 && type.right === 0) || hasEmptyRange(type.element));
}
