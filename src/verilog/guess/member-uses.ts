// A type parameter that defaults to `logic` may stand for a struct. The members that are used tell which.
import type { DataType } from "../../netlist/data-type.js";
import { overridden } from "../elaborate/parameters.js";
import { walk } from "../elaborate/walk.js";
import type { Library } from "../library.js";
import type { Definition, Expr, TypeExpr } from "../syntax/ast.js";

/** `["aw", "id"]` for `request.aw.id`. */
export type MemberPath = string[];

/** In the module, and in each child to which it hands the type. */
export function membersUsed(
  library: Library,
  definition: Definition,
  type: string,
  seen = new Set<string>(),
): MemberPath[] {
  const key = `${definition.name} ${type}`;
  if (seen.has(key)) return [];
  seen.add(key);
  const variables = new Set<string>();
  const paths: MemberPath[] = [];
  const pathOf = (expr: Expr): MemberPath | undefined => {
    if (expr.kind === "name") return variables.has(expr.name) ? [] : undefined;
    if (expr.kind === "index") return pathOf(expr.base);
    return expr.kind === "member" ? pathOf(expr.base)?.concat(expr.name) : undefined;
  };
  walk(definition.items, (syntax) => {
    if (syntax.kind === "variables" && isNamed(syntax.type, type))
      for (const { name } of syntax.declarators) variables.add(name);
  });
  walk(definition.items, (syntax) => {
    const path = syntax.kind === "member" ? pathOf(syntax) : syntax.kind === "assign" && pathOf(syntax.target);
    if (path) paths.push(...(syntax.kind === "assign" ? keysOf(syntax.value, path) : [path]));
    if (syntax.kind !== "instance") return;
    syntax.parameters.forEach((connection, position) => {
      if (connection.value?.kind !== "name" || connection.value.name !== type) return;
      const child = library.find("module", syntax.module, syntax.span.file);
      if (child) paths.push(...membersUsed(library, child, overridden(child, connection, position), seen));
    });
  });
  return paths;
}

export function hasMember(type: DataType, path: MemberPath): boolean {
  if (path.length === 0) return true;
  if (type.kind === "array") return hasMember(type.element, path);
  const field = type.kind === "struct" ? type.fields.find(({ name }) => name === path[0]) : undefined;
  return field !== undefined && hasMember(field.type, path.slice(1));
}

function isNamed(type: TypeExpr, name: string): boolean {
  return type.kind === "named" && type.name.kind === "name" && type.name.name === name;
}

function keysOf(value: Expr, path: MemberPath): MemberPath[] {
  if (value.kind !== "pattern") return [];
  return value.items.flatMap(({ key, value: inner }) =>
    typeof key === "object" && key.kind === "name" ? [[...path, key.name], ...keysOf(inner, [...path, key.name])] : [],
  );
}
