// A channel's events: its valid, the wait for ready, and the handshake.
import type { Channel, Payload, Term } from "../contract/model.js";
import { overlaps, portBitsOf } from "../contract/port-bits.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "./boundary.js";
import { once } from "../util/once.js";
import type { Pairing } from "./pairing.js";
import type { Timeline } from "./timeline.js";
import type { WindowEvents } from "./window-events.js";

/** A part of a payload that counts, or not, as one. */
export interface Lane {
  offset: number;
  width: number;
  counts: Node;
}

export class ChannelEvents {
  /** Whether the module under check sends. */
  readonly isOurs: boolean;
  /** Set by an environment that decides the length of its bursts, for a channel with no port to show it. */
  endsBurst?: () => Node;

  constructor(
    readonly channel: Channel,
    readonly boundary: Boundary,
  ) {
    this.isOurs = channel.isOutgoing === boundary.isTop;
  }

  get time(): Timeline {
    return this.boundary.timeOf(this.channel);
  }

  /** One for each channel whose requests it responds to. */
  get asResponse(): Pairing[] {
    return this.boundary.pairings.filter(({ response }) => response === this);
  }

  get isValid(): Node {
    return this.boundary.linked(this.channel.valid);
  }

  /** Under a ready latency the ready that counts is an earlier one, and each cycle of valid is a transfer. */
  get ready(): Node {
    const { ready, readyLatency } = this.channel;
    return ready && !readyLatency ? this.boundary.linked(ready) : HIGH;
  }

  /** Under a ready latency: whether valid may be high now. */
  get isInvited(): Node {
    const { ready, readyLatency } = this.channel;
    if (!ready || readyLatency === undefined) return HIGH;
    return readyLatency === 0 ? this.ready : this.time.delayed(this.wasReady(), readyLatency - 1);
  }

  /** The transfer, if the clock ticks. */
  get handshake(): Node {
    return this.boundary.logic.and(this.isValid, this.ready);
  }

  get stalled(): Node {
    const { logic } = this.boundary;
    return logic.and(this.isValid, logic.not(this.ready));
  }

  get cancelled(): Node {
    const { boundary, channel } = this;
    return boundary.logic.or(channel.cancel ? boundary.linked(channel.cancel) : LOW, boundary.isExcused());
  }

  /** Whether a transfer now would end a burst. */
  get isLast(): Node {
    return this.channel.last ? this.boundary.linked(this.channel.last) : (this.endsBurst?.() ?? HIGH);
  }

  /** The transfer that ends a burst. */
  get completion(): Node {
    return this.boundary.logic.and(this.handshake, this.isLast);
  }

  /** The channel was stalled in the cycle before, so that transfer is still to come. */
  readonly pending = once((): Node => {
    const { logic } = this.boundary;
    return this.channel.ready ? this.time.deferred(() => logic.and(this.stalled, logic.not(this.cancelled))) : LOW;
  });

  /** The sender must keep valid high: its payload is live, and the registers behind it on loan. */
  get bound(): Node {
    const { logic } = this.boundary;
    return logic.and(this.pending(), logic.not(this.cancelled));
  }

  /** Whether the stall has lasted for longer than `maxWait`. */
  readonly isOverdue = once((): Node => {
    const { maxWait } = this.channel;
    return maxWait ? this.time.heldBeyond(this.stalled, maxWait.value) : LOW;
  });

  lanesOf(payload: Payload): Lane[] {
    const { boundary } = this;
    const strobe = payload.strobe ? boundary.linked(payload.strobe) : HIGH;
    const width = payload.node.width / strobe.width;
    return Array.from({ length: strobe.width }, (_, at) => ({
      offset: at * width,
      width,
      counts: boundary.logic.bit(strobe, at),
    }));
  }

  /** The window that extends a payload's life beyond its handshake. */
  extensionOf(payload: Term): WindowEvents | undefined {
    const bits = portBitsOf(payload.node);
    return this.boundary.windows.find(({ window }) => {
      const covered = portBitsOf(window.port.node);
      return bits && covered && overlaps(bits, covered);
    });
  }

  private readonly wasReady = once((): Node =>
    this.time.deferred(() => this.boundary.linked(this.channel.ready as Term)),
  );
}
