// The ports at which the module under check meets another party: its environment, or one of its children.
// "Ours" is what the module under check drives, so at a child the child's inputs are ours.
import { clocksOfTriggers } from "../contract/domains.js";
import type { Channel, Contract, PortBits, Term, Trigger } from "../contract/model.js";
import { isInput, portBitsIn } from "../contract/port-bits.js";
import { Probe } from "../contract/probe.js";
import { isOutside } from "../contract/read-channel.js";
import { shareBits } from "../contract/shared-bits.js";
import type { Linker } from "../netlist/linker.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import type { Span } from "../source/source-file.js";
import { ChannelEvents } from "./channel-events.js";
import { Occurrences } from "./occurrences.js";
import { once } from "../util/once.js";
import { Pairing } from "./pairing.js";
import type { Timeline } from "./timeline.js";
import { WindowEvents } from "./window-events.js";

export interface Role {
  /** The module at this site is the one under check. */
  isTop: boolean;
  /** By default, all of its contract's. */
  channels?: readonly Channel[];
  /** When it expects nothing and owes nothing, as during its reset. */
  isExcused?(boundary: Boundary): Node;
}

export class Boundary {
  readonly logic: Logic;
  readonly isTop: boolean;
  /** All its checks apply. At a child that has a source and no contract, the parent must only hold its valids and payloads. */
  readonly isStrict: boolean;
  readonly channels: ChannelEvents[];
  readonly events: Occurrences[];
  readonly windows: WindowEvents[];
  readonly pairings: Pairing[];
  private readonly probe = once(() => new Probe(this.site.module));
  private readonly clocks = once(() => clocksOfTriggers(this.site.module, this.contract));

  constructor(
    readonly site: Site,
    readonly contract: Contract,
    readonly linker: Linker,
    /** Counts every step, whichever clock ticks. */
    readonly steps: Timeline,
    private readonly role: Role,
  ) {
    this.logic = linker.logic;
    this.isTop = role.isTop;
    this.isStrict = this.isTop || contract.isWritten;
    this.channels = (role.channels ?? contract.channels).map((channel) => new ChannelEvents(channel, this));
    this.events = contract.events.map((event) => new Occurrences(event, this));
    this.windows = contract.windows.map((window) => new WindowEvents(window, this));
    this.pairings = this.channels.flatMap((answer) =>
      answer.channel.answers
        .flatMap((request) => this.channels.filter(({ channel }) => channel === request))
        .map((request) => new Pairing(request, answer)),
    );
  }

  readonly linked = (term: Term): Node => this.linker.link(this.site, term.node);

  eventsOf(channel: Channel | undefined): ChannelEvents | undefined {
    return this.channels.find((events) => events.channel === channel);
  }

  /** The channels of its bus, with itself. */
  channelsBeside(events: ChannelEvents): ChannelEvents[] {
    return this.channels.filter(({ channel }) => isBeside(channel, events.channel));
  }

  /** Whether a channel belongs to a bus or a contract that pairs requests with responses. */
  isPartOfExchange({ channel }: ChannelEvents): boolean {
    return (
      this.pairings.some(
        ({ request, response }) => request.channel === channel || isBeside(response.channel, channel),
      ) || this.contract.channels.some((other) => other.readyAnswers && isBeside(other, channel))
    );
  }

  /** Whether a trigger occurs in this cycle of its clock. */
  occurs(trigger: Trigger): Node {
    const events = trigger.kind === "channel" ? this.eventsOf(trigger) : undefined;
    return (
      events?.handshake ?? this.events.find(({ event }) => event === trigger)?.occurs() ?? this.logic.constant(1, 0)
    );
  }

  timeOf(trigger?: Trigger): Timeline {
    if (trigger?.clock) return this.steps.on(this.linker.ticks(this.site, trigger.clock.node));
    const clock = (trigger && this.clocks().get(trigger)) ?? this.contract.clocks.at(0);
    return this.steps.on(clock ? this.linker.ticks(this.site, this.logic.bit(clock.port.node, clock.offset)) : HIGH);
  }

  /** The time of the first channel whose valid shares a port with an expression. */
  timeAround(node: Node): Timeline {
    return this.timeOf(this.contract.channels.find(({ valid }) => shareBits(valid.node, node)));
  }

  readonly isExcused = once((): Node => this.role.isExcused?.(this) ?? LOW);

  isTheirs(bits: PortBits): boolean {
    return isInput(bits) === this.isTop;
  }

  /** Whether the module under check has any say in a term. */
  isOurs(term: Term): boolean {
    return this.isTop ? !isOutside(term) : portBitsIn(term.node).some(isInput);
  }

  /** Whether one of `terms` may change with `port` in the same cycle, so that it cannot decide what `port` is. */
  follows(terms: readonly (Term | undefined)[], port: Term): boolean {
    const own = terms.filter((term) => term !== undefined);
    if (!this.isTop) return own.some((term) => this.isOurs(term));
    return own.some((term) => portBitsIn(port.node).some((bits) => this.probe().follows(term.node, bits)));
  }

  /** Where a term meets the module's own source. */
  placeOf(term: Term): Span {
    const instance = this.isTop ? undefined : this.site.above?.instance;
    return instance?.span ?? portBitsIn(term.node).at(0)?.port.span ?? term.span;
  }
}

function isBeside(a: Channel, b: Channel): boolean {
  return a === b || (a.bus !== undefined && a.bus === b.bus);
}
