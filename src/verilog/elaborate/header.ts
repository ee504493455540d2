// What an instance must say to get one elaboration of a module: its parameters, and the interfaces at its ports.
import type { Header, Setting } from "../../netlist/module.js";
import type { Definition, Parameter } from "../syntax/ast.js";
import { parametersOf } from "./parameters.js";
import type { Bundle, Scope } from "./scope.js";
import { attempt } from "./unmodelled.js";

export function headerOf(
  definition: Definition,
  given: readonly Parameter[],
  scope: Scope,
  bundles: ReadonlyMap<string, Bundle[]>,
): Header {
  return {
    parameters: settingsOf(given, scope),
    settable: () => settingsOf(parametersOf(definition), scope),
    interfaces: [...bundles].flatMap(([port, elements]) =>
      elements.slice(0, 1).map(({ definition: kind, scope: own }) => ({
        port,
        name: kind.name,
        parameters: settingsOf(parametersOf(kind), own),
      })),
    ),
  };
}

function settingsOf(parameters: readonly Parameter[], scope: Scope): Setting[] {
  return parameters.flatMap(({ declarator: { name } }) =>
    attempt(
      (): Setting[] => {
        const entity = scope.member(name);
        if (entity?.kind === "type") return [{ name, type: entity.type }];
        return entity?.kind === "constant" ? [{ name, type: entity.value.type, value: entity.value.node.value }] : [];
      },
      () => [],
    ),
  );
}
