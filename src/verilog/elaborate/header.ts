// What an instance must say to get one elaboration of a module: its parameters, and the interfaces at its ports.
import type { Header, Setting } from "../../netlist/module.js";
import type { Parameter } from "../syntax/ast.js";
import { parametersOf } from "./parameters.js";
import type { Bundle, Scope } from "./scope.js";
import { attempt } from "./unmodelled.js";

export function headerOf(given: readonly Parameter[], scope: Scope, bundles: ReadonlyMap<string, Bundle[]>): Header {
  return {
    parameters: settingsOf(given, scope),
    interfaces: [...bundles].flatMap(([port, elements]) =>
      elements.slice(0, 1).map(({ definition, scope: own }) => ({
        port,
        name: definition.name,
        parameters: settingsOf(parametersOf(definition), own),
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
