// A module linked flat with its children, between an environment that keeps its contract: the circuit that is proved.
import type { Assumption, Scope } from "../assumptions/assumption.js";
import { conditionsOnEnvironment, statementOf, written } from "../assumptions/conditions.js";
import { clearsStayOff } from "../assumptions/clears.js";
import { assumptionsHandedOn } from "../assumptions/demands.js";
import { inputAssertionsOf } from "../assumptions/input-assertions.js";
import { Ledger } from "../assumptions/ledger.js";
import { sharedClocks } from "../assumptions/shared-clocks.js";
import { softResetsStayReleased } from "../assumptions/soft-resets.js";
import { isLeftToUser } from "../assumptions/wrappers.js";
import { hasContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract, ContractProblem } from "../contract/model.js";
import { readsUnderWhen } from "../contract/plain-outputs.js";
import { constraintsOf, type Constraint } from "../environment/constraints.js";
import type { Environment } from "../environment/environment.js";
import { unsteeredBy } from "../environment/invented-values.js";
import type { Supply } from "../environment/supply.js";
import type { Boundary } from "../events/boundary.js";
import { EventGraph } from "../events/event-graph.js";
import { Timeline } from "../events/timeline.js";
import { WriteGuards } from "../events/write-guards.js";
import { sequentialCone } from "../netlist/cone.js";
import { Linker } from "../netlist/linker.js";
import { Logic } from "../netlist/logic.js";
import { isBlackBox, type Module } from "../netlist/module.js";
import { RESETTING, type Node } from "../netlist/node.js";
import { Site } from "../netlist/site.js";
import { once } from "../util/once.js";
import { Bindings } from "./bindings.js";
import { isCheckable, isSound, Neighbours } from "./neighbours.js";
import { Poison } from "./poison.js";
import { Schedule } from "./schedule.js";

/** What a check needs that looks only at ports: those of the module under check, or of an instance inside it. */
export interface PortScope extends Scope {
  logic: Logic;
  steps: Timeline;
  writeGuards: WriteGuards;
  book: ContractBook;
  neighbours: Neighbours;
  /** An instance has none. */
  schedules(): Schedule[];
}

export interface HarnessOptions {
  /** Another module instantiates it with these parameters. */
  hasUser?: boolean;
  /** The inputs that nothing describes change in any cycle. */
  hasFreeSideInputs?: boolean;
  /** In place of the linker that builds the whole circuit. */
  monitorOn?: (logic: Logic) => Linker;
}

export class Harness implements PortScope {
  readonly logic = new Logic(true);
  readonly steps = new Timeline(this.logic);
  readonly writeGuards = new WriteGuards(this.logic, this.steps);
  readonly ledger: Ledger;
  readonly linker: Linker;
  readonly neighbours: Neighbours;
  readonly top: Boundary;
  readonly graph: EventGraph;
  readonly environment: Environment;
  /** The top's, then those of the black boxes at any depth. */
  readonly environments: Environment[];
  /** Faults in the contracts of black boxes, which have no check of their own. */
  readonly problems: ContractProblem[];
  /** The other side's values outside their lifetimes. */
  readonly expired = new Poison(this.logic, (node) => this.whenExpired(node));
  /** Pipesignals while their when condition is false. */
  readonly invalid = new Poison(this.logic, (node) => (this.isConditional(node) ? this.whenDead(node) : undefined));
  private readonly bindings: Bindings;
  private readonly conditional = new WeakSet<Node>();

  constructor(
    readonly module: Module,
    readonly contract: Contract,
    readonly book: ContractBook,
    readonly options: HarnessOptions = {},
  ) {
    const { logic, steps } = this;
    const ledger = (this.ledger = new Ledger(logic, !options.monitorOn));
    const bindings = (this.bindings = new Bindings(ledger));
    this.linker =
      options.monitorOn?.(logic) ??
      new Linker(
        logic,
        bindings.outside,
        bindings.lend,
        (site, past) => (site.above ? this.neighbours.at(site) : this.top).timeAround(past).tick,
        (value, condition) => this.underWhen(value, condition()),
      );
    const site = new Site(module);
    this.neighbours = new Neighbours(book, this.linker, steps, ledger);
    this.top = this.neighbours.inside(site, contract);
    const children = this.neighbours.of(site);

    const mayChange =
      !!module.unwatchedOutputs && readsUnderWhen(module) && [this.top, ...children].every(holdsNothing);
    this.environment = bindings.surround(this.top, options.hasFreeSideInputs || mayChange ? "free" : "stable");
    for (const box of site.all())
      if (box.above && isBlackBox(box.module) && hasContract(box.module, book))
        bindings.surround(this.neighbours.at(box));
    for (const child of children) if (!isBlackBox(child.site.module) && isSound(child)) bindings.borrowFrom(child);
    this.environments = [...bindings.environments.values()];
    this.problems = children.flatMap((child) => (isBlackBox(child.site.module) ? child.contract.problems : []));

    this.graph = new EventGraph([
      this.top,
      ...children.filter((child) => isCheckable(child) && !this.isLeftToUser(child)),
    ]);
  }

  get hasUser(): boolean {
    return !!this.options.hasUser;
  }

  /** An instance at any depth, as it would be checked alone, and with the drivers that it has here. */
  scopeAt(site: Site): PortScope {
    const { logic, steps, writeGuards, ledger, book, neighbours } = this;
    const graph = new EventGraph([neighbours.inside(site), ...neighbours.of(site).filter(isCheckable)]);
    return { logic, steps, writeGuards, ledger, book, neighbours, graph, hasUser: true, schedules: () => [] };
  }

  /** One for each event of the top module. */
  readonly schedules = once((): Schedule[] => this.top.events.map((events) => new Schedule(this, events)));

  private readonly ofEnvironments = once((): Constraint[] => this.environments.flatMap(constraintsOf));

  /** What the protocols demand of the other sides beyond what their logic keeps. */
  readonly constraints = once((): Node[] => [
    ...conditionsOnEnvironment(this.top).flatMap((condition) =>
      statementOf(condition) ? [] : this.top.linked(condition),
    ),
    ...this.ofEnvironments().flatMap(({ holds, cap }) => (cap ? [] : holds)),
    ...this.environments.flatMap((box) => unsteeredBy(this.graph.boundaries, box)),
  ]);

  /** Those that limit the requests that may wait. */
  readonly caps = once((): Constraint[] => this.ofEnvironments().filter(({ cap }) => cap));

  /** Those that every check gets, beside the ones that are built into the logic. */
  readonly assumptions = once((): Assumption[] => {
    const { top, module, contract } = this;
    return [
      ...conditionsOnEnvironment(top).flatMap((condition) => {
        const statement = statementOf(condition);
        return statement ? { ...statement, holds: top.linked(condition) } : [];
      }),
      ...inputAssertionsOf(module, contract).map((term) => ({
        ...written("assertion", term),
        holds: top.linked(term),
      })),
      ...assumptionsHandedOn(top, this.book, (site) => this.neighbours.at(site)),
      ...clearsStayOff(
        top,
        this.graph.channels.filter(({ isOurs }) => isOurs),
        [...this.environment.ticks.values()],
      ),
      ...softResetsStayReleased(top),
      ...sharedClocks(top),
    ];
  });

  /** All that a legal run keeps in each cycle. */
  legality(): Node[] {
    return [...[...this.assumptions(), ...this.caps()].flatMap(({ holds }) => holds ?? []), ...this.constraints()];
  }

  supplyOf(node: Node): Supply | undefined {
    return this.bindings.supplyOf(node);
  }

  /** The other side's values that can ever reach some nodes, nearest first. */
  suppliesBehind(roots: readonly Node[]): Supply[] {
    const byChoice = new Map(
      this.environments.flatMap(({ supplies }) => [...supplies.values()]).map((supply) => [supply.fresh, supply]),
    );
    return [...new Set([...sequentialCone(roots)].flatMap((node) => this.supplyOf(node) ?? byChoice.get(node) ?? []))];
  }

  /** For a node that is poison at some times, those times. */
  whenExpired(node: Node): Node | undefined {
    return this.supplyOf(node) && this.whenDead(node);
  }

  /** Whether a node is a pipesignal that is read after its stage under a when condition. */
  isConditional(node: Node): boolean {
    return this.conditional.has(node);
  }

  private underWhen(value: Node, condition: Node): Node {
    const lent = this.logic.lend(value, condition);
    if (lent !== value) this.conditional.add(lent);
    return lent;
  }

  private whenDead(node: Node): Node {
    const { logic } = this;
    return logic.not(node.op === "lend" ? logic.or(RESETTING, node.args[1]) : RESETTING);
  }

  private isLeftToUser(child: Boundary): boolean {
    const isWrapper = this.hasUser && !this.contract.isWritten && this.book.own.modules.has(child.site.module.name);
    return isWrapper && isLeftToUser(this.ledger.exemptions, child, this.environment.undescribed);
  }
}

/** No value has to stay as it is, so it can do no harm that the inputs which nothing describes change. */
function holdsNothing({ contract }: Boundary): boolean {
  return !contract.isWritten && contract.windows.length === 0 && contract.channels.every(({ ready }) => !ready);
}
