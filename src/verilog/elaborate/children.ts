// The instances of a module under construction: modules, interfaces and gates, alone or in arrays.
import type { Gap, Instance } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";
import type * as ast from "../syntax/ast.js";
import { definitionFor, type BlackBox } from "./black-boxes.js";
import { bufferOf, connectBuffer } from "./buffers.js";
import { Defparams, type Defparam } from "./defparams.js";
import { constantContext, type Context } from "./execution.js";
import {
  connectBundle,
  connectGate,
  connectionsOf,
  connectPort,
  driveFromPort,
  valueForPort,
  type Lane,
} from "./instances.js";
import { bundlesOf, interfacePortsOf, shaped, type Bindings } from "./interface-ports.js";
import type { Elaborated } from "./module-builder.js";
import { overridesOf, type Overrides } from "./parameters.js";
import { refer } from "./references.js";
import type { Bundle, Entity, Scope } from "./scope.js";
import { attempt, lazily, unsupported } from "./unmodelled.js";

/** The rest of the design. */
export interface Catalogue {
  /** Throws if there is no usable one. */
  definition(name: string, usedAt: Span): ast.Definition;
  /** Set for a module that has a contract in place of a source. */
  blackBox(name: string, usedAt: Span): BlackBox | undefined;
  simulated(definition: ast.Definition): ast.Definition | undefined;
  hasSource(name: string): boolean;
  isInterface(name: string, usedAt: Span): boolean;
  elaborate(definition: ast.Definition, overrides: Overrides, bindings: Bindings, usedAt: Span): Elaborated;
  packageScope(name: string, usedAt: Span): Scope;
  unitScope(definition: ast.Definition): Scope;
  /** What another file declares outside its definitions. */
  elsewhere(name: string, usedAt: Span): Entity | undefined;
  /** An include that was not found, inside the definition or one part of it. */
  missingInclude(definition: ast.Definition, within?: Span): Gap | undefined;
}

/** A bound port is a copy of the parent's interface, with its variables and none of its logic. */
export type BundleRole = "instance" | "bound port" | "unbound port";

/** The module that holds the instances. */
export interface Host {
  catalogue: Catalogue;
  bundle(definition: ast.Definition, overrides: Overrides, name: string, role: BundleRole): Bundle;
  continuously(scope: Scope, span: Span, work: (context: Context) => void): void;
  abandon(syntax: unknown, scope: Scope, gap: Gap): void;
}

type Connect = (lane: Lane) => void;

export class Children {
  readonly instances: Instance[] = [];
  /** The first of each child. */
  readonly failedChecks: Gap[] = [];
  private readonly made = new Map<Scope, Map<ast.Instance, () => { entity: Entity; lanes: Connect[] }>>();
  private readonly defparams = new Defparams();

  constructor(private readonly host: Host) {}

  declare(item: ast.Instance | Defparam, scope: Scope): void {
    if (item.kind === "defparam") return this.defparams.add(item, scope);
    const make = lazily(item.name, item.span, () => {
      const lanes: Connect[] = [];
      const entity = shaped(scope.prefix + item.name, item.array, constantContext(scope), (name) => {
        const [element, connect] = this.create(item, name, scope);
        lanes.unshift(connect);
        return element;
      });
      return { entity, lanes };
    });
    if (!this.made.has(scope)) this.made.set(scope, new Map());
    this.made.get(scope)?.set(item, make);
    // Old code may give an instance the name of a signal.
    if (item.name && !scope.defines(item.name)) scope.define(item.name, () => make().entity);
  }

  connect(item: ast.Instance, scope: Scope): void {
    const lanes = this.made.get(scope)?.get(item)?.().lanes ?? [];
    lanes.forEach((connect, position) => connect({ position, count: lanes.length }));
  }

  strayDefparams(): Gap[] {
    return this.defparams.stray();
  }

  private create(item: ast.Instance, name: string, scope: Scope): [Entity, Connect] {
    const { host } = this;
    if (item.gate)
      return [
        { kind: "block", scope },
        (lane): void => host.continuously(scope, item.span, (at) => connectGate(item, lane, at)),
      ];
    const context = constantContext(scope);
    this.defparams.claim(item, scope);
    const box = host.catalogue.blackBox(item.module, item.span);
    const buffer = box || host.catalogue.hasSource(item.module) ? undefined : bufferOf(item);
    if (buffer)
      return [
        { kind: "block", scope },
        (lane): void => host.continuously(scope, item.span, (at) => connectBuffer(item, buffer, lane, at)),
      ];
    const defparams = (): ast.Connection[] => this.defparams.of(item, scope).map(({ connection }) => connection);
    const definition = box
      ? definitionFor(box, item, defparams(), context)
      : host.catalogue.definition(item.module, item.span);
    const overrides = overridesOf(definition, item.parameters, context);
    for (const { connection, scope: written } of this.defparams.of(item, scope))
      for (const [parameter, value] of overridesOf(definition, [connection], constantContext(written)))
        overrides.set(parameter, value);
    const eachPort = (connect: (port: string, expr: ast.Expr, context: Context) => void): void => {
      for (const [port, expr] of connectionsOf(item, definition.ports, context))
        attempt(
          () => host.continuously(scope, expr.span, (at) => connect(port, expr, at)),
          (gap) => host.abandon(expr, scope, gap),
        );
    };
    if (definition.kind === "interface") {
      const bundle = host.bundle(definition, overrides, name, "instance");
      return [bundle, (lane): void => eachPort((port, expr, at) => connectInterfacePort(bundle, port, expr, lane, at))];
    }

    const bindings = new Map<string, Bundle[]>();
    const interfaces = interfacePortsOf(definition, host.catalogue);
    for (const [port, expr] of interfaces.length ? connectionsOf(item, definition.ports, context) : [])
      if (interfaces.includes(port)) bindings.set(port, bundlesOf(refer(expr, context), expr.span));
    if (bindings.size > 0 && item.array.length > 0)
      throw unsupported("an array of instances with interface ports", item.span);
    const { module, bundles, failedChecks } = host.catalogue.elaborate(definition, overrides, bindings, item.span);
    if (box) {
      module.kind = "black box";
      module.openPorts = item.ports.flatMap((port) => (port.value ? [] : (port.name ?? [])));
    }
    const connected = connectionsOf(item, definition.ports, context);
    const ignored = new Set(
      module.ports.filter((port) => definition.ports.includes(port.name) && !connected.has(port.name)),
    );
    const instance: Instance = { name, span: item.span, module, inputs: new Map(), ignored };
    this.instances.push(instance);
    this.failedChecks.push(...failedChecks.slice(0, 1));
    const connect: Connect = (lane) =>
      eachPort((port, expr, at) => {
        const outside = bindings.get(port);
        const signal = module.ports.find((candidate) => candidate.name === port);
        if (signal) connectPort(instance, signal, expr, lane, at);
        else if (outside && bundles.get(port)?.length === outside.length)
          bundles.get(port)?.forEach((inside, index) => connectBundle(instance, inside, outside[index], expr.span));
        else throw unsupported(`port \`${port}\` of \`${module.name}\``, expr.span);
      });
    return [{ kind: "instance", instance }, connect];
  }
}

function connectInterfacePort(bundle: Bundle, port: string, expr: ast.Expr, lane: Lane, context: Context): void {
  const signal = bundle.members.get(port);
  if (!signal) throw unsupported(`port \`${port}\` of \`${bundle.definition.name}\``, expr.span);
  const isOutput = bundle.definition.items.some(
    (item) =>
      item.kind === "variables" &&
      (item.direction ?? item.inherits) === "output" &&
      item.declarators.some(({ name }) => name === port),
  );
  if (isOutput) driveFromPort(signal.node, signal.type, expr, lane, context);
  else signal.drivers.push({ offset: 0, value: valueForPort(expr, signal.type, lane, context), span: expr.span });
}
