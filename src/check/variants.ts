// Decides under which parameters each module is checked: its contract's, those that the repository
// instantiates, and otherwise its defaults.
import { expressionOf, listOf, type Sidecar } from "../contract/document.js";
import type { ContractProblem } from "../contract/model.js";
import type { Gap, Module } from "../netlist/module.js";
import { SourceFile, type Span } from "../source/source-file.js";
import type { Design } from "../verilog/elaborate/design.js";
import { guessParameters } from "../verilog/guess-parameters.js";
import type { Library } from "../verilog/library.js";
import { parameterProblem } from "../verilog/parameter-values.js";
import type { Definition } from "../verilog/syntax/ast.js";
import { instancesIn } from "../verilog/syntax/instances-in.js";
import { asGap } from "./internal-error.js";

export interface Variants {
  modules: Module[];
  /** Those of them that another module instantiates. */
  used?: Module[];
  guessed?: Record<string, string>;
  problems: ContractProblem[];
  failure?: Gap;
}

export class VariantPlanner {
  private readonly plans = new Map<Definition, Variants>();
  /** By the span of a module's name, which an elaborated module shares with its definition. */
  private readonly instantiated = new Map<Span, Set<Module>>();

  constructor(
    private readonly library: Library,
    private readonly design: Design,
    private readonly sidecars: ReadonlyMap<string, Sidecar>,
  ) {}

  /** Elaborates the module's users first, since they decide its parameters. */
  variantsOf(definition: Definition): Variants {
    let plan = this.plans.get(definition);
    if (plan) return plan;
    this.plans.set(definition, (plan = { modules: [], problems: [] }));
    const users = this.library
      .pathsUsing(definition.name)
      .flatMap((path) => this.library.parse(path).definitions)
      .filter((user) => isDesign(user) && instancesIn(user).some(({ module }) => module === definition.name))
      .map((user) => this.variantsOf(user));
    try {
      this.plan(
        definition,
        plan,
        users.flatMap(({ guessed, modules }) => (guessed ? modules : [])),
      );
    } catch (error) {
      plan.failure = asGap(error, definition.span);
    }
    return plan;
  }

  /** One hierarchy, whatever else uses its modules. */
  hierarchy(top: Definition, values: ReadonlyMap<string, SourceFile>): Map<Definition, Variants> {
    const plan: Variants = { modules: [], problems: [] };
    try {
      if (values.size === 0) this.plan(top, plan);
      else plan.modules.push(this.design.top(top, new Map([...(this.declared(top, plan).at(0) ?? []), ...values])));
    } catch (error) {
      plan.failure = asGap(error, top.span);
    }
    for (const module of plan.modules) this.collect(module);
    const plans = new Map([[top, plan]]);
    for (const [span, modules] of this.instantiated) {
      const definition = this.library.definitionAt(span);
      if (definition && definition !== top)
        plans.set(definition, { modules: [...modules], used: [...modules], problems: [], guessed: plan.guessed });
    }
    return plans;
  }

  private plan(definition: Definition, plan: Variants, guessedUsers: readonly Module[] = []): void {
    const declared = this.declared(definition, plan).map((values) => this.design.top(definition, values));
    const used = [...(this.instantiated.get(definition.span) ?? [])].filter((module) => module.objections.length === 0);
    plan.used = used;
    plan.modules = [...new Set([...declared, ...used])];
    if (plan.modules.length === 0) {
      const { module, guessed } = guessParameters(this.library, this.design, definition, guessedUsers);
      [plan.modules, plan.guessed] = [[module], guessed];
    }
    if (!plan.guessed) for (const module of plan.modules) if (module.objections.length === 0) this.collect(module);
  }

  private collect(parent: Module): void {
    for (const { module } of parent.instances) {
      const known = this.instantiated.get(module.span) ?? new Set();
      if (known.has(module)) continue;
      // What a parent could not work out tells nothing of how the child is used.
      if (!Object.values(module.parameters).includes("?")) this.instantiated.set(module.span, known.add(module));
      this.collect(module);
    }
  }

  private declared(definition: Definition, plan: Variants): Map<string, SourceFile>[] {
    const sidecar = this.sidecars.get(definition.name);
    if (!sidecar) return [];
    const { params } = sidecar.entry;
    return listOf(params).flatMap((set, position) => {
      const values = new Map<string, SourceFile>();
      for (const [name, value] of Object.entries(set)) {
        const span = sidecar.spanOf(Array.isArray(params) ? ["params", position, name] : ["params", name], "key");
        const text = new SourceFile(span.file.path, expressionOf(value));
        const problem = parameterProblem(definition, name, text);
        if (problem) plan.problems.push({ subject: name, span, ...problem });
        else values.set(name, text);
      }
      return values.size === Object.keys(set).length ? [values] : [];
    });
  }
}

/** A module without ports is a test bench. */
export function isDesign(definition: Definition): boolean {
  return definition.kind === "module" && !definition.problem && definition.ports.length > 0;
}

/** Tells the variants of a repository apart, and is the same for their counterparts in another version of it. */
export function keyOf({ name, parameters }: Module): string {
  return JSON.stringify([name, Object.entries(parameters).sort()]);
}
