// Builds every other side that keeps its part of a contract, as logic in front of the ports that it drives: the
// environment of the module under check, or a black box inside it. What cannot be built in is assumed, in `constraints.ts`.
import type { PortBits, Term } from "../contract/model.js";
import { overlaps, portBitsOf, portLevelOf } from "../contract/port-bits.js";
import { namesAnyOf } from "../contract/shared-bits.js";
import type { Statement } from "../assumptions/assumption.js";
import type { Ledger } from "../assumptions/ledger.js";
import { holdOf, mayCancel, pairedByName, readyBeforeValid } from "../assumptions/partners.js";
import { stableByContract, stableInput } from "../assumptions/stable-inputs.js";
import { pinsOf } from "../contract/port-names.js";
import { EventGraph, type Lifetime } from "../events/event-graph.js";
import type { Phase } from "../netlist/linker.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import type { Boundary } from "../events/boundary.js";
import { hasRoom, isUntouched, resultOf, whileAssumed } from "./black-boxes.js";
import { plannedBursts, rememberedRequests, type Dictated } from "./bursts.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { clockLevel, freeTicks } from "./clocks.js";
import type { Supply } from "./supply.js";
import type { Occurrences } from "../events/occurrences.js";
import { once } from "../util/once.js";
import type { Pairing } from "../events/pairing.js";
import type { Timeline } from "../events/timeline.js";
import { termsOf } from "../events/window-events.js";

interface Source extends PortBits {
  build(phase: Phase): Node;
}

export class Environment {
  /** The free choice behind each ready, valid or event condition that it drives. */
  readonly choices = new Map<Term, Node>();
  /** The valids, payloads and event conditions that keep the contract by construction. */
  readonly builtIn = new Set<Term>();
  /** The values of which the contract says nothing but that they are there, each with its port. */
  readonly undescribed = new Map<Node, Signal>();
  /** The values of the ports that may change in any cycle. */
  readonly released = new Set<Node>();
  /** By their poison. */
  readonly supplies = new Map<Node, Supply>();
  /** The free lengths of the bursts that it sends, which repeat, with the channel of their requests. */
  readonly burstLengths = new Map<Node, ChannelEvents>();
  /** Stand-ins for what a built-in memory or FIFO holds. The real one may never give some of their values. */
  readonly invented = new Set<Node>();
  /** The answers whose requests it keeps in a queue. */
  readonly remembered: Pairing[] = [];
  readonly ticks = new Map<PortBits, Node>();
  private readonly logic: Logic;
  private readonly sources: Source[] = [];
  private readonly unclaimed = new Map<Signal, Node>();
  private readonly dictated = new Map<ChannelEvents, Dictated>();

  /** Binds each port to its source, and links nothing: the linker asks for `valueOf` later. */
  constructor(
    readonly boundary: Boundary,
    readonly ledger: Ledger,
    /** What the inputs do that nothing describes. */
    sideInputs: "stable" | "free" = "stable",
  ) {
    this.logic = boundary.logic;
    if (boundary.isTop) this.runClocksAndResets();
    for (const events of boundary.channels) if (!events.isOurs) this.planBursts(events);
    for (const events of boundary.channels) {
      if (events.isOurs) this.receive(events);
      else this.send(events);
    }
    for (const events of boundary.events) this.start(events);
    for (const lifetime of new EventGraph([boundary]).lifetimes) if (!lifetime.isOurs) this.supply(lifetime);
    for (const bits of boundary.contract.free) this.release(bits);
    for (const port of boundary.site.module.ports) {
      if (sideInputs === "free") this.release({ port, offset: 0, width: port.type.width });
      this.bindRest(port);
    }
  }

  /** The whole port, of which only the wanted bits are built: one field of a struct may depend on another. */
  valueOf(wanted: PortBits, phase: Phase): Node {
    const value = this.unclaimed.get(wanted.port) as Node;
    // The first source of a bit wins.
    const whole = this.sources.reduceRight(
      (rest, source) => (overlaps(source, wanted) ? this.logic.splice(rest, source.offset, source.build(phase)) : rest),
      value,
    );
    return this.boundary.isTop || whole === value ? whole : whileAssumed(this.boundary, whole.width, whole);
  }

  /** `condition`, in the cycles in which the sender on a channel is bound to keep its valid and payload. */
  ifHeld({ channel }: ChannelEvents, condition: () => Node): Node {
    const hold = holdOf(channel);
    return hold === false ? LOW : hold === true ? condition() : this.ledger.under(hold, condition());
  }

  /** A condition that the other side keeps. With a statement, it does so by assumption. */
  kept(condition: Node, statement: Statement | undefined): Node {
    return statement ? this.logic.not(this.ledger.under(statement, this.logic.not(condition))) : condition;
  }

  /** What no source claims of a port: unknown at a black box, and stable at the module's own inputs. */
  private bindRest(port: Signal): void {
    const { logic, ledger, undescribed } = this;
    const { isTop, site } = this.boundary;
    const { width } = port.type;
    const cause = `the contract of \`${site.module.name}\` does not say when \`${port.name}\` changes`;
    const rest = isTop
      ? leaf("frozen", width, port.name)
      : leaf("opaque", width, { cause, span: port.span, remedy: "give the port a window, or call it `free`." });
    undescribed.set(rest, port);
    let value: Node = rest;
    for (const pin of isTop && port.direction !== "output" ? pinsOf([port]) : []) {
      if (pin.width === 0 || this.sources.some((source) => covers(source, pin))) continue;
      const side = ledger.unlessLifted(stableInput(pin), logic.slice(rest, pin.offset, pin.width));
      undescribed.set(side.standIn, port);
      value = logic.splice(value, pin.offset, side.value);
    }
    this.unclaimed.set(port, value);
  }

  private runClocksAndResets(): void {
    const { logic } = this;
    const { contract, steps } = this.boundary;
    for (const [clock, tick] of freeTicks(logic, contract.clocks)) {
      this.ticks.set(clock, tick);
      this.sources.push({ ...clock, build: (phase) => clockLevel(steps, tick, phase) });
    }
    for (const reset of contract.resets) this.drive(reset, () => (reset.activeLow ? logic.not(RESETTING) : RESETTING));
  }

  private planBursts(events: ChannelEvents): void {
    const { boundary, dictated } = this;
    const pairing = events.asResponse.at(0);
    const request = boundary.eventsOf(events.channel.burstOf);
    if (pairing) {
      const values = rememberedRequests(pairing);
      if (values.id ?? values.last) this.remembered.push(pairing);
      dictated.set(events, values);
    } else if (request?.channel.len && portBitsOf(request.channel.len.node)) {
      const plan = plannedBursts(request, request.channel.len, events);
      for (const length of plan.lengths) this.burstLengths.set(length, request);
      dictated.set(request, plan.request).set(events, plan.burst);
    }
    events.endsBurst = dictated.get(events)?.last;
  }

  private send(events: ChannelEvents): void {
    const { logic } = this;
    const { channel } = events;
    // These look at the module's ready or request in the same cycle, which may depend on the valid.
    const isOpen = channel.readyLatency === 0 || channel.latency?.max === 0 || mayCancel(channel);
    const isBuilt = this.choose(
      channel.valid,
      () => events.time,
      (wish) => {
        const fresh = isOpen ? wish : logic.or(logic.and(wish, this.maySend(events)), this.mustSend(events));
        return logic.or(this.isStalled(events), fresh);
      },
    );
    if (isBuilt && !isOpen) this.builtIn.add(channel.valid);
  }

  /** Its valid of the cycle before has had no handshake, and stands. */
  private isStalled(events: ChannelEvents): Node {
    return mayCancel(events.channel) ? LOW : this.ifHeld(events, events.pending);
  }

  private maySend(events: ChannelEvents): Node {
    const { logic, boundary } = this;
    const { latency, valid, data, origin } = events.channel;
    const requested = events.asResponse.map((pairing) => {
      const asks = termsOf(pairing.request.channel);
      const isAtOnce =
        !latency?.min &&
        origin.kind !== "guess" &&
        !this.remembered.includes(pairing) &&
        ![valid, ...data].some((port) => boundary.follows(asks, port));
      return isAtOnce ? pairing.hasRequest : pairing.hasWaited(Math.max(1, latency?.min ?? 0));
    });
    const holding = boundary.windows.filter(
      ({ window }) => window.from?.trigger === events.channel && window.from.offset === 0,
    );
    return logic.all(
      this.kept(events.isInvited, readyBeforeValid(events.channel)),
      this.kept(logic.all(...requested), pairedByName(events.channel)),
      ...holding.map((window) => logic.not(window.mayContinue())),
    );
  }

  private mustSend(events: ChannelEvents): Node {
    const most = events.channel.latency?.max;
    const pairings = events.asResponse;
    return most === undefined || pairings.length === 0
      ? LOW
      : this.logic.all(...pairings.map((pairing) => pairing.hasWaited(most)));
  }

  private receive(events: ChannelEvents): void {
    const { ready, capacity } = events.channel;
    if (ready)
      this.choose(
        ready,
        () => events.time,
        (wish) => (capacity === undefined || this.boundary.isTop ? wish : hasRoom(events, capacity)),
      );
  }

  private start(events: Occurrences): void {
    const { when } = events.event;
    const isBuilt =
      when &&
      this.choose(
        when,
        () => events.time,
        (wish) => this.logic.and(wish, this.logic.not(events.isResting())),
      );
    if (isBuilt) this.builtIn.add(when);
  }

  /** Lets a port change freely, or, if it is a part of a handshake, at each tick of that channel's clock. */
  private release(bits: PortBits): void {
    const value = leaf("input", bits.width, bits.port.name);
    const events = this.boundary.channels.find(({ channel: { valid, ready, cancel } }) =>
      [valid, ready, cancel].some((term) => term && namesAnyOf(term.node, bits)),
    );
    this.released.add(value);
    if (!events) this.undescribed.set(value, bits.port);
    this.drive(bits, () => (events ? this.boundary.steps.keptWhile(this.isBetweenTicks(events.time), value) : value));
  }

  /** Drives a condition that is one bit of a port, and tells whether it is. */
  private choose(term: Term, time: () => Timeline, decide: (wish: Node) => Node): boolean {
    const { logic } = this;
    const level = portLevelOf(term.node);
    const wish = leaf("input", 1, term.name);
    const build = (): Node => {
      const value = this.boundary.steps.keptWhile(this.isBetweenTicks(time()), decide(wish));
      return level?.activeLow ? logic.not(value) : value;
    };
    const isOwn = level !== undefined && this.drive(level, build);
    if (isOwn) this.choices.set(term, wish);
    return isOwn;
  }

  /** Gives a port its value during its lifetime, and a don't-care otherwise. */
  private supply(lifetime: Lifetime): void {
    const { logic, boundary } = this;
    const { port, channel, window } = lifetime;
    const { from, to } = window?.window ?? {};
    const { width } = port.node;
    // The same address gives the same word: what writes change is left out.
    const isLookUp = !boundary.isTop && from?.trigger.kind === "event" && from.trigger.reads !== undefined;
    const fresh = leaf(isLookUp ? "frozen" : "input", width, port.name);
    const poison = leaf("input", width, `${port.name} outside its lifetime`);
    const initial = isLookUp ? fresh : leaf("frozen", width, port.name);
    const starters = channel ? [channel.channel.valid] : from?.offset === 0 ? termsOf(from.trigger) : [];
    const built = once((): { value: Node; live: Node } => {
      const { time } = (channel ?? window) as { time: Timeline };
      const seesEnd = !to || to.offset > 0 || !boundary.follows(termsOf(to.trigger), port);
      const restarts = window && !from ? this.ledger.lift(stableByContract(port)) : LOW;
      const continues = window
        ? logic.and(logic.not(restarts), seesEnd ? window.continues() : window.mayContinue())
        : LOW;
      // A port that helps to decide whether it is live is always meaningful.
      const isSelfTimed = boundary.isTop && boundary.follows(starters, port);
      const opens = (): Node =>
        window && (!channel || from?.trigger !== channel.channel || from.offset > 0) ? window.starts() : LOW;
      const starts = isSelfTimed ? HIGH : logic.any([channel?.isValid ?? LOW, opens(), restarts]);
      const given = this.dictatedValue(port, channel) ?? (window && !boundary.isTop ? resultOf(window, fresh) : fresh);
      const untouched = window && !boundary.isTop ? isUntouched(window) : LOW;
      const value = boundary.steps.keptWhile(
        logic.any([this.isBetweenTicks(time), channel ? this.isStalled(channel) : LOW, continues]),
        logic.mux(starts, given, logic.mux(untouched, initial, poison)),
      );
      return { value, live: logic.any([starts, continues, untouched]) };
    });
    const bits = portBitsOf(port.node);
    if (!bits) return;
    const value = (): Node => built().value;
    if (this.drive(bits, value) && !(channel && mayCancel(channel.channel))) this.builtIn.add(port);
    if (boundary.contract.isBuiltIn) for (const node of [fresh, poison, initial]) this.invented.add(node);
    this.supplies.set(poison, { ...lifetime, poison, fresh, value, live: () => built().live });
  }

  private dictatedValue({ node }: Term, events: ChannelEvents | undefined): Node | undefined {
    const bits = portBitsOf(node);
    const role = (["id", "len", "last"] as const).find(
      (key) => bits && namesAnyOf(events?.channel[key]?.node ?? LOW, bits),
    );
    const value = events && role && this.dictated.get(events)?.[role]?.();
    return value && this.logic.resize(value, node.width);
  }

  private isBetweenTicks({ tick }: Timeline): Node {
    return this.boundary.steps.previous(this.logic.not(tick));
  }

  /** Tells whether the bits were its own to drive, and still unclaimed. */
  private drive(bits: PortBits, build: () => Node): boolean {
    const { port, offset, width } = bits;
    if (!this.boundary.isTheirs(bits) || this.sources.some((source) => covers(source, bits))) return false;
    const isOwn = !this.sources.some((source) => overlaps(source, bits));
    this.sources.push({ port, offset, width, build: once(build) });
    return isOwn;
  }
}

function covers(whole: PortBits, { port, offset, width }: PortBits): boolean {
  return whole.port === port && whole.offset <= offset && whole.offset + whole.width >= offset + width;
}
