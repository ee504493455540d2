// All the elaborated modules of a run. Each is built once for each set of parameters, and shared by its users.
import type { Gap, Module } from "../../netlist/module.js";
import { placeOf, type SourceFile, type Span } from "../../source/source-file.js";
import type { Library } from "../library.js";
import type { Definition, Item } from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import type { BlackBox } from "./black-boxes.js";
import type { Catalogue } from "./children.js";
import { declare, declareShared, type Override } from "./declarations.js";
import { constantContext } from "./execution.js";
import { modelKey, type Bindings } from "./interface-ports.js";
import { limit } from "./limits.js";
import { ModuleBuilder, type Elaborated } from "./module-builder.js";
import type { Overrides } from "./parameters.js";
import { markPlaceholders } from "./placeholders.js";
import { Scope, type Bundle, type Entity, type Surroundings } from "./scope.js";
import { Unmodelled } from "./unmodelled.js";

/** An expression, which must parse, or what one came to elsewhere. */
export type TopValue = SourceFile | Entity;

const IN_PROGRESS = "in progress";

export class Design implements Catalogue {
  private readonly built = new Map<Definition, Map<string, Elaborated | typeof IN_PROGRESS>>();
  private readonly shared = new Map<readonly Item[], Scope>();
  private readonly surroundings: Surroundings = {
    packageScope: (name, span) => this.packageScope(name, span),
    elsewhere: (name, span) => this.elsewhere(name, span),
    object: () => undefined,
  };
  private readonly copies = new Map<Module, number>();
  private depth = 0;
  private builtUnderTop = 0;

  constructor(
    private readonly library: Library,
    private readonly blackBoxes: (name: string) => BlackBox | undefined = () => undefined,
  ) {}

  /** A module as the top of a hierarchy. `interfaces` gives the parameters of the interfaces at its ports. */
  top(
    definition: Definition,
    values: ReadonlyMap<string, TopValue> = new Map(),
    interfaces: ReadonlyMap<string, Pick<Bundle, "definition" | "scope">> = new Map(),
  ): Module {
    const bindings = [...interfaces].map(([port, model]): [string, Bundle[]] => [
      modelKey(port),
      [{ kind: "bundle", ...model, members: new Map() }],
    ]);
    this.builtUnderTop = 0;
    const { module } = this.elaborate(
      definition,
      this.overridesOf(definition, values),
      new Map(bindings),
      definition.span,
    );
    markPlaceholders(module, definition);
    return module;
  }

  /** The parameters and types of a definition, with none of its logic. */
  constants(definition: Definition, values: ReadonlyMap<string, TopValue> = new Map()): Scope {
    const scope = this.unitScope(definition).nested();
    const overrides = this.overridesOf(definition, values);
    for (const item of definition.items) declare(item, constantContext(scope), overrides);
    return scope;
  }

  elaborate(definition: Definition, overrides: Overrides, bindings: Bindings, usedAt: Span): Elaborated {
    limit("nested instances", this.depth, usedAt);
    const flat = new Set<string>();
    const start = (): ModuleBuilder => new ModuleBuilder(this, definition, overrides, bindings, flat);
    let builder = start();
    const key = builder.key();
    const variants = this.built.get(definition) ?? new Map<string, Elaborated | typeof IN_PROGRESS>();
    this.built.set(definition, variants);
    const known = variants.get(key);
    if (known === IN_PROGRESS) throw new Unmodelled(`\`${definition.name}\` contains itself`, usedAt);
    if (known) return this.counted(known, usedAt);
    limit("different modules under one top", ++this.builtUnderTop, usedAt);
    variants.set(key, IN_PROGRESS);
    this.depth++;
    try {
      for (; ; builder = start()) {
        const flattened = flat.size;
        const result = builder.build();
        if (flat.size > flattened) continue;
        result.module.key = key;
        variants.set(key, result);
        return this.counted(result, usedAt);
      }
    } finally {
      this.depth--;
      if (variants.get(key) === IN_PROGRESS) variants.delete(key);
    }
  }

  definition(name: string, usedAt: Span): Definition {
    return this.usable("module", name, usedAt);
  }

  blackBox(name: string, usedAt: Span): BlackBox | undefined {
    return this.library.find("module", name, usedAt.file) ? undefined : this.blackBoxes(name);
  }

  simulated(definition: Definition): Definition | undefined {
    return this.library.simulated(definition);
  }

  hasSource(name: string): boolean {
    return this.library.has("module", name);
  }

  isInterface(name: string, usedAt: Span): boolean {
    return this.library.has("interface", name) && this.library.find("module", name, usedAt.file)?.kind === "interface";
  }

  packageScope(name: string, usedAt: Span): Scope {
    const definition = this.usable("package", name, usedAt);
    return this.sharedScope(definition.items, this.unitScope(definition));
  }

  unitScope(definition: Definition): Scope {
    return this.sharedScope(definition.unit);
  }

  elsewhere(name: string, usedAt: Span): Entity | undefined {
    const unit = this.library.unitDeclaring(name, usedAt.file);
    return unit && this.sharedScope(unit).member(name);
  }

  missingInclude(definition: Definition, within: Span = { ...definition.span, end: Infinity }): Gap | undefined {
    const missing = this.library
      .missingIncludes(definition)
      .find(({ span }) => span.file === within.file && span.start > within.start && span.start < within.end);
    return (
      missing && {
        cause: `the include "${missing.name}" was not found`,
        span: missing.span,
        remedy: "add its folder with -I or `includeDirs`",
      }
    );
  }

  /** A module that holds itself twice is quick to build, since the halves are shared, but not to link flat. */
  private counted(result: Elaborated, usedAt: Span): Elaborated {
    const { module } = result;
    if (!this.copies.has(module)) {
      const inner = module.instances.filter((instance) => instance.module.span === module.span);
      this.copies.set(
        module,
        inner.reduce((sum, instance) => sum + (this.copies.get(instance.module) ?? 0), 1),
      );
    }
    if (this.depth > 0) limit("copies of a module within itself", this.copies.get(module)!, usedAt);
    return result;
  }

  private overridesOf(definition: Definition, values: ReadonlyMap<string, TopValue>): Overrides {
    // Names in a value are looked up as in the module's header, so that the enums it imports are known.
    const scope = this.unitScope(definition).nested();
    for (const item of definition.items) if (item.kind === "import") scope.import(item);
    const overrides = [...values].map(([name, value]): [string, Override] => {
      if ("kind" in value) return [name, (): Entity => value];
      const expr = parseExpression(value);
      if (!("kind" in expr)) throw new Error(`unchecked parameter value: ${value.text}`);
      return [name, { expr, context: constantContext(scope) }];
    });
    return new Map(overrides);
  }

  private usable(kind: "module" | "package", name: string, usedAt: Span): Definition {
    const definition = this.library.find(kind, name, usedAt.file);
    if (!definition)
      throw new Unmodelled(
        `${kind} \`${name}\` has no source`,
        usedAt,
        "add its source to the repository, or to `include`",
      );
    if (definition.problem)
      throw new Unmodelled(`${kind} \`${name}\` has a syntax error at ${placeOf(definition.problem.span)}`, usedAt);
    return definition;
  }

  private sharedScope(items: readonly Item[], parent?: Scope): Scope {
    let scope = this.shared.get(items);
    if (!scope) {
      this.shared.set(items, (scope = new Scope(this.surroundings, parent)));
      declareShared(items, constantContext(scope));
    }
    return scope;
  }
}
