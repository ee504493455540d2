// A module between its environment and its children: the events of their contracts, the lifetimes of the values
// that it is given, and the loans of its registers.
import { bindContract, hasContract, isEmpty } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Channel, Contract, ContractProblem } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import { readsUnderWhen } from "../contract/plain-outputs.js";
import { sequentialCone } from "../netlist/cone.js";
import { Linker } from "../netlist/linker.js";
import { Logic } from "../netlist/logic.js";
import { isBlackBox, type Module } from "../netlist/module.js";
import { RESETTING, type Node } from "../netlist/node.js";
import { Site } from "../netlist/site.js";
import { busErrors, pacedSenders, unsteeredBy } from "./assumptions.js";
import { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { Environment } from "../environment/environment.js";
import { lender } from "../environment/lending.js";
import type { Lifetime } from "../environment/lifetime.js";
import { WriteGuards } from "../events/write-guards.js";
import { once } from "../util/once.js";
import { Poison } from "./poison.js";
import { constraintsOf } from "../environment/constraints.js";
import { Schedule } from "./schedule.js";
import { softResetsStayReleased } from "./soft-resets.js";
import { Timeline } from "../events/timeline.js";
import { termsOf } from "../events/window-events.js";

export class Harness {
  readonly logic = new Logic(true);
  readonly steps = new Timeline(this.logic);
  readonly writeGuards = new WriteGuards(this.logic, this.steps);
  readonly linker: Linker;
  readonly top: Boundary;
  readonly environment: Environment;
  /** The top, then each child whose ports have a contract, written or recognised, also behind wrappers. */
  readonly boundaries: Boundary[];
  /** Those too at which the module has no duty. */
  protected readonly allBoundaries: Boundary[];
  /** The top's, then those of the black boxes at any depth. */
  readonly environments: Environment[] = [];
  /** Faults in the contracts of black boxes, which have no check of their own. */
  readonly problems: ContractProblem[] = [];
  /** By their poison. Each is noted when its port is first linked. */
  readonly lifetimes = new Map<Node, Lifetime>();
  /** The other side's values outside their lifetimes. */
  readonly expired = new Poison(this.logic, (node) => this.whenExpired(node));
  /** The pipesignals that are read after their stage under a when condition. Each is noted when it is first linked. */
  readonly conditional = new Set<Node>();
  /** Those pipesignals while their condition is false. */
  readonly invalid = new Poison(this.logic, (node) => (this.conditional.has(node) ? this.whenDead(node) : undefined));

  constructor(
    readonly module: Module,
    readonly contract: Contract,
    readonly book: ContractBook,
    /** Another module instantiates it with these parameters. */
    readonly hasUser = false,
    /** In place of the linker that builds the whole circuit. */
    linkerOn?: (logic: Logic) => Linker,
  ) {
    const note = (lifetime: Lifetime): void => void this.lifetimes.set(lifetime.poison, lifetime);
    const environments = new Map<Site, Environment>();
    const lenders = new Map<Site, ReturnType<typeof lender>>();
    this.linker =
      linkerOn?.(this.logic) ??
      new Linker(
        this.logic,
        (port, phase, site, wanted) => (environments.get(site) as Environment).valueOf({ port, ...wanted }, phase),
        (child, port, offset, value) => lenders.get(child)?.(port, offset, value) ?? value,
        (at, past) => (this.boundaries.find(({ site }) => site === at)?.timeAround(past) ?? this.steps).tick,
        (value, condition) => {
          const lent = this.logic.lend(value, condition());
          if (lent !== value) this.conditional.add(lent);
          return lent;
        },
      );
    const site = new Site(module);
    this.top = new Boundary(site, contract, this.linker, this.steps);
    this.environment = new Environment(this.top, note);
    environments.set(site, this.environment);
    this.boundaries = [this.top];
    this.allBoundaries = [this.top];
    for (const child of site.all()) {
      const isBox = isBlackBox(child.module);
      const instance = child.above?.instance;
      const isNear = child.above?.site === site || this.isOnlyWrapped(child);
      if (!instance || (!isNear && !isBox) || !hasContract(child.module, book)) continue;
      const name = child.above?.site.qualify(instance.name) ?? instance.name;
      const promised = bindContract(child.module, book, { instance: { ...instance, name } });
      const boundary = new Boundary(child, promised, this.linker, this.steps);
      this.allBoundaries.push(boundary);
      const isSound = promised.problems.every(({ isLocal }) => isLocal);
      if (isBox) environments.set(child, new Environment(boundary, note));
      else if (isSound) lenders.set(child, lender(boundary, note));
      if (!isNear) continue;
      if (isBox) this.problems.push(...promised.problems);
      if (!isEmpty(promised) && isSound) this.boundaries.push(boundary);
    }
    this.environments.push(...environments.values());
    this.boundaries = this.boundaries.filter((boundary) => !this.isLeftToUser(boundary));
    if (module.unwatchedOutputs && readsUnderWhen(module) && this.boundaries.every(holdsNothing))
      this.environment.releaseRest();
  }

  /** Whether a site has a contract of the repository's own, and no module between it and the top has one. */
  private isOnlyWrapped(site: Site): boolean {
    const hasOwn = ({ module }: Site): boolean => this.book.own.modules.has(module.name);
    if (!hasOwn(site)) return false;
    for (let outer = site.above?.site; outer?.above; outer = outer.above.site) if (hasOwn(outer)) return false;
    return true;
  }

  /** A wrapper with no contract cannot keep duties that hang on inputs of which nothing is known: its user must. */
  private isLeftToUser({ site, contract, linked }: Boundary): boolean {
    if (!this.hasUser || this.contract.isWritten || !this.book.own.modules.has(site.module.name)) return false;
    const controls = [...contract.events, ...contract.channels].flatMap(termsOf).filter((term) => term !== undefined);
    return [...sequentialCone(controls.map(linked))].some((node) => this.environment.undescribed.has(node));
  }

  /** The channels on which the module sends: its own outgoing ones, and its children's incoming ones. */
  get sent(): ChannelEvents[] {
    return this.boundaries.flatMap(({ channels }) => channels.filter(({ isOurs }) => isOurs));
  }

  get outgoing(): ChannelEvents[] {
    return this.top.channels.filter(({ isOurs }) => isOurs);
  }

  get incoming(): ChannelEvents[] {
    return this.top.channels.filter(({ isOurs }) => !isOurs);
  }

  /** One for each event of the top module. */
  readonly schedules = once((): Schedule[] => this.top.events.map((events) => new Schedule(this, events)));

  /** What the other sides promise beyond what their logic keeps. */
  readonly constraints = once((): Node[] => [
    ...this.environments.flatMap(constraintsOf).map(({ holds }) => holds),
    ...softResetsStayReleased(this.top),
    ...this.environments.flatMap((box) => unsteeredBy(this, box)),
  ]);

  /** A bus's assumption about ports that are all the module's own would be a duty, and is left out. */
  readonly assumptions = once((): Node[] => {
    const { top, contract } = this;
    const isAboutThem = ({ node }: Contract["assumptions"][number]): boolean =>
      portBitsIn(node).some((bits) => top.isTheirs(bits));
    return contract.assumptions.filter((term) => contract.isWritten || isAboutThem(term)).map(top.linked);
  });

  private readonly paced = once(() => pacedSenders(this));

  /** What is assumed while an offer must be held. */
  whileHolding({ origin }: Channel): Node[] {
    const errors = origin.kind === "guess" ? busErrors(this) : [];
    return [...this.paced(), ...errors.map((error) => this.logic.not(error))];
  }

  /** Nothing happens behind the inputs that nothing describes, and each of them has a value that is surely legal. */
  readonly idle = once((): Node[] => {
    const { logic, linker, top } = this;
    return this.contract.idle.map(({ port, offset, width, activeLow }) =>
      logic.eq(linker.link(top.site, port.node, offset, width), logic.constant(width, activeLow ? -1 : 0)),
    );
  });

  /** For a node that is poison at some times, those times. */
  whenExpired(node: Node): Node | undefined {
    return this.lifetimes.has(node) ? this.whenDead(node) : undefined;
  }

  private whenDead(node: Node): Node {
    const { logic } = this;
    return logic.not(node.op === "lend" ? logic.or(RESETTING, node.args[1]) : RESETTING);
  }
}

/** No value has to stay as it is, so it can do no harm that the inputs which nothing describes change. */
function holdsNothing({ contract }: Boundary): boolean {
  return !contract.isWritten && contract.windows.length === 0 && contract.channels.every(({ ready }) => !ready);
}
