// An interface port is modelled as one port for each variable of the interface.
import { arrayOf, BIT, indicesOf } from "../../netlist/data-type.js";
import { stretchesOf } from "../../netlist/drivers.js";
import type { Signal } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";
import type * as ast from "../syntax/ast.js";
import type { BundleRole, Catalogue, Host } from "./children.js";
import type { Override } from "./declarations.js";
import { constantContext, type Context } from "./execution.js";
import { limit } from "./limits.js";
import { describeParameter, parametersOf } from "./parameters.js";
import type { Referent } from "./references.js";
import type { Bundle, Entity, Scope } from "./scope.js";
import { boundsOf } from "./types.js";
import { lazily, Unmodelled } from "./unmodelled.js";

/** The interfaces that a parent connects to each port, from left to right. */
export type Bindings = ReadonlyMap<string, Bundle[]>;

/** Under this key, a binding gives an unconnected port only its parameters, the same for each element. */
export function modelKey(port: string): string {
  return `like ${port}`;
}

export class InterfacePorts {
  readonly bundles = new Map<string, Bundle[]>();
  private readonly modports = new Map<string, string | undefined>();

  constructor(
    private readonly host: Host,
    private readonly bindings: Bindings,
  ) {}

  key(): string {
    const keyOf = ({ definition, scope }: Bundle): string =>
      `${definition.name}(${parametersOf(definition)
        .map((parameter) => describeParameter(parameter, scope, true))
        .join()})`;
    return [...this.bindings]
      .map(([port, bundles]) => `${port}=${bundles.map(keyOf).join()}`)
      .sort()
      .join();
  }

  /** Tells whether the item is an interface port. */
  declare(item: ast.Item, definition: ast.Definition, scope: Scope): boolean {
    const ports = asInterfacePorts(item, definition, this.host.catalogue);
    for (const { interfaceName, modport, declarator } of ports) {
      const { name, span, unpacked } = declarator;
      this.modports.set(name, modport);
      const create = (): Entity => {
        const own: Bundle[] = [];
        this.bundles.set(name, own);
        return shaped(name, unpacked, constantContext(scope), (element) => {
          const model = this.bindings.get(modelKey(name))?.[0];
          own.push(
            model
              ? this.like(model, element, "unbound port")
              : this.copyOf(this.bindings.get(name)?.[own.length], interfaceName, element, span),
          );
          return own[own.length - 1];
        });
      };
      scope.define(name, lazily(name, span, create));
    }
    return ports.length > 0;
  }

  /** Call when the module is complete: a member is an output as far as the module drives it. */
  signalsOf(port: string): Signal[] {
    return (this.bundles.get(port) ?? []).flatMap(({ members, scope }) => {
      const name = this.modports.get(port);
      const modport = name === undefined ? undefined : scope.member(name);
      const listed = modport?.kind === "modport" ? modport.definition.ports : undefined;
      return [...members].flatMap(([member, signal]) => {
        const declared = listed?.find((candidate) => candidate.name === member)?.direction;
        const isWhole = stretchesOf(signal.drivers, signal.type.width).every((stretch) => stretch.drivers.length > 0);
        signal.direction =
          isWhole || declared === "output"
            ? "output"
            : signal.drivers.length || (signal.suspect && !declared)
              ? "inout"
              : "input";
        signal.isInterfacePort = true;
        // A bus is known by the span of one of its signals, so two ports of one interface must not share theirs.
        signal.span = { ...signal.span };
        return [signal];
      });
    });
  }

  private copyOf(bound: Bundle | undefined, interfaceName: string | undefined, name: string, span: Span): Bundle {
    if (!bound) {
      if (interfaceName === undefined)
        throw new Unmodelled(`port \`${name}\` does not say which interface it takes`, span);
      return this.host.bundle(this.host.catalogue.definition(interfaceName, span), new Map(), name, "unbound port");
    }
    return this.like(bound, name, "bound port");
  }

  private like(bound: Bundle, name: string, role: BundleRole): Bundle {
    const overrides = parametersOf(bound.definition).map(({ declarator }): [string, Override] => [
      declarator.name,
      (): Entity => bound.scope.member(declarator.name) as Entity,
    ]);
    return this.host.bundle(bound.definition, new Map(overrides), name, role);
  }
}

export function interfacePortsOf(definition: ast.Definition, catalogue: Catalogue): string[] {
  return definition.items
    .flatMap((item) => asInterfacePorts(item, definition, catalogue))
    .map((port) => port.declarator.name);
}

/** Each port that names its interface, with that name. */
export function interfacesAtPorts(definition: ast.Definition, catalogue: Catalogue): [string, string][] {
  return definition.items
    .flatMap((item) => asInterfacePorts(item, definition, catalogue))
    .flatMap(({ declarator, interfaceName }): [string, string][] =>
      interfaceName ? [[declarator.name, interfaceName]] : [],
    );
}

function asInterfacePorts(item: ast.Item, { ports }: ast.Definition, catalogue: Catalogue): ast.InterfacePort[] {
  if (item.kind === "interfacePort") return [item];
  if (item.kind !== "variables" || item.type.kind !== "named" || item.type.name.kind !== "name") return [];
  const { name, scope } = item.type.name;
  if (scope || !ports.includes(item.declarators[0].name) || !catalogue.isInterface(name, item.span)) return [];
  return item.declarators.map((declarator) => ({
    kind: "interfacePort",
    interfaceName: name,
    declarator,
    span: item.span,
  }));
}

/** One entity, or nested lists of them, made from left to right. */
export function shaped(
  name: string,
  dimensions: readonly ast.Dimension[],
  context: Context,
  create: (name: string) => Entity,
): Entity {
  if (dimensions.length === 0) return create(name);
  const array = arrayOf(BIT, ...boundsOf(dimensions[0], context), false);
  limit("instances in an array", array.width, dimensions[0].left.span);
  const elements = indicesOf(array).map((index): [number, Entity] => [
    index,
    shaped(`${name}[${index}]`, dimensions.slice(1), context, create),
  ]);
  return { kind: "list", elements: new Map(elements) };
}

export function bundlesOf(referent: Referent, span: Span): Bundle[] {
  if (referent.kind === "bundle") return [referent];
  if (referent.kind === "modport") return [referent.bundle];
  if (referent.kind === "list") return [...referent.elements.values()].flatMap((element) => bundlesOf(element, span));
  throw new Unmodelled("an interface port is connected to something that is no interface", span);
}
