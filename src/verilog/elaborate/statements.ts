// Runs procedural code symbolically: both arms of a branch are run and joined, and loops are unrolled.
import { HIGH, isZero } from "../../netlist/logic.js";
import type { Gap } from "../../netlist/module.js";
import type { Node } from "../../netlist/node.js";
import { textOf, type Span } from "../../source/source-file.js";
import type { Assignment, Call, Statement, Variables } from "../syntax/ast.js";
import { call } from "./calls.js";
import { executeCase } from "./cases.js";
import { declare, declaredType } from "./declarations.js";
import type { Context } from "./execution.js";
import { assigned, evaluate } from "./expressions.js";
import { limit } from "./limits.js";
import { executeForeach, executeLoop, executeRepeat } from "./loops.js";
import { logic, truthOf, valueOf } from "./operand.js";
import { assignsArguments, obscure } from "./recovery.js";
import { targetOf } from "./references.js";
import type { Variable } from "./scope.js";
import { attempt, blockedBy, ifModelled, needsSimulator, Unmodelled, unsupported } from "./unmodelled.js";
import { assignedNames, jumpsOut, systemName } from "./walk.js";

const DECLARATIONS = new Set(["variables", "parameter", "import", "typedef"]);
export const FAILURE_TASKS = new Set(["$error", "$fatal", "$finish", "$stop"]);

/** In a process, a statement that is not modelled costs what it assigns. In a call, it costs the call. */
export function execute(statement: Statement, context: Context): void {
  const { owner, calls, monitor } = context.run;
  if (!owner || calls.length) return perform(statement, context);
  attempt(
    () => perform(statement, context),
    (gap) => {
      // Whether the code after it runs is then unknown too, so the construct that the jump leaves is lost.
      if (jumpsOut(statement) || (monitor && assignedNames(statement).size > 0)) throw blockedBy(gap);
      if (!monitor) obscure(statement, gap, context);
    },
  );
}

export function executeBlock(body: readonly Statement[], outer: Context, label = "block"): void {
  const declares = body.some((statement) => DECLARATIONS.has(statement.kind));
  const context = declares ? { scope: outer.scope.nested(`${outer.scope.prefix}${label}.`), run: outer.run } : outer;
  const from = (start: number): void => {
    for (let at = start; at < body.length; at++) {
      const running = context.run.running();
      if (running !== HIGH) return context.run.proceed(running, () => from(at));
      execute(body[at], context);
    }
  };
  if (declares) context.run.withTemporaries(() => from(0));
  else from(0);
}

export function assign({ target, value, blocking, span }: Assignment, context: Context): void {
  const view = targetOf(target, context);
  let node: Node;
  if (target.kind === "stream") {
    const source = valueOf(evaluate(value, context));
    if (source.width < view.type.width) throw new Unmodelled("a stream is unpacked from too few bits", span);
    node = logic.slice(source, source.width - view.type.width, view.type.width);
  } else node = assigned(value, view.type, context);
  view.write(0, node, { guard: HIGH, blocking, span });
}

export function perform(statement: Statement, context: Context): void {
  const { run } = context;
  const { span } = statement;
  switch (statement.kind) {
    case "assign":
      return assign(statement, context);
    case "block":
      if (statement.label === undefined) return executeBlock(statement.body, context);
      return run.within(statement.label, () => executeBlock(statement.body, context, statement.label));
    case "if": {
      const { then, otherwise } = statement;
      const condition = truthOf(evaluate(statement.condition, context));
      return run.branch(
        condition,
        () => execute(then, context),
        otherwise && ((): void => execute(otherwise, context)),
      );
    }
    case "case":
      return executeCase(statement, context);
    case "loop":
      return run.withTemporaries(() => executeLoop(statement, context));
    case "repeat":
      return executeRepeat(statement, context);
    case "foreach":
      return executeForeach(statement, context);
    case "return": {
      const result = run.calls.at(-1);
      if (result && statement.value)
        run
          .viewOf(result, span)
          .write(0, assigned(statement.value, result.type, context), { guard: HIGH, blocking: true, span });
      return run.jump("return", span);
    }
    case "break":
    case "continue":
      return run.jump(statement.kind, span);
    case "disable":
      return run.jump(statement.label, span);
    case "call":
      return executeCall(statement, context);
    case "assert":
      if (run.mode === "initial" && ifModelled(() => isZero(truthOf(evaluate(statement.condition, context)))))
        objectTo(span, context);
      return;
    case "assertion":
      return run.monitor?.check(statement, context);
    case "delay":
      if (run.mode === "initial") throw unsupported("a delay in an initial block", span);
      if (textOf(span).startsWith("wait")) throw needsSimulator("`wait`", span);
      return execute(statement.body, context);
    case "event":
      throw unsupported("waiting for an event inside a process", span);
    case "unsupported":
      throw unsupported(statement.what, span);
    case "variables":
      return declareLocals(statement, context);
    default:
      return declare(statement, context);
  }
}

function declareLocals(declaration: Variables, context: Context): void {
  const { scope, run } = context;
  declare(declaration, context);
  for (const declarator of declaration.declarators) {
    const { name, span, value } = declarator;
    const type = declaredType(declaration.type, declarator, context);
    limit("bits in a vector", type.width, span);
    // In a clocked block, `reg count = 0` is a register with an initial value, and `automatic int n = 0` a temporary.
    const isStatic = !declaration.automatic && (!value || run.mode === "clocked");
    const kept = isStatic && !run.calls.length ? run.owner?.local(scope.prefix + name, type, span) : undefined;
    const variable: Variable = kept ?? run.temporary(type);
    scope.define(name, () => variable);
    const first = value && assigned(value, type, context);
    if (first?.op === "const" && kept) kept.signal?.initial.push({ offset: 0, value: first, span });
    else if (first) run.viewOf(variable, span).write(0, first, { guard: HIGH, blocking: true, span });
  }
}

function executeCall(statement: Call, context: Context): void {
  const { callee, span } = statement;
  const task = systemName(callee);
  if (!task) return void valueOf(call(statement, context));
  context.run.monitor?.check(statement, context);
  if (FAILURE_TASKS.has(task) && context.run.mode === "initial") objectTo(span, context);
  if (task.startsWith("$readmem")) throw new Unmodelled(`the contents that \`${task}\` loads are not known`, span);
  if (assignsArguments(task)) throw unsupported(`\`${task}\``, span);
}

function objectTo(span: Span, { scope, run }: Context): void {
  if (run.path === HIGH) scope.surroundings.object(failedCheck(span));
}

export function failedCheck(span: Span): Gap {
  return { cause: "the module's own check of its parameters fails", span };
}
