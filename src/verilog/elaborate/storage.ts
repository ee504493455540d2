// The signals and memories of a module under construction.
import { dimensionsOf, type ArrayVariable } from "../../netlist/arrays.js";
import { lengthOf, type DataType } from "../../netlist/data-type.js";
import type { Gap, Memory, Signal } from "../../netlist/module.js";
import { leaf } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Declarator, Variables } from "../syntax/ast.js";
import { declaredType } from "./declarations.js";
import { constantContext, type Owner } from "./execution.js";
import { limit } from "./limits.js";
import type { Scope, Variable } from "./scope.js";

/** One name in a declaration. Before 2001, a port has two: one for its direction and one for its type. */
export interface Declared {
  declaration: Variables;
  declarator: Declarator;
}

const RESOLVED_NETS = new Set(["wand", "wor", "triand", "trior", "tri0", "tri1", "trireg", "supply0", "supply1"]);

/** Above this size an array stays a memory even if all its writes have fixed addresses. */
const MOST_BITS_TO_FLATTEN = 1 << 20;

/**
 * An array is first taken for a memory. If its uses show that it is a bundle of wires or registers, its name
 * joins `flat`, and the module is elaborated again.
 */
export class Storage implements Owner {
  readonly signals: Signal[] = [];
  readonly memories: Memory[] = [];
  readonly arrays: ArrayVariable[] = [];
  readonly gaps: Gap[] = [];

  constructor(private readonly flat: Set<string>) {}

  report(gap: Gap): void {
    if (!this.gaps.some((known) => known.cause === gap.cause)) this.gaps.push(gap);
  }

  flatten(memory: Memory): void {
    this.flat.add(memory.name);
  }

  local(name: string, type: DataType, span: Span, net?: string): Variable {
    limit("bits in a vector", type.width, span);
    const signal = { name, span, type, drivers: [], initial: [] } as unknown as Signal;
    signal.node = leaf("wire", type.width, signal);
    if (net) [signal.isNet, signal.isResolved] = [true, RESOLVED_NETS.has(net)];
    this.signals.push(signal);
    return { kind: "variable", type, signal, array: this.array(name, type, span) };
  }

  variable(parts: readonly Declared[], scope: Scope, mayBeMemory: boolean): Variable {
    const context = constantContext(scope);
    const types = parts.map(({ declaration, declarator }) => declaredType(declaration.type, declarator, context));
    const widest = types.reduce((a, b) => (b.width >= a.width ? b : a));
    const type = types.some((part) => part.signed) && !widest.signed ? { ...widest, signed: true } : widest;
    const { span } = parts[0].declarator;
    const name = scope.prefix + parts[0].declarator.name;
    const isWired = parts.some(({ declaration }) => declaration.direction ?? declaration.inherits ?? declaration.net);
    if (type.kind !== "array" || type.packed || isWired || !mayBeMemory || this.flat.has(name)) {
      const net = parts.map(({ declaration }) => declaration.net).find(Boolean);
      return this.local(name, type, span, net);
    }
    const memory: Memory = {
      name,
      span,
      depth: lengthOf(type),
      width: type.element.width,
      initial: new Map(),
      ports: [],
    };
    this.memories.push(memory);
    return { kind: "variable", type, memory, array: this.array(name, type, span) };
  }

  private array(name: string, type: DataType, span: Span): ArrayVariable | undefined {
    const dimensions = dimensionsOf(type);
    if (dimensions.length === 0) return undefined;
    const array: ArrayVariable = { name, span, dimensions, references: [] };
    this.arrays.push(array);
    return array;
  }

  /** Shift registers, and register files with a reset, are better modelled bit by bit. */
  flattenRegisterArrays(): void {
    for (const memory of this.memories) {
      const fixed = memory.ports.filter((port) => port.address.op === "const").length;
      const isUnused = memory.ports.length === 0 && memory.initial.size === 0 && !memory.suspect;
      const isRegisters = fixed > 0 && (fixed === memory.ports.length || fixed >= memory.depth);
      if ((isUnused || isRegisters) && memory.depth * memory.width <= MOST_BITS_TO_FLATTEN) this.flatten(memory);
    }
  }
}
