// Elaborates one module under one set of parameters: first its names and structure, then its behaviour.
import { BIT } from "../../netlist/data-type.js";
import type { Flop, Gap, Module, Signal } from "../../netlist/module.js";
import type { SourceFile, Span } from "../../source/source-file.js";
import { once } from "../../util/once.js";
import { assertionsOf } from "../assertions/module-assertions.js";
import type * as ast from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import { Children, type BundleRole, type Catalogue, type Host } from "./children.js";
import { declare } from "./declarations.js";
import { constantContext, Execution, type Context } from "./execution.js";
import { evaluate } from "./expressions.js";
import { unfold, type EnteredBlock, type Unfolding } from "./generate.js";
import { otherDrivers, type Idle } from "./idle-code.js";
import { InterfacePorts, type Bindings } from "./interface-ports.js";
import { leftOutOf } from "./left-out.js";
import { limit } from "./limits.js";
import { Machines } from "./machines.js";
import { valueOf } from "./operand.js";
import { headerOf } from "./header.js";
import { describeParameter, parametersOf, type Overrides } from "./parameters.js";
import { commit, elaborateAlways, elaborateInitial, hasWeakStrength } from "./processes.js";
import { obscure, suspect } from "./recovery.js";
import { Scope, type Bundle, type Entity, type Variable } from "./scope.js";
import { execute, failedCheck, FAILURE_TASKS } from "./statements.js";
import { Storage, type Declared } from "./storage.js";
import { attempt, blockedBy, ifModelled, lazily, unsupported } from "./unmodelled.js";
import { unsetWidths } from "./unset-widths.js";
import { walk } from "./walk.js";

export interface Elaborated {
  module: Module;
  /** The module's own copies of the interfaces at its ports, from left to right. */
  bundles: Map<string, Bundle[]>;
  /** The objections that hold against the parent's parameters too. */
  failedChecks: Gap[];
}

export class ModuleBuilder implements Host {
  readonly storage: Storage;
  private readonly scope: Scope;
  private readonly children: Children;
  private readonly interfacePorts: InterfacePorts;
  private readonly objections: Gap[] = [];
  private readonly flops: Flop[] = [];
  private readonly plain: { item: ast.Item; scope: Scope }[] = [];
  private readonly idle: Idle[] = [];
  private readonly entered: EnteredBlock[] = [];
  private readonly initial: Execution;
  private readonly unsetWidths: Gap[];
  private turns = 0;
  /** Something that is not modelled, and that may drive signals without naming them. */
  private doubt?: Gap;

  constructor(
    readonly catalogue: Catalogue,
    private readonly definition: ast.Definition,
    private readonly overrides: Overrides,
    bindings: Bindings,
    flat: Set<string>,
  ) {
    this.storage = new Storage(flat);
    this.initial = new Execution("initial", this.storage);
    this.children = new Children(this);
    this.interfacePorts = new InterfacePorts(this, bindings);
    this.scope = this.scopeFor(definition, "");
    this.declare(definition.items, this.scope, overrides);
    this.unsetWidths = unsetWidths(definition, overrides, this.scope);
  }

  /** The same for any two builders that would build the same module. */
  key(): string {
    const values = parametersOf(this.definition).map((parameter) => describeParameter(parameter, this.scope, true));
    const unset = this.unsetWidths.map(({ span }) => span.start);
    return [...values, this.interfacePorts.key(), ...unset].join(",");
  }

  build(): Elaborated {
    const { catalogue, definition, storage, scope, entered } = this;
    this.unfold(definition.items, scope);
    for (const name of definition.ports) ifModelled(() => scope.member(name));
    const hidden = this.hiddenDeclarations();
    if (hidden) storage.report((this.doubt = hidden));
    else this.declareImplicitNets();
    // An instance of an interface adds its items while this runs.
    for (let done = 0; done < this.plain.length;) {
      const batch = this.plain.slice(done);
      done += batch.length;
      for (const { item, scope: at } of batch) if (item.kind === "variables") this.initialise(item, at);
      for (const { item, scope: at } of batch)
        attempt(
          () => this.elaborate(item, at),
          (gap) => this.abandon(item, at, gap),
        );
    }
    for (const gap of this.children.strayDefparams()) storage.report(gap);
    for (const [signal, values] of this.initial.results(definition.span)) signal.initial.push(...values);
    for (const signal of storage.signals) signal.suspect ??= this.doubt;
    storage.flattenRegisterArrays();

    const ports = definition.ports.flatMap((name) =>
      attempt(
        () => this.portSignals(name),
        (gap) => (storage.report(gap), []),
      ),
    );
    const given = parametersOf(definition).filter(({ declarator }) => this.overrides.has(declarator.name));
    const failedChecks = [...this.objections, ...this.children.failedChecks];
    const parameters = Object.fromEntries(
      given.map((parameter) => [parameter.declarator.name, describeParameter(parameter, scope, false)]),
    );
    const { bundles } = this.interfacePorts;
    const module: Module = {
      kind: "source",
      openPorts: [],
      name: definition.name,
      span: definition.span,
      parameters,
      parameterNames: definition.items.flatMap((item) => (item.kind === "parameter" ? item.declarator.name : [])),
      ports,
      signals: storage.signals,
      flops: this.flops,
      memories: storage.memories,
      arrays: storage.arrays,
      instances: this.children.instances,
      gaps: [...(definition.translated?.gaps ?? []), ...storage.gaps],
      machines: new Machines(definition, scope, this.plain),
      unwatchedOutputs: definition.translated?.unwatchedOutputs,
      objections: [...failedChecks, ...this.unsetWidths],
      otherDriverOf: otherDrivers(definition, this.idle, parameters, (name) => !!module.inheritedZeros?.includes(name)),
      assertions: once(() => {
        const simulated = catalogue.simulated(definition);
        return simulated ? assertionsOf(simulated, { scope, entered, storage }) : [];
      }),
      leftOut: () => leftOutOf(definition, entered),
      header: () => headerOf(definition, given, scope, bundles),
      evaluate: (text) => evaluateText(text, scope),
    };
    return { module, bundles, failedChecks };
  }

  bundle(definition: ast.Definition, overrides: Overrides, name: string, role: BundleRole): Bundle {
    const scope = this.scopeFor(definition, `${name}.`);
    const bundle: Bundle = { kind: "bundle", definition, scope, members: new Map() };
    this.declare(definition.items, scope, overrides, bundle);
    for (const item of definition.items)
      for (const { name: member } of item.kind === "variables" ? item.declarators : []) {
        const entity = ifModelled(() => scope.member(member));
        if (entity?.kind === "variable" && entity.signal) bundle.members.set(member, entity.signal);
      }
    if (role !== "bound port") this.unfold(definition.items, scope);
    else
      for (const item of definition.items) if (item.kind === "variables" && !item.net) this.plain.push({ item, scope });
    if (role !== "instance") this.refuseModportExpressions(definition, scope);
    return bundle;
  }

  continuously(scope: Scope, span: Span, work: (context: Context) => void): void {
    const run = new Execution("continuous", this.storage);
    work({ scope, run });
    commit(run, span, hasWeakStrength(span));
  }

  abandon(syntax: unknown, scope: Scope, gap: Gap): void {
    this.storage.report(gap);
    suspect(syntax, gap, scope);
    walk(syntax, (part) => {
      if (part.kind === "instance" && part.wildcard) this.doubt ??= gap;
    });
  }

  private refuseModportExpressions({ items }: ast.Definition, scope: Scope): void {
    for (const { name, value } of items.flatMap((item) => (item.kind === "modport" ? item.ports : []))) {
      if (!value || (value.kind === "name" && value.name === name)) continue;
      const refusal = unsupported("a modport expression", value.span);
      suspect([value, { kind: "name", name, span: value.span }], refusal.gap, scope);
      scope.define(name, () => {
        throw refusal;
      });
    }
  }

  private scopeFor(definition: ast.Definition, prefix: string): Scope {
    const surroundings = {
      packageScope: (name: string, span: Span): Scope => this.catalogue.packageScope(name, span),
      // A module may reach its own signals through its name.
      elsewhere: (name: string, span: Span): Entity | undefined =>
        this.catalogue.elsewhere(name, span) ??
        (name === this.definition.name ? { kind: "block", scope: this.scope } : undefined),
      object: (gap: Gap): void => void this.objections.push(gap),
    };
    return new Scope(surroundings, this.catalogue.unitScope(definition), prefix);
  }

  private unfold(items: readonly ast.Item[], scope: Scope): void {
    const into: Unfolding = {
      countTurn: (span) => limit("iterations of generate loops in one module", ++this.turns, span),
      enter: (entered) => {
        this.entered.push(entered);
        this.declare(entered.block.items, entered.scope);
      },
      visit: (item, at) => this.plain.push({ item, scope: at }),
      skip: (idle) => this.idle.push(idle),
      abandon: (item, at, gap) => this.abandon(item, at, gap),
    };
    unfold(items, scope, into);
  }

  private declare(items: readonly ast.Item[], scope: Scope, overrides?: Overrides, bundle?: Bundle): void {
    const context = constantContext(scope);
    const variables = new Map<string, Declared[]>();
    // An array with a continuous assignment is no memory; knowing that now saves a second elaboration.
    const assigned = new Set<string>();
    for (const item of items) {
      if (item.kind === "assign" && item.target.kind === "index" && item.target.base.kind === "name")
        assigned.add(item.target.base.name);
      declare(item, context, overrides);
      const hole = item.kind === "subroutine" && this.catalogue.missingInclude(this.definition, item.span);
      if (hole)
        scope.define(item.name, () => {
          throw blockedBy(hole);
        });
      if (item.kind === "instance" || item.kind === "defparam") this.children.declare(item, scope);
      if (item.kind === "modport" && bundle)
        scope.define(item.name, () => ({ kind: "modport", bundle, definition: item }));
      if (scope === this.scope && this.interfacePorts.declare(item, this.definition, scope)) continue;
      if (item.kind === "variables")
        for (const declarator of item.declarators)
          variables.set(declarator.name, [
            ...(variables.get(declarator.name) ?? []),
            { declaration: item, declarator },
          ]);
    }
    for (const [name, parts] of variables) {
      const variable = (): Variable => {
        const made = this.storage.variable(parts, scope, !bundle && !assigned.has(name));
        const direction = parts.map(({ declaration }) => declaration.direction ?? declaration.inherits).find(Boolean);
        if (made.signal && direction && scope === this.scope)
          made.signal.direction = direction === "ref" ? "inout" : direction;
        if (made.signal) made.signal.isMember = bundle !== undefined;
        return made;
      };
      scope.define(name, lazily<Entity>(name, parts[0].declarator.span, variable));
    }
  }

  /** An unknown macro or a missing include may declare and drive anything. */
  private hiddenDeclarations(): Gap | undefined {
    const macro = this.plain.find(({ item }) => item.kind === "unsupported")?.item;
    return macro?.kind === "unsupported"
      ? unsupported(macro.what, macro.span).gap
      : (this.definition.translated?.gaps.at(0) ?? this.catalogue.missingInclude(this.definition));
  }

  private declareImplicitNets(): void {
    const declareIn = (scope: Scope, expr: ast.Expr | undefined): void => {
      if (expr?.kind === "concat") for (const part of expr.parts) declareIn(scope, part);
      if (expr?.kind !== "name" || expr.scope) return;
      const isKnown = attempt(
        () => scope.find(expr.name) !== undefined || (scope.requireImports(), false),
        () => true,
      );
      if (isKnown) return;
      const net = this.storage.local(scope.prefix + expr.name, BIT, expr.span);
      if (net.signal) net.signal.isImplicit = true;
      scope.define(expr.name, () => net);
    };
    for (const { item, scope } of this.plain) {
      if (item.kind === "assign") declareIn(scope, item.target);
      if (item.kind === "instance") for (const port of item.ports) declareIn(scope, port.value);
    }
  }

  private initialise({ declarators, net, direction }: ast.Variables, scope: Scope): void {
    for (const { name, span, value } of declarators) {
      const supply: ast.Expr | undefined = net?.startsWith("supply")
        ? { kind: "fill", bit: net === "supply1" ? "1" : "0", span }
        : undefined;
      const source = value ?? supply;
      if (!source) continue;
      const assignment: ast.Assignment = {
        kind: "assign",
        target: { kind: "name", name, span },
        value: source,
        blocking: true,
        span,
      };
      if (net && direction !== "input") this.continuously(scope, span, (context) => execute(assignment, context));
      else execute(assignment, { scope, run: this.initial });
    }
  }

  private elaborate(item: ast.Item, scope: Scope): void {
    const hole =
      (item.kind === "process" || item.kind === "instance") &&
      this.catalogue.missingInclude(this.definition, item.span);
    if (hole) return this.elaborateIncomplete(item, scope, hole);
    switch (item.kind) {
      case "assign":
        return this.continuously(scope, item.span, (context) => execute(item, context));
      case "process":
        if (item.keyword === "initial") return elaborateInitial(item, { scope, run: this.initial });
        for (const flop of elaborateAlways(item, scope, this.storage)) this.flops.push(flop);
        return;
      case "instance":
        return this.children.connect(item, scope);
      case "call":
        if (item.callee.kind === "name" && FAILURE_TASKS.has(item.callee.name))
          this.objections.push(failedCheck(item.span));
        return;
      case "unsupported":
        throw unsupported(item.what, item.span);
      default:
    }
  }

  private elaborateIncomplete(item: ast.Process | ast.Instance, scope: Scope, hole: Gap): void {
    if (item.kind === "instance") throw blockedBy(hole);
    if (item.keyword === "initial") obscure(item.body, hole, { scope, run: this.initial });
    else this.continuously(scope, item.span, (context) => obscure(item.body, hole, context));
  }

  private portSignals(name: string): Signal[] {
    const entity = this.scope.resolve({ kind: "name", name, span: this.definition.span });
    return entity.kind === "variable" && entity.signal ? [entity.signal] : this.interfacePorts.signalsOf(name);
  }
}

function evaluateText(text: SourceFile, scope: Scope): ReturnType<Module["evaluate"]> {
  const expr = parseExpression(text);
  if (!("kind" in expr)) return expr;
  return attempt<ReturnType<Module["evaluate"]>>(
    () => {
      const run = new Execution("continuous");
      run.mayLookBack = true;
      const operand = evaluate(expr, { scope, run });
      return { node: valueOf(operand), type: operand.type };
    },
    (gap) => gap,
  );
}
