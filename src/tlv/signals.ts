// Gives each pipesignal its one assignment, and each reference its signal and stage.
import { UNKNOWN_MARK } from "./expansion.js";
import {
  referencesOf,
  type Code,
  type Reference,
  type Scope,
  type Statement,
  type Stretch,
  type When,
} from "./model.js";

export interface PipeSignal {
  scope: Scope;
  /** Without its `$`. */
  name: string;
  /** There are several only by mistake, or for different fields, bits or replicas. */
  assignments: Use[];
  reads: Use[];
  /** From a statement that only declares it. */
  type?: Stretch;
}

/** A reference in one instance of a statement. */
export interface Use {
  reference: Reference;
  signal: PipeSignal;
  instance: Instance;
  /** With the alignment. Undefined if it did not expand. */
  stage: number | undefined;
  /** It is read as this condition. */
  when?: When;
  /** The scope from which the path should have started, if it names one that is neither around nor inside. */
  strayedFrom?: Scope;
}

/** A statement, or for `$ANY` its copy for one name. */
export interface Instance {
  statement: Statement;
  /** A reference that did not expand has none. */
  uses: Map<Reference, Use>;
}

export class Signals {
  readonly instances = new Map<Statement, Instance[]>();
  private readonly byScope = new Map<Scope, Map<string, PipeSignal>>();
  /** In the order in which they are first named. */
  readonly all: PipeSignal[] = [];
  /** The scopes that the text enters, as opposed to those that only a path names. */
  private readonly entered: ReadonlySet<Scope>;

  constructor(top: Scope, statements: readonly Statement[]) {
    this.entered = new Set(top.all());
    const templates = new Map<Scope, Statement[]>();
    const defaults: Statement[] = [];
    for (const statement of statements) {
      const { scope, isDefault } = statement.setting;
      const targets = targetsOf(statement);
      const assignsAny = targets.some(({ name }) => name === "ANY");
      const isTemplate = assignsAny && statement.form === "assignment" && targets.length === 1;
      if (isTemplate) templates.set(scope, [...(templates.get(scope) ?? []), statement]);
      else if (isDefault) defaults.push(statement);
      else this.instantiate(statement);
      const assignsUnknown =
        statement.left.some(({ kind }) => kind === "unknown") || targets.some(({ isUnknown }) => isUnknown);
      if (assignsUnknown || (assignsAny && !isTemplate)) scope.isOpen = true;
    }
    // Each copy reads the name in another scope, and so lengthens the list.
    for (const signal of this.all) {
      if (signal.assignments.length > 0 || isOpen(signal.scope)) continue;
      const candidates = templates.get(signal.scope) ?? [];
      for (const template of candidates.filter((each, at) => at === 0 || isForSubset(each)))
        this.instantiate(template, signal.name);
    }
    for (const statement of defaults) {
      const { scope } = statement.setting;
      const isWanted = ({ name }: Reference): boolean => this.byScope.get(scope)?.get(name)?.assignments.length === 0;
      if (!isOpen(scope) && targetsOf(statement).some(isWanted)) this.instantiate(statement);
    }
  }

  in(scope: Scope): PipeSignal[] {
    return [...(this.byScope.get(scope)?.values() ?? [])];
  }

  private instantiate(statement: Statement, any?: string): void {
    const instance: Instance = { statement, uses: new Map() };
    if (!this.instances.get(statement)?.push(instance)) this.instances.set(statement, [instance]);
    const { setting, form, left, right } = statement;
    const add = (code: Code, from: Scope, when?: When): void => {
      for (const reference of referencesOf(code)) {
        const name = reference.name === "ANY" ? any : reference.name;
        if (name === undefined || name === "RETAIN" || reference.isUnknown) continue;
        const { scope, strayedFrom } = this.follow(reference, from);
        const signal = this.signalOf(scope, name);
        const stage = statement.stage === undefined ? undefined : statement.stage + (reference.alignment ?? 0);
        const use = { reference, signal, instance, stage, when, strayedFrom };
        instance.uses.set(reference, use);
        if (form === "declaration") signal.type ??= statement.type;
        else (reference.isAssigned ? signal.assignments : signal.reads).push(use);
      }
    };
    add([...left, ...right], setting.scope);
    if (form !== "declaration" && form !== "mention")
      for (const when of setting.whens) add(when.condition, when.scope, when);
  }

  /** A path starts at a scope around the reader, or at one directly inside. */
  private follow({ path }: Reference, from: Scope): Pick<Use, "strayedFrom"> & { scope: Scope } {
    if (path.length === 0) return { scope: from };
    const [{ name }, ...rest] = path;
    const holds = (scope: Scope): boolean => this.entered.has(scope.children.get(name)!);
    const around = from.chain.findLast((scope) => scope.name === name);
    const strayedFrom = around || holds(from) ? undefined : from.chain.findLast(holds);
    const first = around ?? (strayedFrom ?? from).child(name);
    return { scope: rest.reduce((scope, step) => scope.child(step.name), first), strayedFrom };
  }

  private signalOf(scope: Scope, name: string): PipeSignal {
    let signals = this.byScope.get(scope);
    if (!signals) this.byScope.set(scope, (signals = new Map<string, PipeSignal>()));
    let signal = signals.get(name);
    if (!signal) {
      signals.set(name, (signal = { scope, name, assignments: [], reads: [] }));
      this.all.push(signal);
    }
    return signal;
  }
}

export function targetsOf({ left, right }: Statement): Reference[] {
  return referencesOf([...left, ...right]).filter(({ isAssigned }) => isAssigned);
}

export function assignmentsOf({ uses }: Instance): Use[] {
  return [...uses.values()].filter(({ reference }) => reference.isAssigned);
}

/** As in `|cpu/lane$sum`. */
export function fullName({ scope, name }: PipeSignal): string {
  return `${scope.path}$${name}`;
}

export function isOpen(scope: Scope): boolean {
  return scope.chain.some((each) => each.isOpen || each.name.includes(UNKNOWN_MARK));
}

export function isForSubset({ setting }: Statement): boolean {
  return setting.entries.some(({ subset }) => subset);
}

/** A state signal keeps its value while a when is false. */
export function isState({ name }: PipeSignal): boolean {
  return /^[A-Z]/.test(name);
}
