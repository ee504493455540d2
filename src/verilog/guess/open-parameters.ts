// The parameters whose defaults only say that a value must be given.
import { parametersOf } from "../elaborate/parameters.js";
import { isWrittenZero, SIZE } from "../elaborate/placeholders.js";
import type { Definition, Expr, Parameter } from "../syntax/ast.js";
import { busPartOf } from "./sizes.js";

export function isOpen({ type, declarator: { name, value } }: Parameter): boolean {
  if (!value) return true;
  if (type === "type" || (type.kind === "builtin" && type.keyword === "bit" && type.packed.length === 0)) return false;
  return (value.kind === "string" && /^inv(alid)?$/i.test(value.value)) || (isPlaceholder(value) && SIZE.test(name));
}

/** One size of zero among real ones may be meant, as for an optional field. */
export function lacksSizes(definition: Definition): boolean {
  const parameters = parametersOf(definition);
  const sizes = parameters.filter(({ declarator }) => SIZE.test(declarator.name));
  return parameters.some(({ declarator }) => !declarator.value) || 2 * sizes.filter(isOpen).length > sizes.length;
}

/** With the widths of a bus, whatever their defaults: they must agree with those of other modules. */
export function openSizes(definition: Definition): string[] {
  const isBusWidth = ({ declarator: { name, value } }: Parameter): boolean =>
    value?.kind === "number" && busPartOf(name) !== undefined;
  return parametersOf(definition)
    .filter((parameter) => parameter.type !== "type" && (isOpen(parameter) || isBusWidth(parameter)))
    .map(({ declarator }) => declarator.name);
}

/** Those with no default, or with a bare `logic`. */
export function openTypes(definition: Definition): string[] {
  return parametersOf(definition).flatMap(({ type, declarator: { name, value } }) => {
    const isBare = value?.kind === "type" && value.type.kind === "builtin" && value.type.packed.length === 0;
    return type === "type" && (!value || isBare) ? [name] : [];
  });
}

/** Those of a named type, such as a struct of settings, that default to all zeros. */
export function openSettings(definition: Definition): string[] {
  return parametersOf(definition).flatMap(({ type, declarator: { name, value } }) =>
    type !== "type" && type.kind === "named" && value && isPlaceholder(value) ? [name] : [],
  );
}

function isPlaceholder(value: Expr): boolean {
  return value.kind === "unary" ? value.op === "-" && value.operand.kind === "number" : isWrittenZero(value);
}
