// Reads the places, constants and tests of the state in a machine's source, without touching the circuit.
import { lengthOf, offsetOf, type DataType } from "../../netlist/data-type.js";
import type { Place } from "../../netlist/machine.js";
import { textOf, type Span } from "../../source/source-file.js";
import type { Expr } from "../syntax/ast.js";
import { constantContext } from "./execution.js";
import { assigned, evaluate } from "./expressions.js";
import type { Guard } from "./guarded.js";
import { valueOf } from "./operand.js";
import type { Entity, Scope } from "./scope.js";
import { ifModelled } from "./unmodelled.js";
import { walk } from "./walk.js";

/** A value that the source writes, with the constant or macro that it uses for it. */
export interface Mention {
  value: bigint;
  name?: string;
  span: Span;
}

/** A guard as a test of the state: it holds only in the states listed or, if `isNegated`, only outside them. */
export interface StateTest {
  states: Mention[];
  isNegated: boolean;
  /** It looks at nothing else. */
  isPure: boolean;
}

const EQUALITIES = new Set(["==", "===", "!=", "!=="]);

export class Reading {
  /** `locals` are the names that processes declare, which the scope does not know. */
  constructor(
    private readonly scope: Scope,
    private readonly locals: ReadonlySet<string>,
  ) {}

  place(expr: Expr): Place | undefined {
    if (expr.kind === "cast") return this.place(expr.operand);
    if (expr.kind === "name") {
      const entity = expr.scope ? undefined : this.find(expr.name);
      const signal = entity?.kind === "variable" ? entity.signal : undefined;
      return signal && { name: signal.name, signal, offset: 0, type: signal.type };
    }
    const base = "base" in expr ? this.place(expr.base) : undefined;
    if (expr.kind === "member" && base?.type.kind === "struct") {
      const field = base.type.fields.find(({ name }) => name === expr.name);
      return (
        field && { ...base, name: `${base.name}.${expr.name}`, offset: base.offset + field.offset, type: field.type }
      );
    }
    if (base?.type.kind !== "array") return undefined;
    if (expr.kind === "range") {
      const isWhole =
        expr.mode === ":" &&
        Number(this.constant(expr.left)) - Number(this.constant(expr.right)) + 1 === lengthOf(base.type);
      return isWhole ? base : undefined;
    }
    const index = expr.kind === "index" ? this.constant(expr.index) : undefined;
    if (index === undefined) return undefined;
    const offset = offsetOf(base.type, Number(index));
    if (offset < 0 || offset >= base.type.width) return undefined;
    return { ...base, name: `${base.name}[${index}]`, offset: base.offset + offset, type: base.type.element };
  }

  constant(expr: Expr, type?: DataType): bigint | undefined {
    let isConstant = true;
    walk(expr, (part) => {
      if (part.kind === "name" && !part.scope)
        isConstant &&=
          !this.locals.has(part.name) && !["variable", "bundle"].includes(this.find(part.name)?.kind ?? "");
      if (part.kind === "number") isConstant &&= part.unknown === 0n && part.floating === 0n;
      if (part.kind === "fill") isConstant &&= part.bit === "0" || part.bit === "1";
    });
    const context = constantContext(this.scope);
    const node = ifModelled(() =>
      isConstant ? (type ? assigned(expr, type, context) : valueOf(evaluate(expr, context))) : undefined,
    );
    return node?.op === "const" ? node.value : undefined;
  }

  /** One bit of `state`, as the one-hot value that it stands for. */
  bitOf(expr: Expr, state: Place): Mention | undefined {
    const bit = expr.kind === "index" ? this.place(expr) : undefined;
    if (expr.kind !== "index" || bit?.type.width !== 1 || state.type.width === 1 || !covers(state, bit))
      return undefined;
    return { value: 1n << BigInt(bit.offset - state.offset), name: nameIn(expr.index), span: expr.span };
  }

  test(guard: Guard, copies: readonly Place[], isOneHot: boolean): StateTest | undefined {
    const isState = (expr: Expr): boolean => {
      const place = this.place(expr);
      return place !== undefined && copies.some((copy) => isSame(copy, place));
    };
    const listed = (labels: Expr[]): StateTest | undefined => {
      const states = labels.flatMap((label) => {
        const value = this.constant(label);
        return value === undefined ? [] : { value, name: nameIn(label), span: label.span };
      });
      return states.length === labels.length ? { states, isNegated: false, isPure: true } : undefined;
    };
    const read = (expr: Expr): StateTest | undefined => {
      if (expr.kind === "inside") return isState(expr.operand) ? listed(expr.set) : undefined;
      if (expr.kind === "unary") return expr.op === "!" ? negated(read(expr.operand)) : undefined;
      if (expr.kind === "index" && isOneHot) {
        const bit = copies.map((copy) => this.bitOf(expr, copy)).find(Boolean);
        return bit && { states: [bit], isNegated: false, isPure: true };
      }
      if (expr.kind !== "binary") return undefined;
      const { op, left, right } = expr;
      if (op === "||" || op === "|") return either([read(left), read(right)]);
      if (op === "&&" || op === "&") {
        const test = read(left) ?? read(right);
        return test && { ...test, isPure: false };
      }
      if (!EQUALITIES.has(op)) return undefined;
      const test = isState(left) ? listed([right]) : isState(right) ? listed([left]) : undefined;
      return op.startsWith("!") ? negated(test) : test;
    };
    if (guard.kind === "if") return guard.holds ? read(guard.condition) : negated(read(guard.condition));
    const labels = guard.labels.length > 0 ? guard.labels : guard.arms.flatMap((arm) => arm.labels);
    const test = isState(guard.selector) ? listed(labels) : isReversed(guard) ? either(labels.map(read)) : undefined;
    return guard.labels.length > 0 ? test : negated(test);
  }

  private find(name: string): Entity | undefined {
    return ifModelled(() => this.scope.find(name));
  }
}

/** The operands that a guard may test as a state. */
export function testedBy(guard: Guard): Expr[] {
  const operands = (expr: Expr): Expr[] => {
    if (expr.kind === "index") return [expr.base];
    if (expr.kind === "inside") return [expr.operand];
    if (expr.kind !== "binary") return [];
    return EQUALITIES.has(expr.op) ? [expr.left, expr.right] : [expr.left, expr.right].flatMap(operands);
  };
  if (guard.kind === "if") return operands(guard.condition);
  return isReversed(guard) ? guard.labels.flatMap(operands) : [guard.selector];
}

/** `case (1'b1)`, whose labels are conditions. */
export function isReversed(guard: Guard): boolean {
  return guard.kind === "arm" && guard.selector.kind === "number" && guard.selector.value === 1n;
}

/** Text that a macro made has the span of its call. */
export function nameIn(expr: Expr): string | undefined {
  if (expr.kind === "name") return expr.name;
  if (expr.kind === "cast") return nameIn(expr.operand);
  return /^`(\w+)$/.exec(textOf(expr.span))?.[1];
}

export function covers(whole: Place, part: Place): boolean {
  const [from, to] = [part.offset - whole.offset, part.offset - whole.offset + part.type.width];
  return whole.signal === part.signal && from >= 0 && to <= whole.type.width;
}

export function isSame(a: Place, b: Place): boolean {
  return covers(a, b) && covers(b, a);
}

function negated(test: StateTest | undefined): StateTest | undefined {
  return test?.isPure ? { ...test, isNegated: !test.isNegated } : undefined;
}

function either(tests: (StateTest | undefined)[]): StateTest | undefined {
  const known = tests.flatMap((test) => (test && !test.isNegated ? test : []));
  if (known.length < tests.length) return undefined;
  return {
    states: known.flatMap(({ states }) => states),
    isNegated: false,
    isPure: known.every(({ isPure }) => isPure),
  };
}
