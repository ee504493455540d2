// Loops are unrolled.
import { indicesOf, INT, type DataType } from "../../netlist/data-type.js";
import { HIGH, isZero } from "../../netlist/logic.js";
import { leaf, type Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Expr, Loop, Statement } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { evaluate, integer } from "./expressions.js";
import { limit } from "./limits.js";
import { runOrReplay } from "./loop-memo.js";
import { integerOf, logic, truthOf, valueOf } from "./operand.js";
import { commonType } from "./operators.js";
import { refer, targetOf, typeOf } from "./references.js";
import { execute, perform } from "./statements.js";
import { attempt, ifModelled } from "./unmodelled.js";
import { asArray } from "./view.js";
import { jumpsOut, namesIn } from "./walk.js";

const TURNS_BEFORE_FORECAST = 256;

export function executeRepeat({ count, body, span }: Extract<Statement, { kind: "repeat" }>, context: Context): void {
  const turns = integer(count, context);
  limit("loop iterations and calls in one process or constant", turns, span);
  iterate(
    span,
    context,
    (turn) => logic.constant(1, Number(turn < turns)),
    () => execute(body, context),
  );
}

export function executeLoop(loop: Loop, context: Context): void {
  const { calls, exits, mode } = context.run;
  if (mode === "initial" && skipClearing(loop, context)) return;
  // An inner loop meets other values in each turn, so comparing them would be wasted.
  const isInner = exits.some(({ label }) => label === "break");
  if (calls.length > 0 && !isInner) runOrReplay(loop, context, () => unroll(loop, context));
  else unroll(loop, context);
}

function unroll(loop: Loop, outer: Context): void {
  const { init, condition, step, body, testLast, span } = loop;
  const context = { scope: outer.scope.nested(), run: outer.run };
  for (const statement of init)
    perform(statement.kind === "variables" ? { ...statement, automatic: true } : statement, context);
  iterate(
    span,
    context,
    (turn) => {
      if (turn === TURNS_BEFORE_FORECAST)
        limit("loop iterations and calls in one process or constant", turnsLeft(loop, context), span);
      return !condition || (testLast && turn === 0) ? HIGH : truthOf(evaluate(condition, context));
    },
    () => execute(body, context),
    () => step.forEach((statement) => perform(statement, context)),
  );
}

/** For a plain count upwards, and 0 for any other loop. An unsigned `N-1` with `N` at 0 asks for four billion. */
function turnsLeft({ condition, step, body }: Loop, context: Context): number {
  const [next] = step;
  if (condition?.kind !== "binary" || !["<", "<="].includes(condition.op) || jumpsOut(body, ["continue"])) return 0;
  if (
    next?.kind !== "assign" ||
    next.value.kind !== "binary" ||
    next.value.op !== "+" ||
    next.value.right.kind !== "number"
  )
    return 0;
  const { left, right } = condition;
  if (left.kind !== "name" || !namesIn(next.target).has(left.name)) return 0;
  const stride = Number(next.value.right.value) || 1;
  const distance = (): number => {
    const sides = [evaluate(right, context), evaluate(left, context)];
    const type = commonType(sides.map((side) => side.type));
    const [end, counter] = sides.map((side) => integerOf({ ...side, type }));
    return Number(end - counter);
  };
  return attempt(distance, () => 0) / stride;
}

export function executeForeach(
  { array, indices, body, span }: Extract<Statement, { kind: "foreach" }>,
  context: Context,
): void {
  let combinations: [string, number][][] = [[]];
  let type: DataType = typeOf(array, context);
  for (const name of indices) {
    const dimension = asArray(type);
    type = dimension.element;
    if (name === undefined) continue;
    limit(
      "loop iterations and calls in one process or constant",
      (combinations.length * dimension.width) / type.width,
      span,
    );
    combinations = combinations.flatMap((outer) =>
      indicesOf(dimension).map((index): [string, number][] => [...outer, [name, index]]),
    );
  }
  iterate(
    span,
    context,
    (turn) => logic.constant(1, Number(turn < combinations.length)),
    (turn) => {
      const scope = context.scope.nested();
      for (const [name, index] of combinations[turn])
        scope.define(name, () => ({ kind: "constant", value: { node: logic.constant(32, index), type: INT } }));
      execute(body, { scope, run: context.run });
    },
  );
}

/** Later turns run inside the branch that reaches them, so that the loop's counter stays a constant there. */
function iterate(
  span: Span,
  { run }: Context,
  goesOn: (turn: number) => Node,
  body: (turn: number) => void,
  step?: () => void,
): void {
  let undecided = 0;
  const under = (condition: Node, rest: () => void): void => {
    if (condition.op !== "const") limit("turns of a loop whose end depends on a signal", ++undecided, span);
    run.proceed(condition, rest);
  };
  const from = (start: number, isTested: boolean): void => {
    for (let turn = start; ; turn++) {
      const condition = isTested && turn === start ? HIGH : goesOn(turn);
      if (condition !== HIGH) return under(condition, () => from(turn, true));
      run.countIteration(span);
      run.within("continue", () => body(turn));
      const running = run.running();
      if (running !== HIGH)
        return under(running, () => {
          step?.();
          from(turn + 1, false);
        });
      step?.();
    }
  };
  run.within("break", () => from(0, false));
}

/** Passes over loops that only write zeros to memories that hold nothing else: such memories are often huge. */
function skipClearing(loop: Loop, context: Context): boolean {
  const counters: Expr[] = [];
  const counterNames = new Set<string>();
  const isCounting = (statement: Statement): boolean => {
    if (statement.kind === "variables") for (const { name } of statement.declarators) counterNames.add(name);
    else if (statement.kind !== "assign" || statement.target.kind !== "name") return false;
    else if (!counterNames.has(statement.target.name)) {
      counterNames.add(statement.target.name);
      counters.push(statement.target);
    }
    return true;
  };
  const onlyClears = (statement: Statement): boolean => {
    if (statement.kind === "block") return statement.body.length > 0 && statement.body.every(onlyClears);
    if (statement.kind === "loop")
      return [...statement.init, ...statement.step].every(isCounting) && onlyClears(statement.body);
    if (statement.kind !== "assign" || statement.target.kind !== "index" || statement.target.base.kind !== "name")
      return false;
    const array = refer(statement.target.base, context);
    if (array.kind !== "variable" || array.memory?.initial.size !== 0) return false;
    if ([...namesIn(statement.value)].some((name) => counterNames.has(name))) return false;
    const value = evaluate(statement.value, context);
    return (
      isZero(valueOf(value)) && isZero(value.at(Math.max(value.type.width, array.memory.width), value.type.signed))
    );
  };
  if (!ifModelled(() => onlyClears(loop))) return false;
  const { span } = loop;
  const gap = { cause: "the last value of a counter that clears a memory is not modelled", span, steady: true };
  for (const counter of counters) {
    const view = targetOf(counter, context);
    view.write(0, leaf("opaque", view.type.width, gap), { guard: HIGH, blocking: true, span });
  }
  return true;
}
