// The assignments of some syntax, each with the conditions that it stands under. Nothing is evaluated.
import { textOf, type Span } from "../../source/source-file.js";
import type { CaseArm, Expr, Item, Statement } from "../syntax/ast.js";

export type Guard =
  | { kind: "if"; condition: Expr; holds: boolean }
  // `labels` is empty for `default`.
  | { kind: "arm"; selector: Expr; labels: Expr[]; arms: CaseArm<unknown>[] };

/** One side of a `?:` counts as an assignment of its own. */
export interface Guarded {
  target: Expr;
  value: Expr;
  span: Span;
  /** Outermost first. */
  guards: Guard[];
}

export function* assignmentsIn(
  syntax: Item | Statement | undefined,
  guards: Guard[] = [],
): Generator<Guarded, undefined> {
  switch (syntax?.kind) {
    case "assign":
      return yield* sidesOf({ target: syntax.target, value: syntax.value, span: syntax.span, guards });
    case "variables":
      for (const { name, span, value } of syntax.net ? syntax.declarators : [])
        if (value) yield* sidesOf({ target: { kind: "name", name, span }, value, span, guards });
      return;
    case "if":
    case "generateIf":
      yield* assignmentsIn(syntax.then, [...guards, { kind: "if", condition: syntax.condition, holds: true }]);
      yield* assignmentsIn(syntax.otherwise, [...guards, { kind: "if", condition: syntax.condition, holds: false }]);
      return;
    case "case":
    case "generateCase":
      for (const { labels, body } of syntax.arms)
        yield* assignmentsIn(body, [...guards, { kind: "arm", selector: syntax.selector, labels, arms: syntax.arms }]);
      return;
    case "block":
    case "generate":
      for (const inner of "items" in syntax ? syntax.items : syntax.body) yield* assignmentsIn(inner, guards);
      return;
    case "process":
      return syntax.keyword === "initial" ? undefined : yield* assignmentsIn(syntax.body, guards);
    case "event":
    case "loop":
    case "repeat":
    case "foreach":
    case "generateFor":
      return yield* assignmentsIn(syntax.body, guards);
    default:
  }
}

function* sidesOf(assignment: Guarded): Generator<Guarded, undefined> {
  const { value, guards } = assignment;
  if (value.kind !== "conditional") {
    yield assignment;
    return;
  }
  for (const holds of [true, false])
    yield* sidesOf({
      ...assignment,
      value: holds ? value.then : value.otherwise,
      guards: [...guards, { kind: "if", condition: value.condition, holds }],
    });
}

/** The expression that decides a guard. */
export function subjectOf(guard: Guard): Expr {
  return guard.kind === "if" ? guard.condition : guard.selector;
}

/** A guard as one line of Verilog that may stand between `&&`s. */
export function guardText(guard: Guard): string {
  const text = ({ span }: Expr): string =>
    textOf(span)
      .replace(/\/\/.*|\/\*[^]*?\*\//g, " ")
      .replace(/\s+/g, " ")
      .trim();
  if (guard.kind === "arm") {
    const isDefault = guard.labels.length === 0;
    const labels = (isDefault ? guard.arms.flatMap((arm) => arm.labels) : guard.labels).map(text);
    const picksTrue = /^(1?'[bdh])?1$/.test(text(guard.selector));
    const test = picksTrue ? labels.join(" || ") : `${text(guard.selector)} inside {${labels.join(", ")}}`;
    return isDefault ? `!(${test})` : test.includes("||") ? `(${test})` : test;
  }
  const { condition, holds } = guard;
  const isLoose = condition.kind === "conditional" || (condition.kind === "binary" && condition.op === "||");
  if (holds) return isLoose ? `(${text(condition)})` : text(condition);
  return rootOf(condition) === undefined ? `!(${text(condition)})` : `!${text(condition)}`;
}

/** The name that a target or an operand selects from. */
export function rootOf(expr: Expr): string | undefined {
  return expr.kind === "name" ? expr.name : "base" in expr ? rootOf(expr.base) : undefined;
}
