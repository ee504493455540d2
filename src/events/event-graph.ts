// The event graph of a module among its neighbours (Anvil, section 5): events, the delays between them, the lifetimes
// of values, and the loans of the registers behind those that the module drives.
import type { Moment as ContractMoment, Origin, Term, Trigger } from "../contract/model.js";
import { HIGH } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "./boundary.js";
import type { ChannelEvents } from "./channel-events.js";
import type { Occurrences } from "./occurrences.js";
import type { Pairing } from "./pairing.js";
import type { WindowEvents } from "./window-events.js";

/** A channel that cannot stall has a `handshake` alone. */
export type Event = { boundary: Boundary; occurs(): Node } & (
  | { kind: "reset release" }
  | { kind: "start"; occurrences: Occurrences }
  | { kind: "valid" | "handshake"; channel: ChannelEvents }
);

/** In cycles. Without `max` there is no bound. */
export interface Delay {
  min: number;
  max?: number;
}

interface Edge {
  from: Event;
  to: Event;
}

/** From a valid to its handshake. */
export interface Wait extends Edge {
  delay: Delay;
  channel: ChannelEvents;
}

/** From a request to its response. Without a `delay`, the response need not wait for the request's handshake. */
export interface Response extends Edge {
  delay?: Delay;
  pairing: Pairing;
}

/** From one start of a static schedule to the next. */
export interface Interval extends Edge {
  delay: Delay;
  occurrences: Occurrences;
}

export interface Moment {
  event: Event;
  offset: number;
}

/** A port means something from `from` up to, not including, `to`; without `to`, until it is replaced. */
export interface Lifetime {
  port: Term;
  boundary: Boundary;
  origin: Origin;
  /** The module drives it. */
  isOurs: boolean;
  from: Moment;
  to?: Moment;
  /** Set for a payload. */
  channel?: ChannelEvents;
  /** Set for a window, and for a payload that a window outlasts. */
  window?: WindowEvents;
}

/** The registers behind a value of the module's may not be written while it lives on from the cycle before. */
export interface Loan extends Lifetime {
  isActive(): Node;
}

export class EventGraph {
  readonly waits: Wait[] = [];
  readonly responses: Response[] = [];
  readonly intervals: Interval[] = [];
  readonly lifetimes: Lifetime[] = [];
  readonly loans: Loan[] = [];
  private readonly byTrigger = new Map<Trigger, Event>();
  private readonly valids = new Map<ChannelEvents, Event>();

  /** The module's own ports come first, then those of its children. Nothing is linked until an event is asked about. */
  constructor(readonly boundaries: readonly Boundary[]) {
    for (const boundary of boundaries) {
      for (const occurrences of boundary.events) this.addStart(occurrences);
      for (const channel of boundary.channels) this.addChannel(channel);
      for (const pairing of boundary.pairings) this.addResponse(pairing);
      for (const window of boundary.windows) this.addWindow(window);
    }
  }

  get top(): Boundary {
    return this.boundaries[0];
  }

  get channels(): ChannelEvents[] {
    return [...this.valids.keys()];
  }

  get outgoing(): ChannelEvents[] {
    return this.top.channels.filter(({ isOurs }) => isOurs);
  }

  get incoming(): ChannelEvents[] {
    return this.top.channels.filter(({ isOurs }) => !isOurs);
  }

  /** The event with which a channel's transfer begins. */
  validOf(channel: ChannelEvents): Event {
    return this.valids.get(channel) as Event;
  }

  private addStart(occurrences: Occurrences): void {
    const { boundary, event, occurs } = occurrences;
    const start: Event = { kind: "start", boundary, occurrences, occurs };
    this.byTrigger.set(event, start);
    const delay = event.when ? { min: event.delay } : { min: event.delay, max: event.delay };
    this.intervals.push({ from: start, to: start, delay, occurrences });
  }

  private addChannel(channel: ChannelEvents): void {
    const { boundary, isOurs } = channel;
    const { ready, readyLatency, maxWait, hold, data, origin } = channel.channel;
    const mayStall = ready !== undefined && !readyLatency;
    const handshake: Event = { kind: "handshake", boundary, channel, occurs: () => channel.handshake };
    const valid: Event = mayStall ? { kind: "valid", boundary, channel, occurs: () => channel.isValid } : handshake;
    this.valids.set(channel, valid);
    this.byTrigger.set(channel.channel, handshake);
    if (mayStall) this.waits.push({ from: valid, to: handshake, delay: { min: 0, max: maxWait?.value }, channel });

    // A sender that may drop its valid is bound for no more than the cycle.
    const span = { from: { event: valid, offset: 0 }, to: { event: hold ? handshake : valid, offset: 1 } };
    // A valid that falls ends the loan: that is a fault of its own.
    const isActive = (): Node => boundary.logic.and(channel.bound, channel.isValid);
    for (const port of data) {
      const lifetime = { port, boundary, origin, isOurs, ...span, channel, window: channel.extensionOf(port) };
      this.lifetimes.push(lifetime);
      if (isOurs && hold && mayStall) this.loans.push({ ...lifetime, isActive });
    }
  }

  private addResponse(pairing: Pairing): void {
    const { request, response } = pairing;
    const { latency } = response.channel;
    const from = latency ? (this.byTrigger.get(request.channel) as Event) : this.validOf(request);
    const delay = latency && { min: latency.min, max: latency.max };
    this.responses.push({ from, to: this.validOf(response), delay, pairing });
  }

  private addWindow(window: WindowEvents): void {
    const { boundary, isOurs } = window;
    const { logic, steps } = boundary;
    const { port, origin, from, to, isHeld } = window.window;
    const release: Event = { kind: "reset release", boundary, occurs: () => logic.not(steps.previous(HIGH)) };
    const momentOf = ({ trigger, offset }: ContractMoment): Moment => ({
      event: this.byTrigger.get(trigger) ?? release,
      offset,
    });
    const start = from ? momentOf(from) : { event: release, offset: 0 };
    const lifetime = {
      port,
      boundary,
      origin,
      isOurs,
      from: start,
      to: to && !isHeld ? momentOf(to) : undefined,
      window,
    };
    this.lifetimes.push(lifetime);
    if (isOurs && boundary.isStrict && window.length !== 1)
      this.loans.push({ ...lifetime, isActive: () => logic.and(window.continues(), logic.not(boundary.isExcused())) });
  }
}
