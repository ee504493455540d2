// The edge from a request to its response: how many requests are outstanding, and whether a response is allowed or due.
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { ChannelEvents } from "./channel-events.js";
import { once } from "../util/once.js";

const COUNT_BITS = 8;
/** Runs with more waiting requests are not looked at. */
export const MOST_WAITING = 2 ** COUNT_BITS - 2;
const BEAT_BITS = 16;

/** What one cycle adds to a count of waiting requests, and whether it takes one off. */
interface Flow {
  asked: Node;
  answered: Node;
}

export class Pairing {
  private readonly logic: Logic;

  constructor(
    readonly request: ChannelEvents,
    readonly response: ChannelEvents,
  ) {
    this.logic = response.boundary.logic;
  }

  /** Requests that are outstanding at the start of this cycle. */
  readonly waiting = once((): Node => this.tally(COUNT_BITS, () => this.flow()));

  get waitingAfter(): Node {
    return this.step(this.waiting(), this.flow());
  }

  get isCountFull(): Node {
    return this.logic.eq(this.waiting(), this.logic.constant(COUNT_BITS, -1));
  }

  /** Whether more requests wait at the end of this cycle than `outstanding` allows. */
  get isOverrun(): Node {
    const { logic } = this;
    const most = this.response.channel.outstanding?.value;
    return most === undefined || most >= 2 ** COUNT_BITS
      ? LOW
      : logic.less(logic.constant(COUNT_BITS, most), this.waitingAfter);
  }

  /** A contract gives the response a time, so one that comes with its request has the wrong latency, not a missing request. */
  get isTimed(): boolean {
    const { latency, origin } = this.response.channel;
    return origin.kind === "contract" && latency?.max !== undefined && latency.min > 0;
  }

  /** Whether some request has waited at least this long. */
  hasWaited(cycles: number): Node {
    const { logic } = this;
    if (cycles === 0) return logic.or(logic.nonZero(this.waiting()), this.request.completion);
    const { time } = this.response;
    // Responses come in order, so the oldest request is old enough unless all that wait are among the recent ones.
    const recent = (): Node => {
      const aged = (): Node => time.delayed(this.request.completion, cycles - 1);
      return time.state(COUNT_BITS, (self) =>
        logic.sub(logic.add(self, logic.resize(this.request.completion, COUNT_BITS)), logic.resize(aged(), COUNT_BITS)),
      );
    };
    return cycles === 1 ? logic.nonZero(this.waiting()) : logic.less(recent(), this.waiting());
  }

  /** Whether a response has a request at all, counting that of this very cycle where the latency allows it. */
  get hasRequest(): Node {
    return this.logic.or(this.logic.nonZero(this.waiting()), this.answerableAtOnce());
  }

  /**
   * The module responds although no request is left: none at all, none with the response's id, or none with a beat to spare.
   * One symbolic id stands for all.
   */
  readonly isUnrequested = once((): Node => {
    const { logic, request, response } = this;
    const { boundary, channel } = response;
    const optional = boundary.eventsOf(channel.mayAnswer);
    const id = channel.id && request.channel.id && leaf("frozen", channel.id.node.width, "tracked id");
    const isTracked = ({ channel: { id: own } }: ChannelEvents): Node =>
      id && own ? logic.eq(logic.resize(boundary.linked(own), id.width), id) : HIGH;
    const lacks = (width: number, weightOf: (events: ChannelEvents) => Node, answered: Node): Node => {
      const amount = (events: ChannelEvents): Node =>
        logic.mux(logic.and(events.completion, isTracked(events)), weightOf(events), logic.constant(width, 0));
      const flow = (): Flow => ({
        asked: optional ? logic.add(amount(request), amount(optional)) : amount(request),
        answered: logic.and(answered, isTracked(response)),
      });
      return logic.not(logic.nonZero(this.tally(width, flow)));
    };
    const beatsOf = ({ channel: { len } }: ChannelEvents): Node =>
      logic.add(logic.resize(len ? boundary.linked(len) : LOW, BEAT_BITS), logic.constant(BEAT_BITS, 1));
    const isBurst = channel.burstOf === request.channel && request.channel.len !== undefined;
    const lacking = [
      isBurst && !channel.last
        ? LOW
        : id || optional
          ? lacks(COUNT_BITS, () => logic.constant(COUNT_BITS, 1), response.completion)
          : logic.not(logic.nonZero(this.waiting())),
      isBurst ? lacks(BEAT_BITS, beatsOf, response.handshake) : LOW,
    ];
    return logic.all(
      response.isValid,
      isTracked(response),
      logic.not(logic.and(this.isTimed ? request.completion : this.answerableAtOnce(), isTracked(request))),
      logic.any(lacking),
    );
  });

  /** Without a latency, a request may get its response while it is still stalled. */
  private readonly isAhead = once((): Node => {
    const { logic, request, response } = this;
    if (response.channel.latency) return LOW;
    return response.time.state(1, (self) =>
      logic.all(
        logic.or(self, logic.and(response.completion, logic.not(logic.nonZero(this.waiting())))),
        request.stalled,
      ),
    );
  });

  private answerableAtOnce(): Node {
    const { logic, request, response } = this;
    const { latency } = response.channel;
    if (latency) return latency.min === 0 ? request.completion : LOW;
    return logic.all(request.isValid, request.isLast, logic.not(this.isAhead()));
  }

  private flow(): Flow {
    return { asked: this.request.completion, answered: this.response.completion };
  }

  /** The two channels may run on different clocks, so a tally moves in every step. */
  private tally(width: number, flow: () => Flow): Node {
    return this.response.boundary.steps.state(width, (self) => this.step(self, flow()));
  }

  private step(count: Node, { asked, answered }: Flow): Node {
    const { logic, request, response } = this;
    const zero = logic.constant(count.width, 0);
    const added = logic.add(
      count,
      logic.mux(logic.and(request.time.tick, logic.not(this.isAhead())), logic.resize(asked, count.width), zero),
    );
    const taken = logic.all(response.time.tick, answered, logic.nonZero(added));
    return logic.mux(response.cancelled, zero, logic.sub(added, logic.resize(taken, count.width)));
  }
}
