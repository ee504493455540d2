// Builds every other side that keeps its part of a contract, as logic in front of the ports that it drives: the
// environment of the module under check, or a black box inside it. What cannot be built in is assumed, in `promises.ts`.
import type { PortBits, Term } from "../contract/model.js";
import { overlaps, portBitsOf, portLevelOf } from "../contract/port-bits.js";
import { namesAnyOf } from "../contract/shared-bits.js";
import type { Phase } from "../netlist/linker.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import type { Boundary } from "../events/boundary.js";
import { hasRoom, isUntouched, resultOf, whileAssumed } from "./black-boxes.js";
import { plannedBursts, rememberedRequests, type Dictated } from "./bursts.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { clockLevel, freeTicks } from "./clocks.js";
import type { Lifetime } from "./lifetime.js";
import type { Occurrences } from "../events/occurrences.js";
import { once } from "../util/once.js";
import type { Pairing } from "../events/pairing.js";
import type { Timeline } from "../events/timeline.js";
import { termsOf, type WindowEvents } from "../events/window-events.js";

interface Source extends PortBits {
  build(phase: Phase): Node;
}

export class Environment {
  /** The free choice behind each ready, valid or event condition that it drives. */
  readonly choices = new Map<Term, Node>();
  /** The valids, payloads and event conditions that keep their promises by construction. */
  readonly builtIn = new Set<Term>();
  /** The values of which the contract says nothing but that they are there. */
  readonly undescribed = new Set<Node>();
  /** Stand-ins for what a built-in memory or FIFO holds. The real one may never give some of their values. */
  readonly invented = new Set<Node>();
  /** The answers whose requests it keeps in a queue. */
  readonly remembered: Pairing[] = [];
  readonly ticks = new Map<PortBits, Node>();
  private readonly logic: Logic;
  private readonly sources: Source[] = [];
  private readonly unclaimed = new Map<Signal, Node>();
  private readonly dictated = new Map<ChannelEvents, Dictated>();

  /** Nothing is linked here: the linker asks for `valueOf` later. */
  constructor(
    readonly boundary: Boundary,
    private readonly note: (lifetime: Lifetime) => void,
  ) {
    this.logic = boundary.logic;
    if (boundary.isTop) this.runClocksAndResets();
    const sent = boundary.channels.filter((events) => !events.isOurs);
    for (const events of sent) this.planBursts(events);
    for (const events of boundary.channels) {
      if (events.isOurs) this.receive(events);
      else this.send(events);
    }
    for (const events of boundary.events) this.start(events);
    for (const events of sent)
      for (const payload of events.channel.data) this.supply(payload, events, events.extensionOf(payload));
    for (const window of boundary.windows) this.supply(window.window.port, undefined, window);
    for (const bits of boundary.contract.free) this.release(bits);
  }

  /** The whole port, of which only the wanted bits are built: one field of a struct may depend on another. */
  valueOf(wanted: PortBits, phase: Phase): Node {
    const { port } = wanted;
    const { module, above } = this.boundary.site;
    let value = this.unclaimed.get(port);
    if (!value) {
      const cause = `the contract of \`${module.name}\` does not say when \`${port.name}\` changes`;
      value = above
        ? leaf("opaque", port.type.width, {
            cause,
            span: port.span,
            remedy: "give the port a window, or call it `free`.",
          })
        : leaf("frozen", port.type.width, port.name);
      this.unclaimed.set(port, value);
      this.undescribed.add(value);
    }
    // The first source of a bit wins.
    const whole = this.sources.reduceRight(
      (rest, source) => (overlaps(source, wanted) ? this.logic.splice(rest, source.offset, source.build(phase)) : rest),
      value,
    );
    return above && whole !== value ? whileAssumed(this.boundary, whole.width, whole) : whole;
  }

  /** Lets the inputs that nothing describes change in any cycle. Call it before any of them is linked. */
  releaseRest(): void {
    for (const port of this.boundary.site.module.ports) this.release({ port, offset: 0, width: port.type.width });
  }

  /** Whether the other side is taken to hold its offers. Where names leave that open, the module gets the benefit of the doubt. */
  holds({ channel }: ChannelEvents): boolean {
    return channel.hold || (channel.origin.kind === "guess" && channel.readyLatency === undefined);
  }

  /** Only a written contract lets the other side cancel. */
  mayCancel({ channel }: ChannelEvents): boolean {
    return channel.cancel !== undefined && channel.origin.kind === "contract";
  }

  private runClocksAndResets(): void {
    const { logic } = this;
    const { contract, steps } = this.boundary;
    for (const [clock, tick] of freeTicks(logic, contract.clocks)) {
      this.ticks.set(clock, tick);
      this.sources.push({ ...clock, build: (phase) => clockLevel(steps, tick, phase) });
    }
    for (const reset of contract.resets) this.drive(reset, () => (reset.activeLow ? logic.not(RESETTING) : RESETTING));
    for (const bits of contract.inactive) this.drive(bits, () => logic.constant(bits.width, bits.activeLow ? -1 : 0));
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
      dictated.set(request, plan.request).set(events, plan.burst);
    }
    events.endsBurst = dictated.get(events)?.last;
  }

  private send(events: ChannelEvents): void {
    const { logic } = this;
    const { channel } = events;
    const isHeld = this.holds(events) && !this.mayCancel(events);
    // These look at the module's answer in the same cycle, which may depend on the offer.
    const isOpen = channel.readyLatency === 0 || channel.latency?.max === 0 || this.mayCancel(events);
    const isBuilt = this.choose(
      channel.valid,
      () => events.time,
      (wish) => {
        const fresh = isOpen ? wish : logic.or(logic.and(wish, this.mayOffer(events)), this.mustOffer(events));
        return isHeld ? logic.or(events.pending(), fresh) : fresh;
      },
    );
    if (isBuilt && !isOpen) this.builtIn.add(channel.valid);
  }

  private mayOffer(events: ChannelEvents): Node {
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
    return logic.all(events.isInvited, ...requested, ...holding.map((window) => logic.not(window.mayContinue())));
  }

  private mustOffer(events: ChannelEvents): Node {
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
    if (!events) this.undescribed.add(value);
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

  /** Gives a port its value while it is a payload on offer or inside its window, and junk otherwise. */
  private supply(port: Term, channel: ChannelEvents | undefined, window: WindowEvents | undefined): void {
    const { logic, boundary } = this;
    const bits = portBitsOf(port.node);
    const { from, to } = window?.window ?? {};
    const starters = channel ? [channel.channel.valid] : from?.offset === 0 ? termsOf(from.trigger) : [];
    const build = (): Node => {
      const { time } = (channel ?? window) as { time: Timeline };
      const seesEnd = !to || to.offset > 0 || !boundary.follows(termsOf(to.trigger), port);
      const continues = window ? (seesEnd ? window.continues() : window.mayContinue()) : LOW;
      // A port that helps to decide whether it is live is always meaningful.
      const isSelfTimed = boundary.isTop && boundary.follows(starters, port);
      const opens =
        window && (!channel || from?.trigger !== channel.channel || from.offset > 0)
          ? (): Node => window.starts()
          : (): Node => LOW;
      const starts = isSelfTimed ? HIGH : logic.or(channel?.isValid ?? LOW, opens());
      const isStalled = channel && this.holds(channel) && !this.mayCancel(channel) ? channel.pending() : LOW;
      // The same address gives the same word: what writes change is left out.
      const isLookUp = !boundary.isTop && from?.trigger.kind === "event" && from.trigger.reads !== undefined;
      const [fresh, poison] = [
        leaf(isLookUp ? "frozen" : "input", port.node.width, port.name),
        leaf("input", port.node.width, `${port.name} outside its lifetime`),
      ];
      const given = this.dictatedValue(port, channel) ?? (window && !boundary.isTop ? resultOf(window, fresh) : fresh);
      const untouched = window && !boundary.isTop ? isUntouched(window) : LOW;
      const initial = isLookUp ? fresh : leaf("frozen", port.node.width, port.name);
      if (boundary.contract.isBuiltIn) for (const node of [fresh, poison, initial]) this.invented.add(node);
      const value = boundary.steps.keptWhile(
        logic.any([this.isBetweenTicks(time), isStalled, continues]),
        logic.mux(starts, given, logic.mux(untouched, initial, poison)),
      );
      this.note({
        port,
        boundary,
        channel,
        window,
        live: logic.any([starts, continues, untouched]),
        poison,
        value,
        fresh,
      });
      return value;
    };
    if (bits && this.drive(bits, build) && !(channel && this.mayCancel(channel))) this.builtIn.add(port);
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
    const covers = (source: Source): boolean =>
      source.port === port && source.offset <= offset && source.offset + source.width >= offset + width;
    if (!this.boundary.isTheirs(bits) || this.sources.some(covers)) return false;
    const isOwn = !this.sources.some((source) => overlaps(source, bits));
    this.sources.push({ port, offset, width, build: once(build) });
    return isOwn;
  }
}
