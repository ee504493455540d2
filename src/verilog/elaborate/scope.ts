import type { ArrayVariable } from "../../netlist/arrays.js";
import type { DataType } from "../../netlist/data-type.js";
import type { Gap, Instance, Memory, Signal } from "../../netlist/module.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Definition, Import, Modport, Name, Subroutine } from "../syntax/ast.js";
import { Unmodelled } from "./unmodelled.js";

export interface Value {
  node: Node;
  type: DataType;
  dontCare?: bigint;
  floats?: boolean;
}

/** Without a `signal` it is a temporary of a function or loop. With a `memory` it is read and written by the word. */
export interface Variable {
  kind: "variable";
  type: DataType;
  signal?: Signal;
  memory?: Memory;
  array?: ArrayVariable;
  /** Set for the result of a function, which bears the function's name. */
  resultOf?: Callable;
}

/** An instance of an interface, or a port that stands for one. */
export interface Bundle {
  kind: "bundle";
  definition: Definition;
  scope: Scope;
  /** Its variables by name, once it is declared. */
  members: Map<string, Signal>;
}

export interface Callable {
  kind: "subroutine";
  definition: Subroutine;
  scope: Scope;
}

export type Entity =
  | Variable
  | Bundle
  | { kind: "constant"; value: Value }
  | { kind: "type"; type: DataType }
  | Callable
  | { kind: "block"; scope: Scope }
  | { kind: "instance"; instance: Instance }
  | { kind: "modport"; bundle: Bundle; definition: Modport }
  // Generate loops and arrays of interfaces, from the left index to the right.
  | { kind: "list"; elements: Map<number, Entity> };

/** What a scope needs of the design and the module around it. */
export interface Surroundings {
  packageScope(name: string, span: Span): Scope;
  /** What another file declares outside its definitions. */
  elsewhere(name: string, span: Span): Entity | undefined;
  /** Notes that the parameters give something a width below one. */
  object(gap: Gap): void;
}

/** Names are resolved on first use: order does not matter, and what is broken but unused costs nothing. */
export class Scope {
  private readonly entries = new Map<string, () => Entity>();
  private readonly imports: Import[] = [];

  constructor(
    readonly surroundings: Surroundings,
    readonly parent?: Scope,
    /** What the names of its signals start with. */
    readonly prefix: string = parent?.prefix ?? "",
  ) {}

  nested(prefix?: string): Scope {
    return new Scope(this.surroundings, this, prefix);
  }

  define(name: string, resolve: () => Entity): void {
    this.entries.set(name, resolve);
  }

  /** Takes over all that another scope defines, apart from some names. */
  adopt(other: Scope, except: ReadonlySet<string>): void {
    for (const [name, resolve] of other.entries) if (!except.has(name)) this.entries.set(name, resolve);
  }

  defines(name: string): boolean {
    return this.entries.has(name);
  }

  import(clause: Import): void {
    this.imports.push(clause);
  }

  /** A name that this very scope declares or exports. */
  member(name: string): Entity | undefined {
    return (
      this.entries.get(name)?.() ?? (this.imports.some((clause) => clause.exported) ? this.imported(name) : undefined)
    );
  }

  find(name: string): Entity | undefined {
    return this.entries.get(name)?.() ?? this.imported(name) ?? this.parent?.find(name);
  }

  resolve({ name, scope, span }: Name): Entity {
    const inPackage = scope !== undefined && scope !== "$unit";
    const entity = inPackage ? this.surroundings.packageScope(scope, span).member(name) : this.find(name);
    if (entity) return entity;
    if (inPackage) throw new Unmodelled(`package \`${scope}\` has no \`${name}\``, span);
    this.requireImports();
    const foreign = this.surroundings.elsewhere(name, span);
    if (foreign) return foreign;
    throw new Unmodelled(`\`${name}\` is not declared`, span);
  }

  /** Throws if a package is missing that an unknown name might come from. */
  requireImports(): void {
    for (const clause of this.imports)
      if (clause.from !== "*") this.surroundings.packageScope(clause.from, clause.span);
    this.parent?.requireImports();
  }

  private imported(name: string): Entity | undefined {
    for (const wanted of [name, "*"]) {
      for (const clause of this.imports) {
        const found = clause.name === wanted ? this.importedScope(clause)?.member(name) : undefined;
        if (found) return found;
      }
    }
    return undefined;
  }

  private importedScope(clause: Import): Scope | undefined {
    try {
      const scope = this.surroundings.packageScope(clause.from, clause.span);
      return scope === this ? undefined : scope;
    } catch (error) {
      if (error instanceof Unmodelled) return undefined;
      throw error;
    }
  }
}
