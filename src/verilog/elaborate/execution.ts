// The state of one process, continuous assignment or constant expression while it is run symbolically.
import type { Process } from "../../netlist/arrays.js";
import { BIT, type ArrayType, type DataType } from "../../netlist/data-type.js";
import { HIGH, LOW } from "../../netlist/logic.js";
import type { Driver, Gap, Memory, Signal } from "../../netlist/module.js";
import { leaf, type Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Statement } from "../syntax/ast.js";
import { watched } from "./array-references.js";
import { Frame, type Unassigned } from "./frame.js";
import { limit } from "./limits.js";
import { MemoryAccess } from "./memory-access.js";
import { logic } from "./operand.js";
import type { Scope, Variable } from "./scope.js";
import { Unmodelled, unsupported } from "./unmodelled.js";
import type { View, Writing } from "./view.js";

export type Mode = "constant" | "continuous" | "combinational" | "clocked" | "initial";

/** What a process needs of the module that holds it. */
export interface Owner {
  report(gap: Gap): void;
  /** A variable that a block declares, and that may keep its value between runs. */
  local(name: string, type: DataType, span: Span): Variable;
  /** Says that an array is used in a way that only a plain vector can model. */
  flatten(memory: Memory): void;
  /** Of all its processes together. */
  iterations?: number;
}

/** Listens to a run that reads a finished module, and must leave no mark on it. */
export interface Monitor {
  /** An assertion or a system task is reached. */
  check(statement: Statement, context: Context): void;
  ignoresWrite(signal: Signal): boolean;
}

export interface Context {
  scope: Scope;
  run: Execution;
}

export function constantContext(scope: Scope): Context {
  return { scope, run: new Execution("constant") };
}

/** A loop, block or call that a jump can leave. */
export interface Exit {
  label: string;
  /** High once the jump is taken; made by the first jump. */
  taken?: Variable;
}

export class Execution {
  readonly memories = new MemoryAccess(this);
  /** The results of the calls in progress, innermost last. */
  readonly calls: Variable[] = [];
  readonly process: Process = {};
  exits: Exit[] = [];
  /** The condition under which the present statement runs. */
  path: Node = HIGH;
  /** Grows with each assignment that an expression makes to something that outlives it. */
  effects = 0;
  /** Grows with each assignment to a signal or a memory. */
  lastingWrites = 0;
  iterations = 0;
  /** The text is a contract's, which may look at earlier cycles. */
  mayLookBack = false;
  monitor?: Monitor;
  private frame: Frame;
  private readonly temporaries: Variable[] = [];
  private totalDoubt?: Gap;
  /** Where a variable's non-blocking assignments wait for the end of the process. */
  private readonly deferred = new Map<Variable, Variable>();
  private readonly deferredFor = new Map<Variable, Variable>();
  private readonly doubted = new Map<Signal, Gap>();
  private readonly latches = new Map<Signal, Node>();

  constructor(
    readonly mode: Mode,
    readonly owner?: Owner,
  ) {
    this.frame = new Frame(this.kept);
  }

  countIteration(span: Span): void {
    limit("loop iterations and calls in one process or constant", ++this.iterations, span);
    const { owner } = this;
    if (owner) limit("loop iterations and calls in one module", (owner.iterations = (owner.iterations ?? 0) + 1), span);
  }

  branch(condition: Node, then: () => void, otherwise?: () => void): void {
    if (condition.op === "const") return condition.value ? then() : otherwise?.();
    const { frame, path } = this;
    const [a, b] = [frame.branch(), frame.branch()];
    try {
      [this.frame, this.path] = [a, logic.and(path, condition)];
      then();
      [this.frame, this.path] = [b, logic.and(path, logic.not(condition))];
      otherwise?.();
    } finally {
      [this.frame, this.path] = [frame, path];
    }
    frame.join(condition, a, b);
  }

  /** Runs `body` as a construct that jumps to `label` leave. */
  within(label: string, body: () => void): void {
    const exit: Exit = { label };
    this.exits.push(exit);
    try {
      body();
    } finally {
      this.exits.pop();
      if (exit.taken) this.forget(exit.taken);
    }
  }

  jump(label: string, span: Span): void {
    const exit = this.exits.findLast((candidate) => candidate.label === label);
    if (!exit) throw new Unmodelled(`there is nothing for \`${label}\` to leave`, span);
    this.frame.write((exit.taken ??= { kind: "variable", type: BIT }), 0, HIGH, HIGH);
  }

  /** Low on the paths on which a jump has been taken. */
  running(): Node {
    let jumped = LOW;
    for (const { taken } of this.exits) if (taken) jumped = logic.or(jumped, this.frame.read(taken, 0, 1, this.kept));
    return logic.not(jumped);
  }

  /** Runs `body` on the paths where `condition` holds, which implies that no jump has been taken. */
  proceed(condition: Node, body: () => void): void {
    this.branch(condition, () => {
      for (const { taken } of this.exits) if (taken) this.frame.write(taken, 0, LOW, HIGH);
      body();
    });
  }

  forget(variable: Variable): void {
    this.frame.forget(variable);
  }

  /** A variable that ends with the innermost `withTemporaries`. */
  temporary(type: DataType): Variable {
    const variable: Variable = { kind: "variable", type };
    this.temporaries.push(variable);
    return variable;
  }

  withTemporaries(body: () => void): void {
    const outer = this.temporaries.length;
    try {
      body();
    } finally {
      for (const variable of this.temporaries.splice(outer)) this.forget(variable);
    }
  }

  /** The value of an operand that only some paths evaluate, and that therefore must not assign anything. */
  conditionally(span: Span, evaluate: () => Node): Node {
    const before = this.effects + this.lastingWrites;
    const value = evaluate();
    if (this.effects + this.lastingWrites > before)
      throw unsupported("an assignment in an operand that may be skipped", span);
    return value;
  }

  /** Notes that a statement that is not modelled may assign any signal of this process. */
  doubtAll(gap: Gap): void {
    this.totalDoubt ??= gap;
  }

  /** Notes that a statement that is not modelled may assign a signal: in this process, or as its only driver. */
  doubt(signal: Signal, gap: Gap): void {
    signal.suspect ??= gap;
    this.doubted.set(signal, gap);
  }

  viewOf(variable: Variable, span: Span): View {
    const view = this.plainView(variable, span);
    // Neither power-up, an assertion nor a contract's expression takes a port.
    const takesPort = this.owner && !this.monitor && this.mode !== "initial";
    return variable.array && takesPort ? watched(view, variable.array, this, span) : view;
  }

  private plainView(variable: Variable, span: Span): View {
    if (variable.memory) return this.memories.viewOf(variable.memory, variable.type as ArrayType, span);
    return {
      kind: "view",
      type: variable.type,
      read: (offset, width) => this.frame.read(variable, offset, width, this.unassigned),
      write: (offset, value, writing) => this.write(variable, offset, value, writing),
    };
  }

  /** What the finished run leaves in each signal. */
  results(span: Span): Map<Signal, Driver[]> {
    for (const [variable, waiting] of this.deferred) this.settle(variable, waiting);
    const results = new Map<Signal, Driver[]>();
    const isProcedural = this.mode !== "continuous";
    for (const [{ signal }, pieces] of this.frame.own) {
      if (!signal) continue;
      const doubt = this.doubted.get(signal) ?? this.totalDoubt;
      const known = (node: Node): Node => (doubt ? leaf("opaque", node.width, doubt) : node);
      results.set(
        signal,
        pieces.flatMap(({ offset, node }) => (node ? [{ offset, value: known(node), span, isProcedural }] : [])),
      );
    }
    return results;
  }

  /** Non-blocking assignments win; on the paths that make none, the blocking ones stand. */
  private settle(variable: Variable, waiting: Variable): void {
    const blocking = this.frame.own.has(variable)
      ? this.frame.read(variable, 0, variable.type.width, this.kept)
      : undefined;
    const filled = new Map<Node, Node>();
    const fill = (node: Node): Node => {
      if (!blocking) return node;
      if (node.op === "wire" || node.op === "held") return blocking;
      let result = filled.get(node);
      if (!result) {
        const [select, then, otherwise] = node.args;
        result =
          node.op === "mux"
            ? logic.mux(select, fill(then), fill(otherwise))
            : node.op === "slice" || node.op === "concat"
              ? logic.rebuild(node, fill)
              : node;
        filled.set(node, result);
      }
      return result;
    };
    for (const { offset, node } of this.frame.own.get(waiting) ?? [])
      if (node) this.frame.write(variable, offset, fill(node), HIGH);
  }

  private write(variable: Variable, offset: number, value: Node, { guard, blocking, span }: Writing): void {
    const { signal } = variable;
    if (signal && this.monitor?.ignoresWrite(signal)) return;
    if (signal) this.lastingWrites++;
    else if (!blocking) throw unsupported("a non-blocking assignment to a variable of a task or loop", span);
    const target = signal && !blocking && this.mode !== "initial" ? this.waitingFor(variable) : variable;
    this.frame.write(target, offset, signal ? leaf("write", value.width, { span, signal }, [value]) : value, guard);
  }

  private waitingFor(variable: Variable): Variable {
    let waiting = this.deferred.get(variable);
    if (!waiting) {
      this.deferred.set(variable, (waiting = { kind: "variable", type: variable.type }));
      this.deferredFor.set(waiting, variable);
    }
    return waiting;
  }

  private readonly unassigned: Unassigned = ({ signal }, offset, width) => {
    if (!signal) return logic.constant(width, 0);
    if (this.mode !== "initial") {
      if (!this.monitor) signal.isRead = true;
      return logic.slice(signal.node, offset, width);
    }
    return leaf("opaque", width, { cause: `\`${signal.name}\` is read at power-up`, span: signal.span, steady: true });
  };

  private readonly kept: Unassigned = (variable, offset, width) => {
    const { signal } = this.deferredFor.get(variable) ?? variable;
    if (!signal || this.mode === "initial") return logic.constant(width, 0);
    if (this.mode === "clocked") return logic.slice(signal.node, offset, width);
    if (!this.latches.has(signal)) this.latches.set(signal, leaf("held", signal.type.width, signal));
    return logic.slice(this.latches.get(signal) as Node, offset, width);
  };
}
