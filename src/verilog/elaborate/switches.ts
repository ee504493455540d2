// Tells a condition that a parameter turns off, as `RETRY && nack` is, from one that is wrong, as a count can be.
import type { Definition, Expr } from "../syntax/ast.js";
import { assignmentsIn, subjectOf, type Guard, type Guarded } from "./guarded.js";
import { parametersOf } from "./parameters.js";
import type { Scope } from "./scope.js";
import { ifModelled } from "./unmodelled.js";
import { namesIn, walk } from "./walk.js";

const LOGICAL = new Set(["&&", "||", "&", "|"]);

/** It goes by names alone, through all generate arms, and errs towards seeing a switch. */
export class Switches {
  private readonly variables = new Set<string>();
  private readonly connected = new Set<string>();
  private readonly inputs = new Set<string>();
  private readonly sources = new Map<string, Guarded[]>();
  private readonly zeros: Set<string>;
  private hasWildcard = false;

  constructor(definition: Definition, scope: Scope) {
    walk(definition.items, (syntax) => {
      if (syntax.kind === "interfacePort") this.variables.add(syntax.declarator.name);
      if (syntax.kind === "variables")
        for (const { name } of syntax.declarators) {
          this.variables.add(name);
          if (syntax.direction === "input") this.inputs.add(name);
        }
      if (syntax.kind !== "instance") return;
      this.hasWildcard ||= syntax.wildcard;
      for (const name of namesIn(syntax.ports)) this.connected.add(name);
    });
    for (const assignment of definition.items.flatMap((item) => [...assignmentsIn(item)]))
      for (const name of namesIn(assignment.target))
        this.sources.set(name, [...(this.sources.get(name) ?? []), assignment]);
    const isZero = (name: string): boolean => {
      const entity = ifModelled(() => scope.find(name));
      return entity?.kind === "constant" && entity.value.node.value === 0n;
    };
    this.zeros = new Set(
      parametersOf(definition)
        .map(({ declarator }) => declarator.name)
        .filter(isZero),
    );
  }

  /** `states` are names of states, which switch nothing. */
  isIn({ guards }: Guarded, states: ReadonlySet<string>): boolean {
    return guards.some((guard) => this.decides(guard, states));
  }

  /** Also in what the conditions read, up to the signals of the machine itself. */
  isBehind(start: Guarded, states: ReadonlySet<string>, own: ReadonlySet<string>): boolean {
    if (this.isIn(start, states)) return true;
    const readBy = ({ guards, value }: Guarded): Set<string> => namesIn([guards.map(subjectOf), value]);
    const names = readBy(start);
    for (const name of names) {
      if (own.has(name) || this.inputs.has(name) || !this.variables.has(name)) continue;
      const sources = this.sources.get(name) ?? [];
      // A child has parameters of its own.
      if (sources.length === 0 && (this.hasWildcard || this.connected.has(name))) return true;
      for (const source of sources) {
        const isTied = sources.length === 1 && source.guards.length === 0 && this.isConstant(source.value);
        if (isTied || this.isIn(source, states) || this.holdsSwitch(source.value, states)) return true;
        for (const read of readBy(source)) names.add(read);
      }
    }
    return false;
  }

  private decides(guard: Guard, states: ReadonlySet<string>): boolean {
    const subject = subjectOf(guard);
    // In `case (1'b1)` the labels are the conditions.
    const conditions = guard.kind === "arm" && subject.kind === "number" ? guard.labels : [subject];
    return conditions.some((condition) => this.isConstant(condition) || this.holdsSwitch(condition, states));
  }

  /** A limit of zero often means "never", so a parameter that is zero counts wherever it stands. */
  private holdsSwitch(root: Expr, states: ReadonlySet<string>): boolean {
    let isFound = false;
    walk(root, (part) => {
      if (part.kind === "name") isFound ||= this.zeros.has(part.name) && !states.has(part.name);
      if (part.kind === "conditional") isFound ||= this.isConstant(part.condition);
      if (part.kind === "binary" && LOGICAL.has(part.op))
        isFound ||= this.isConstant(part.left) || this.isConstant(part.right);
    });
    return isFound;
  }

  private isConstant(expr: Expr): boolean {
    return ![...namesIn(expr)].some((name) => this.variables.has(name));
  }
}
