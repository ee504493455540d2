// Questions about syntax alone.
import type { Expr, Item, Statement } from "../syntax/ast.js";

export type Syntax = Item | Statement | Expr;

/** Visits a piece of syntax and all below it. */
export function walk(root: unknown, visit: (syntax: Syntax) => void): void {
  if (typeof root !== "object" || root === null) return;
  if ("kind" in root) visit(root as Syntax);
  for (const [key, child] of Object.entries(root)) if (key !== "span") walk(child, visit);
}

/** The name of the system task or function that is called, if it is one. */
export function systemName(callee: Expr): string | undefined {
  return callee.kind === "name" && callee.name.startsWith("$") ? callee.name : undefined;
}

/** In the order of their first use. */
export function namesIn(root: unknown): Set<string> {
  const names = new Set<string>();
  walk(root, (syntax) => {
    if (syntax.kind === "name") names.add(syntax.name);
    if (syntax.kind === "unsupported") for (const name of syntax.names) names.add(name);
  });
  return names;
}

/** The variables, and the members on the way, that assignments anywhere in some syntax name as their targets. */
export function assignedNames(root: unknown): Set<string> {
  const names = new Set<string>();
  walk(root, (syntax) => {
    if (syntax.kind === "assign") addTargetNames(syntax.target, names);
  });
  return names;
}

export function addTargetNames(target: Expr, names: Set<string>): void {
  if ("parts" in target) for (const part of target.parts) addTargetNames(part, names);
  if (target.kind === "name" || target.kind === "member") names.add(target.name);
  if ("base" in target) addTargetNames(target.base, names);
}

/** A statement and all the statements inside it. */
export function* statementsIn(statement: Statement): Generator<Statement> {
  // Nested generators would take quadratic time over a long `else if` chain.
  const waiting = [statement];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    yield next;
    for (const child of childrenOf(next).toReversed()) waiting.push(child);
  }
}

/** Whether a statement holds a jump to somewhere outside it. */
export function jumpsOut(statement: Statement, enclosing: readonly string[] = []): boolean {
  const { kind } = statement;
  if (kind === "break" || kind === "continue" || kind === "return") return !enclosing.includes(kind);
  if (kind === "disable") return !enclosing.includes(statement.label);
  const isLoop = kind === "loop" || kind === "repeat" || kind === "foreach";
  const own = isLoop ? ["break", "continue"] : kind === "block" && statement.label ? [statement.label] : [];
  return childrenOf(statement).some((child) => jumpsOut(child, [...enclosing, ...own]));
}

export function childrenOf(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case "block":
      return statement.body;
    case "if":
      return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
    case "case":
      return statement.arms.map((arm) => arm.body);
    case "loop":
      return [...statement.init, statement.body, ...statement.step];
    default:
      return "body" in statement ? [statement.body] : [];
  }
}
