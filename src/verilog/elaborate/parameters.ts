import { describeType } from "../../netlist/data-type.js";
import type { Connection, Definition, Parameter } from "../syntax/ast.js";
import type { Override } from "./declarations.js";
import type { Context } from "./execution.js";
import { operandOf, constantView } from "./view.js";
import { realOf } from "./operand.js";
import type { Scope } from "./scope.js";
import { attempt, Unmodelled } from "./unmodelled.js";

export type Overrides = ReadonlyMap<string, Override>;

/** The parameters that can be set from outside, in order. */
export function parametersOf(definition: Definition): Parameter[] {
  return definition.items.filter((item): item is Parameter => item.kind === "parameter" && !item.local);
}

/** The name of the parameter that a connection sets. */
export function overridden(definition: Definition, { name }: Connection, position: number): string {
  return name ?? parametersOf(definition).at(position)?.declarator.name ?? "";
}

export function overridesOf(
  definition: Definition,
  connections: readonly Connection[],
  context: Context,
): Map<string, Override> {
  const names = parametersOf(definition).map((parameter) => parameter.declarator.name);
  const overrides = new Map<string, Override>();
  connections.forEach(({ name, value, span }, position) => {
    const parameter = name ?? names[position];
    if (!names.includes(parameter))
      throw new Unmodelled(`\`${definition.name}\` has no parameter ${name ? `\`${name}\`` : position + 1}`, span);
    if (value) overrides.set(parameter, { expr: value, context });
  });
  return overrides;
}

/** A parameter's value as text; `exact` adds what else can make two elaborations differ. */
export function describeParameter({ declarator: { name, span } }: Parameter, scope: Scope, exact: boolean): string {
  return attempt(
    () => {
      const entity = scope.member(name);
      if (entity?.kind === "type")
        return describeType(entity.type) + (exact ? [...(entity.type.labels ?? [])].join() : "");
      if (entity?.kind !== "constant") return "?";
      const { node, type, dontCare } = entity.value;
      if (exact) return `${describeType(type)} ${node.value.toString(16)} ${dontCare ?? 0n}`;
      if (type.kind === "real" || type.width <= 32)
        return String(realOf(operandOf(constantView(entity.value, span), span)));
      return `${type.width}'h${node.value.toString(16)}`;
    },
    () => "?",
  );
}
