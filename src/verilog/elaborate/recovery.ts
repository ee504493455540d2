// Finds what a construct that is not modelled may drive, and makes only that opaque.
import { HIGH } from "../../netlist/logic.js";
import type { Gap } from "../../netlist/module.js";
import { leaf } from "../../netlist/node.js";
import { textOf, type Span } from "../../source/source-file.js";
import type { Call, Expr, Statement, Subroutine } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { targetOf } from "./references.js";
import type { Entity, Scope, Variable } from "./scope.js";
import { attempt, ifModelled } from "./unmodelled.js";
import type { View } from "./view.js";
import { namesIn, statementsIn, systemName, walk, type Syntax } from "./walk.js";

/** System tasks and functions that assign an argument, and the first that they may assign. */
const FIRST_ASSIGNED: Record<string, number | undefined> = {
  $cast: 0,
  $fgets: 0,
  $fread: 0,
  $sformat: 0,
  $swrite: 0,
  $readmemb: 1,
  $readmemh: 1,
  $value$plusargs: 1,
  $fscanf: 2,
  $sscanf: 2,
};

export function assignsArguments(systemTask: string): boolean {
  return FIRST_ASSIGNED[systemTask] !== undefined;
}

/** Marks all that some syntax names: whatever else has no driver may have one there. */
export function suspect(root: unknown, gap: Gap, scope: Scope): void {
  const mark = (expr: Expr): void => {
    for (const { signal } of variablesAt(expr, scope)) if (signal) signal.suspect ??= gap;
  };
  // `bus.valid` names one member, and not the whole of `bus`.
  const selectedFrom = new Set<Syntax>();
  walk(root, (syntax) => {
    if (syntax.kind === "unsupported") for (const name of syntax.names) mark(nameAt(name, gap.span));
    if (syntax.kind === "assign")
      for (const { memory } of variablesAt(syntax.target, scope)) if (memory) memory.suspect ??= gap;
    if (syntax.kind !== "name" && syntax.kind !== "member" && syntax.kind !== "index" && syntax.kind !== "range")
      return;
    if (syntax.kind !== "name") selectedFrom.add(syntax.base);
    if (!selectedFrom.has(syntax)) mark(syntax);
  });
}

/** Stands in for a statement: all that it may assign gets an opaque value. */
export function obscure(statement: Statement, gap: Gap, context: Context): void {
  const recovery = new Recovery(gap, statement.span, context);
  if (statement.kind !== "assign" || !recovery.overwriteExactly(statement.target, statement.blocking))
    recovery.cover(statement, context.scope);
  else recovery.coverEffects([statement.target, statement.value], context.scope);
  if (recovery.hasCost || statement.kind === "assign") context.run.owner?.report(gap);
}

class Recovery {
  /** Stays false for code that only prints or checks. */
  hasCost = false;
  private readonly entered = new Set<Subroutine>();

  constructor(
    private readonly gap: Gap,
    private readonly span: Span,
    private readonly context: Context,
  ) {}

  overwriteExactly(target: Expr, blocking: boolean): boolean {
    return attempt(
      () => (this.fill(targetOf(target, this.context), blocking), true),
      () => false,
    );
  }

  cover(root: Statement, scope: Scope): void {
    this.coverEffects(root, scope);
    for (const statement of statementsIn(root)) {
      if (statement.kind === "unsupported") this.doubt(statement, scope);
      if (statement.kind === "call" && !this.isKnown(statement, scope)) this.doubt(statement, scope);
    }
  }

  /** Assignments and calls, at any depth. */
  coverEffects(root: unknown, scope: Scope): void {
    walk(root, (syntax: Syntax) => {
      if (syntax.kind === "assign") this.overwrite(syntax.target, syntax.blocking, scope);
      if (syntax.kind === "call") this.coverCall(syntax, scope);
    });
  }

  private isKnown({ callee }: Call, scope: Scope): boolean {
    return systemName(callee) !== undefined || hasBody(callee, scope);
  }

  private coverCall({ callee, args }: Call, scope: Scope): void {
    const task = systemName(callee);
    if (task) {
      for (const { value } of args.slice(FIRST_ASSIGNED[task] ?? args.length))
        if (value) this.overwrite(value, true, scope);
      return;
    }
    // A function without a body, as one imported from C, may have outputs.
    if (!hasBody(callee, scope)) suspect(args, this.gap, scope);
    for (const called of entitiesAt(callee, scope)) {
      if (called.kind !== "subroutine") continue;
      const { definition } = called;
      definition.args.forEach(({ direction, declarators }, position) => {
        const given = args.find(({ name }, at) => (name ? name === declarators[0].name : at === position))?.value;
        if (given && direction && direction !== "input") this.overwrite(given, true, scope);
      });
      if (this.entered.has(definition)) continue;
      this.entered.add(definition);
      const inside = called.scope.nested();
      const locals = [...definition.args, ...definition.body].flatMap((each) =>
        each.kind === "variables" ? each.declarators : [],
      );
      for (const { name } of locals) inside.define(name, () => ({ kind: "list", elements: new Map() }));
      for (const statement of definition.body) this.cover(statement, inside);
    }
  }

  /** An unknown task or macro may assign what it is given. A macro that is given nothing may assign anything. */
  private doubt(statement: Statement, scope: Scope): void {
    const { run } = this.context;
    this.hasCost = true;
    if (/^`[\w$]+(?![\w$]|\s*\()/.test(textOf(statement.span))) run.doubtAll(this.gap);
    for (const name of namesIn(statement))
      for (const variable of variablesAt(nameAt(name, this.span), scope))
        if (variable.signal && run.mode !== "initial") run.doubt(variable.signal, this.gap);
        else this.overwriteWhole(variable, true);
  }

  private overwrite(target: Expr, blocking: boolean, scope: Scope): void {
    for (const variable of variablesAt(target, scope)) this.overwriteWhole(variable, blocking);
  }

  private overwriteWhole(variable: Variable, blocking: boolean): void {
    this.hasCost = true;
    if (variable.memory) variable.memory.suspect ??= this.gap;
    else this.fill(this.context.run.viewOf(variable, this.span), blocking || !variable.signal);
  }

  private fill(view: View, blocking: boolean): void {
    const gap = this.context.run.mode === "initial" ? { ...this.gap, steady: true } : this.gap;
    view.write(0, leaf("opaque", view.type.width, gap), { guard: HIGH, blocking, span: this.span });
  }
}

function hasBody(callee: Expr, scope: Scope): boolean {
  return entitiesAt(callee, scope).some(({ kind }) => kind === "subroutine");
}

function nameAt(name: string, span: Span): Expr {
  return { kind: "name", name, span };
}

/** The whole variables that an expression may stand for a part of. */
function variablesAt(expr: Expr, scope: Scope): Variable[] {
  const within = (entity: Entity): Variable[] => {
    if (entity.kind === "list") return [...entity.elements.values()].flatMap(within);
    if (entity.kind === "modport") return within(entity.bundle);
    if (entity.kind === "bundle")
      return [...entity.members.keys()].flatMap((name) => membersOf(entity, name)).flatMap(within);
    return entity.kind === "variable" ? [entity] : [];
  };
  return entitiesAt(expr, scope).flatMap(within);
}

function entitiesAt(expr: Expr, scope: Scope): Entity[] {
  switch (expr.kind) {
    case "name":
      return attempt(
        () => [scope.resolve(expr)],
        () => [],
      );
    case "member":
      return entitiesAt(expr.base, scope).flatMap((base) => membersOf(base, expr.name));
    case "range":
      return entitiesAt(expr.base, scope);
    case "index":
      return entitiesAt(expr.base, scope).flatMap((base) => {
        if (base.kind !== "list") return [base];
        // A name in the index may be declared inside the very code that is not modelled.
        const only = expr.index.kind === "number" && base.elements.get(Number(expr.index.value));
        return only ? [only] : [...base.elements.values()];
      });
    case "concat":
    case "stream":
      return expr.parts.flatMap((part) => entitiesAt(part, scope));
    case "pattern":
      return expr.items.flatMap(({ value }) => entitiesAt(value, scope));
    default:
      return [];
  }
}

function membersOf(base: Entity, name: string): Entity[] {
  if (base.kind === "modport") return membersOf(base.bundle, name);
  if (base.kind !== "bundle" && base.kind !== "block") return [base];
  const member = ifModelled(() => base.scope.member(name));
  return member ? [member] : [];
}
