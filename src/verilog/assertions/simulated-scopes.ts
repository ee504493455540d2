// The scopes of a module as a simulator sees them: all that was built, and beside it what synthesis leaves out.
import type { Signal } from "../../netlist/module.js";
import { declare } from "../elaborate/declarations.js";
import { constantContext } from "../elaborate/execution.js";
import { unfold, type EnteredBlock } from "../elaborate/generate.js";
import { limit } from "../elaborate/limits.js";
import { Scope } from "../elaborate/scope.js";
import { Storage } from "../elaborate/storage.js";
import { lazily } from "../elaborate/unmodelled.js";
import type { Definition, Item } from "../syntax/ast.js";
import type { Defaults } from "./properties.js";

export interface Placed {
  item: Item;
  scope: Scope;
  defaults: Defaults;
}

/** What elaboration made of a definition. */
export interface Built {
  scope: Scope;
  entered: readonly EnteredBlock[];
  storage: Storage;
}

/** Nothing that is done in these scopes changes the module that was built. */
export class SimulatedScopes {
  /** The items of the generate branches that the parameters take. */
  readonly items: Placed[] = [];
  /** Holds the variables that only a simulator has. */
  readonly storage = new Storage(new Set());
  private readonly defaults = new Map<Scope | undefined, Defaults>();
  private readonly builtNames: Set<string>;

  constructor(definition: Definition, { scope: built, entered, storage }: Built) {
    const variables = [...storage.signals, ...storage.memories];
    this.builtNames = new Set([...definition.ports, ...variables.map(({ name }) => name)]);
    const builtPaths = new Map<Scope | undefined, string>();
    const builtScopes = new Map(entered.map((each) => [pathOf(each, builtPaths), each.scope]));
    const top = new Scope({ ...built.surroundings, object: (): void => undefined }, built.parent, "");
    this.declare(definition.items, top, built);
    const paths = new Map<Scope | undefined, string>();
    let turns = 0;
    unfold(definition.items, top, {
      countTurn: (span) => limit("iterations of generate loops in one module", ++turns, span),
      enter: (each) => this.declare(each.block.items, each.scope, builtScopes.get(pathOf(each, paths))),
      visit: (item, scope) => this.items.push({ item, scope, defaults: this.defaults.get(scope)! }),
      skip: () => undefined,
      abandon: () => undefined,
    });
  }

  /** Whether only simulation code can give a signal its value. */
  isHelper(signal: Signal): boolean {
    return !signal.direction && signal.drivers.length === 0;
  }

  private declare(items: readonly Item[], scope: Scope, built: Scope | undefined): void {
    const outer = this.defaults.get(scope.parent);
    const properties = new Map(outer?.properties);
    const defaults: Defaults = { ...outer, properties };
    this.defaults.set(scope, defaults);
    const context = constantContext(scope);
    // A variable joins the netlist on its first use, so one that only assertions name must not be asked for there.
    const unused = new Set<string>();
    for (const item of items) {
      declare(item, context);
      if (item.kind === "property") properties.set(item.name, item.property);
      if (item.kind === "defaultDisable") defaults.disable = item.condition;
      if (item.kind === "defaultClocking") defaults.clocking = item.triggers;
      if (item.kind !== "variables") continue;
      for (const declarator of item.declarators) {
        const { name, span } = declarator;
        if (!this.builtNames.has(`${built?.prefix ?? ""}${name}`)) unused.add(name);
        scope.define(
          name,
          lazily(name, span, () => this.storage.variable([{ declaration: item, declarator }], scope, false)),
        );
      }
    }
    if (built) scope.adopt(built, unused);
  }
}

/** Tells a block by its place: the numbers in the names of blocks without a label depend on what is hidden. */
function pathOf({ block, scope, index }: EnteredBlock, paths: Map<Scope | undefined, string>): string {
  const { file, start } = block.span;
  const path = `${paths.get(scope.parent) ?? ""}/${file.path}:${start}:${block.label ?? ""}[${index ?? ""}]`;
  paths.set(scope, path);
  return path;
}
