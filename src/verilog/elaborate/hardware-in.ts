// Tells code that could change what a module does from code that only checks or prints.
import type { Statement } from "../syntax/ast.js";
import { assignedNames, statementsIn, systemName, walk, type Syntax } from "./walk.js";

/** A variable that is `isPrivate` is seen by no hardware elsewhere, so what only assigns such variables is none. */
export function holdsHardware(code: readonly Syntax[], isPrivate: (name: string) => boolean): boolean {
  return code.some((syntax): boolean => {
    const within = (...blocks: (Syntax | undefined)[]): boolean =>
      holdsHardware(
        blocks.flatMap((block) => block ?? []),
        isPrivate,
      );
    switch (syntax.kind) {
      case "instance":
      case "defparam":
      case "unsupported":
        return true;
      case "subroutine":
        return false;
      case "generate":
        return within(...syntax.items);
      case "generateIf":
        return within(syntax.then, syntax.otherwise);
      case "generateCase":
        return within(...syntax.arms.map(({ body }) => body));
      case "generateFor":
        return within(syntax.body);
      case "process":
        return mayDrive(syntax.body, isPrivate, syntax.keyword === "initial");
      default:
        return mayDrive(syntax as Statement, isPrivate, false);
    }
  });
}

/** The variables that some code declares, at any depth. */
export function variablesIn(code: unknown): Set<string> {
  const names = new Set<string>();
  walk(code, (syntax) => {
    if (syntax.kind === "variables") for (const { name } of syntax.declarators) names.add(name);
  });
  return names;
}

function mayDrive(root: Statement, isPrivate: (name: string) => boolean, isInitial: boolean): boolean {
  if (![...assignedNames(root)].every(isPrivate)) return true;
  return [...statementsIn(root)].some((statement) => {
    if (statement.kind !== "call") return statement.kind === "unsupported" && !isInitial;
    return systemName(statement.callee)?.startsWith("$readmem") ?? !isInitial;
  });
}
