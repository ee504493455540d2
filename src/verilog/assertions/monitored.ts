// Runs an item once more, only to see what it asserts and what it gives to simulation's own signals.
import type { Signal } from "../../netlist/module.js";
import type { Node } from "../../netlist/node.js";
import { Execution, type Context, type Mode, type Monitor } from "../elaborate/execution.js";
import { evaluate } from "../elaborate/expressions.js";
import { logic, valueOf } from "../elaborate/operand.js";
import { clockAmong, timedPartOf } from "../elaborate/processes.js";
import { execute } from "../elaborate/statements.js";
import { unsupported } from "../elaborate/unmodelled.js";
import type { Process, Statement } from "../syntax/ast.js";
import type { Placed, SimulatedScopes } from "./simulated-scopes.js";

export interface Monitored {
  run: Execution;
  /** Set for a clocked block. */
  clock?: Node;
}

/** `onOverwrite` tells that a combinational block assigns a signal, which earlier statements saw otherwise. */
export function monitored(
  { item, scope }: Placed,
  scopes: SimulatedScopes,
  onCheck: Monitor["check"],
  onOverwrite?: (signal: Signal) => void,
): Monitored {
  const start = (mode: Mode): Context => {
    const run = new Execution(mode, scopes.storage);
    // Outside a clocked block a signal of the design is read by its name, at the value at which it settles.
    const ignoresWrite = (signal: Signal): boolean =>
      mode !== "clocked" && !scopes.isHelper(signal) && (onOverwrite?.(signal), true);
    run.monitor = { check: onCheck, ignoresWrite };
    return { scope, run };
  };
  const untimed = (mode: Mode, statements: Statement[]): Monitored => {
    const context = start(mode);
    for (const statement of statements) execute(statement, context);
    return { run: context.run };
  };
  if (item.kind === "assign" || item.kind === "assertion") return untimed("continuous", [item]);
  if (item.kind === "variables")
    return untimed(
      "continuous",
      item.declarators.flatMap(({ name, span, value }): Statement[] =>
        value ? [{ kind: "assign", target: { kind: "name", name, span }, value, blocking: true, span }] : [],
      ),
    );
  if (item.kind !== "process") throw unsupported("this item", item.span);
  const timed = timedPartOf(item);
  if (timed.kind !== "event") return untimed("combinational", [item.body]);
  if (timed.triggers.every(({ edge }) => !edge)) return untimed("combinational", [timed.body]);
  return clocked(item, timed, start("clocked"));
}

function clocked(
  { span }: Process,
  { triggers, body }: Extract<Statement, { kind: "event" }>,
  context: Context,
): Monitored {
  const { signal, guard } = triggers[clockAmong(triggers, body, span)];
  execute(guard ? { kind: "if", span, condition: guard, then: body } : body, context);
  return { run: context.run, clock: logic.bit(valueOf(evaluate(signal, context)), 0) };
}
