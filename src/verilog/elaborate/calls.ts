// Functions and tasks are run in place, so one mechanism serves constant and synthesised calls.
import { vector } from "../../netlist/data-type.js";
import { HIGH } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Call } from "../syntax/ast.js";
import { declare, declaredType } from "./declarations.js";
import type { Context } from "./execution.js";
import { assigned } from "./expressions.js";
import { intrinsic } from "./intrinsics.js";
import { limit } from "./limits.js";
import { convert, selfDetermined, type Operand } from "./operand.js";
import { refer, targetOf } from "./references.js";
import type { Callable, Variable } from "./scope.js";
import { executeBlock } from "./statements.js";
import { systemFunction } from "./system-functions.js";
import { resolveType } from "./types.js";
import { Unmodelled } from "./unmodelled.js";
import { operandOf } from "./view.js";
import { systemName } from "./walk.js";

export function call(expr: Call, context: Context): Operand {
  const { callee, span } = expr;
  const system = systemName(callee);
  if (system) return intrinsic(system, expr, context) ?? systemFunction(system, expr, context);
  const referent = refer(callee, context);
  // A method of an enum reads like a member.
  if (referent.kind === "view" && callee.kind === "member" && expr.args.length === 0) return operandOf(referent, span);
  const callable = referent.kind === "variable" ? referent.resultOf : referent;
  if (callable?.kind !== "subroutine") throw new Unmodelled("something is called that is no function or task", span);
  const { returns, body } = callable.definition;
  // The header may use the body's own constants and types.
  const inside = { scope: callable.scope.nested(), run: context.run };
  for (const statement of body)
    if (statement.kind === "parameter" || statement.kind === "typedef") declare(statement, inside);
  const result: Variable = {
    kind: "variable",
    type: returns ? resolveType(returns, inside) : vector(0),
    resultOf: callable,
  };
  return selfDetermined(result.type, span, () => invoke(callable, expr, result, context, inside));
}

function invoke(
  { definition }: Callable,
  { args, span }: Call,
  result: Variable,
  caller: Context,
  inside: Context,
): Node {
  const { run } = caller;
  limit("nested calls", run.calls.length, span);
  limit("bits in a vector", result.type.width, span);
  run.countIteration(span);
  const formals = definition.args
    .flatMap(({ direction, type, declarators }) => declarators.map((declarator) => ({ direction, type, declarator })))
    .map(({ direction, type, declarator }, position) => {
      const { name } = declarator;
      const variable: Variable = { kind: "variable", type: declaredType(type, declarator, inside) };
      const given = (args.find((arg) => arg.name === name) ?? (args[position]?.name ? undefined : args[position]))
        ?.value;
      const source = given ?? declarator.value;
      if (!source) throw new Unmodelled(`a call leaves out the argument \`${name}\``, span);
      const value = direction === "output" ? undefined : assigned(source, variable.type, given ? caller : inside);
      return { name, variable, value, target: direction && direction !== "input" ? given : undefined };
    });
  const writing = { guard: HIGH, blocking: true, span };
  inside.scope.define(definition.name, () => result);
  for (const { name, variable, value } of formals) {
    inside.scope.define(name, () => variable);
    if (value) run.viewOf(variable, span).write(0, value, writing);
  }

  const { exits, effects } = run;
  run.exits = [];
  run.calls.push(result);
  try {
    run.within("return", () => run.within(definition.name, () => executeBlock(definition.body, inside)));
  } finally {
    run.calls.pop();
    run.exits = exits;
    run.effects = effects + formals.filter(({ target }) => target).length;
  }

  for (const { variable, target } of formals) {
    const view = target && targetOf(target, caller);
    view?.write(0, convert(operandOf(run.viewOf(variable, span), span), view.type), writing);
    run.forget(variable);
  }
  const value = run.viewOf(result, span).read(0, result.type.width);
  run.forget(result);
  return value;
}
