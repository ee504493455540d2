// The conditions under which a block reaches each of its checks, in the words of the source.
import { textOf } from "../../source/source-file.js";
import { childrenOf, systemName } from "../elaborate/walk.js";
import type { Expr, Statement } from "../syntax/ast.js";
import { onOneLine } from "../syntax/spelling.js";

/** Chisel writes an assertion as an `if` that leads to `$fatal`. */
export function isCheck(statement: Statement): boolean {
  return statement.kind === "assertion" || (statement.kind === "call" && systemName(statement.callee) === "$fatal");
}

export function guardsIn(body: Statement): Map<Statement, string> {
  const guards = new Map<Statement, string>();
  const waiting: [Statement, Guard | undefined][] = [[body, undefined]];
  for (const [statement, outer] of waiting) {
    if (isCheck(statement)) guards.set(statement, joined(outer));
    else if (statement.kind === "if" && !isSwitch(statement.condition)) {
      const { condition, then, otherwise } = statement;
      waiting.push([then, { outer, text: (): string => operand(condition) }]);
      if (otherwise) waiting.push([otherwise, { outer, text: (): string => negated(condition) }]);
    } else if (statement.kind === "case") {
      const { selector, arms } = statement;
      const among = (labels: Expr[]): string => `${operand(selector)} inside {${labels.map(written).join(", ")}}`;
      const others = (): string => `!(${among(arms.flatMap((arm) => arm.labels))})`;
      for (const { labels, body: arm } of arms)
        waiting.push([arm, { outer, text: labels.length > 0 ? (): string => among(labels) : others }]);
    } else for (const child of childrenOf(statement)) waiting.push([child, outer]);
  }
  return guards;
}

interface Guard {
  outer: Guard | undefined;
  text(): string;
}

function joined(innermost: Guard | undefined): string {
  const texts: string[] = [];
  for (let guard = innermost; guard; guard = guard.outer) texts.unshift(guard.text());
  return texts.join(" && ");
}

/** A number, or a condition inside a macro, which has no text of its own. */
function isSwitch(condition: Expr): boolean {
  return condition.kind === "number" || textOf(condition.span).startsWith("`");
}

function written({ span }: Expr): string {
  return onOneLine(span);
}

function operand(expr: Expr): string {
  const isWeak = expr.kind === "conditional" || (expr.kind === "binary" && ["||", "->", "<->"].includes(expr.op));
  return isWeak ? `(${written(expr)})` : written(expr);
}

function negated(expr: Expr): string {
  if (expr.kind === "unary" && expr.op === "!") return operand(expr.operand);
  return ["binary", "conditional", "inside"].includes(expr.kind) ? `!(${written(expr)})` : `!${written(expr)}`;
}
