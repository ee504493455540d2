// Turns an always block into drivers: flops for a clocked one, logic and latches for any other.
import { HIGH, LOW, same } from "../../netlist/logic.js";
import type { Flop } from "../../netlist/module.js";
import { leaf, type Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Process, Statement, Trigger } from "../syntax/ast.js";
import { Execution, type Context, type Owner } from "./execution.js";
import { evaluate } from "./expressions.js";
import { logic, truthOf, valueOf } from "./operand.js";
import { obscure } from "./recovery.js";
import type { Scope } from "./scope.js";
import { execute } from "./statements.js";
import { attempt, needsSimulator, unsupported } from "./unmodelled.js";
import { namesIn, statementsIn, walk, type Syntax } from "./walk.js";

/** Gives the flops that it makes. */
export function elaborateAlways(process: Process, scope: Scope, owner: Owner): Flop[] {
  const { keyword, body, span } = process;
  const timed = timedPartOf(process);
  const combinational = (work: (context: Context) => void): Flop[] => {
    const run = new Execution("combinational", owner);
    work({ scope, run });
    commit(run, span);
    return [];
  };
  return attempt(
    () => {
      if (timed.kind !== "event" && keyword === "always")
        throw needsSimulator("an always block without an event", span);
      if (timed.kind !== "event") return combinational((context) => execute(body, context));
      if (timed.triggers.every((trigger) => !trigger.edge))
        return combinational((context) => execute(timed.body, context));
      return clocked(timed.triggers, timed.body, { scope, run: new Execution("clocked", owner) }, span);
    },
    (gap) => combinational((context) => obscure(body, gap, context)),
  );
}

/** The statement that holds a process's event control, if it has one. */
export function timedPartOf({ body }: Process): Statement {
  return body.kind === "block" && body.body.length === 1 ? body.body[0] : body;
}

/** An initial block counts only if it is over at power-up. */
export function elaborateInitial({ body }: Process, context: Context): void {
  attempt(
    () => {
      for (const { kind, span } of statementsIn(body))
        if (kind === "delay" || kind === "event") throw unsupported("an initial block that takes time", span);
      execute(body, context);
    },
    (gap) => obscure(body, gap, context),
  );
}

/** Makes what a finished run assigned the drivers of those signals. */
export function commit(run: Execution, span: Span, isWeak = false): void {
  for (const [signal, drivers] of run.results(span))
    for (const driver of drivers) signal.drivers.push(isWeak ? { ...driver, isWeak } : driver);
}

const WEAK_STRENGTH = /\b(weak|pull|highz)[01]\s*[,)][^;]*$/;
const LONGEST_STRENGTH_AND_DELAY = 64;

/** Strengths leave no syntax, so they are looked for in the text round the start of a continuous driver. */
export function hasWeakStrength({ file, start, end }: Span): boolean {
  const from = Math.max(0, start - LONGEST_STRENGTH_AND_DELAY);
  return WEAK_STRENGTH.test(file.text.slice(from, Math.min(end - 1, start + LONGEST_STRENGTH_AND_DELAY)));
}

function clocked(triggers: Trigger[], body: Statement, context: Context, span: Span): Flop[] {
  const { run } = context;
  const edges = triggers.map((trigger) => {
    if (trigger.edge !== "posedge" && trigger.edge !== "negedge")
      throw unsupported("a block that runs on both edges of a signal", span);
    const level = logic.bit(valueOf(evaluate(trigger.signal, context)), 0);
    return { trigger, level, active: trigger.edge === "posedge" ? level : logic.not(level) };
  });
  const clock = edges[clockAmong(triggers, body, span)];
  const { guard } = clock.trigger;
  if (edges.length > 1 && triggers.some((trigger) => trigger.guard))
    throw unsupported("`iff` beside an asynchronous reset", span);
  run.process.clock = clock.active;
  run.branch(guard ? truthOf(evaluate(guard, context)) : HIGH, () => execute(body, context));

  for (const { memory, enable, address, offset, data, span: at } of run.memories.writes) {
    if (clock.trigger.edge === "negedge") run.owner?.flatten(memory);
    memory.ports.push({ enable, address, offset, data, clock: clock.active, span: at });
  }
  const resetEdges = byPriority(
    edges.filter((edge) => edge !== clock),
    body,
  );
  const flops: Flop[] = [];
  for (const [signal, pieces] of run.results(span)) {
    for (const { offset, value: next } of pieces) {
      const resets: Flop["resets"] = [];
      // A trigger that leaves these bits alone still shuts out those after it.
      let isAllowed = HIGH;
      for (const edge of resetEdges) {
        const levels = resetEdges.map((each): [Node, Node] => [
          each.level,
          (each === edge) === (each.trigger.edge === "posedge") ? HIGH : LOW,
        ]);
        const value = resetValue(next, levels);
        if (value && !same(value, logic.slice(signal.node, offset, next.width)))
          resets.push({ active: logic.and(isAllowed, edge.active), value });
        else if (value) isAllowed = logic.and(isAllowed, logic.not(edge.active));
      }
      const flop: Flop = { signal, offset, clock: clock.active, next, resets };
      flops.push(flop);
      signal.drivers.push({ offset, value: leaf("flop", next.width, flop), span, isProcedural: true });
    }
  }
  return flops;
}

function nameOf({ signal }: Trigger): string {
  return signal.kind === "member" ? signal.name : [...namesIn(signal)][0];
}

/** The names in the conditions of a process, in the order in which it tests them. */
function testedIn(body: Statement): string[] {
  const names: string[] = [];
  const note = (syntax: Syntax): void => {
    if (syntax.kind === "name" || syntax.kind === "member") names.push(syntax.name);
  };
  for (const statement of statementsIn(body)) {
    if (statement.kind === "if") walk(statement.condition, note);
    if (statement.kind === "case") walk([statement.selector, statement.arms.map((arm) => arm.labels)], note);
    if (statement.kind === "assign" && statement.value.kind === "conditional") walk(statement.value.condition, note);
  }
  return names;
}

function byPriority<Edge extends { trigger: Trigger }>(edges: Edge[], body: Statement): Edge[] {
  if (edges.length < 2) return edges;
  const tested = testedIn(body);
  return edges.toSorted((a, b) => tested.indexOf(nameOf(a.trigger)) - tested.indexOf(nameOf(b.trigger)));
}

/** The clock is the one trigger that the body does not test. */
export function clockAmong(triggers: Trigger[], body: Statement, span: Span): number {
  if (triggers.length === 1) return 0;
  const tested = testedIn(body);
  const untested = triggers.filter((trigger) => !tested.includes(nameOf(trigger)));
  const candidates =
    untested.length === 1
      ? untested
      : triggers.filter((trigger) => /cl(oc)?k/i.test(nameOf(trigger)) && !/re?se?t/i.test(nameOf(trigger)));
  if (candidates.length !== 1) throw unsupported("a block with several clocks", span);
  return triggers.indexOf(candidates[0]);
}

/** What a flop takes when its triggers have these levels, if they alone decide it. */
function resetValue(next: Node, levels: [Node, Node][]): Node | undefined {
  const seen = new Map<Node, Node>();
  const under = (node: Node): Node => {
    let result = seen.get(node) ?? levels.find(([level]) => same(level, node))?.[1];
    if (!result) seen.set(node, (result = logic.rebuild(node, under)));
    return result;
  };
  let isDecided = false;
  const follow = (node: Node): Node | undefined => {
    if (node.op === "slice" && node.args[0].op === "mux") {
      const whole = follow(node.args[0]);
      return whole && logic.slice(whole, node.offset, node.width);
    }
    if (node.op === "concat") {
      const parts = node.args.map(follow);
      return parts.every((part) => part !== undefined) ? logic.concat(parts) : undefined;
    }
    // `q <= reset ? 0 : d` resets just as an `if` does.
    if (node.op === "write" && node.args[0].op === "mux" && !isDecided) {
      const value = follow(node.args[0]);
      return value && leaf("write", node.width, node.ref, [value]);
    }
    if (node.op !== "mux") return node;
    const select = under(node.args[0]);
    if (select.op !== "const") return undefined;
    isDecided = true;
    return follow(node.args[select.value ? 1 : 2]);
  };
  const value = follow(next);
  return isDecided ? value : undefined;
}
