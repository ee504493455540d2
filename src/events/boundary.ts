// The ports at which the module under check meets another party: its environment, or one of its children.
// "Ours" is what the module under check drives, so at a child the child's inputs are ours.
import { isBlackBox } from "../netlist/module.js";
import { clocksOfTriggers } from "../contract/domains.js";
import type { Channel, Contract, PortBits, Term, Trigger } from "../contract/model.js";
import { isInput, portBitsIn } from "../contract/port-bits.js";
import { Probe } from "../contract/probe.js";
import { isOutside } from "../contract/read-channel.js";
import { shareBits } from "../contract/shared-bits.js";
import type { Linker } from "../netlist/linker.js";
import { HIGH, type Logic } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import type { Span } from "../source/source-file.js";
import { ChannelEvents } from "./channel-events.js";
import { Occurrences } from "./occurrences.js";
import { once } from "../util/once.js";
import { Pairing } from "./pairing.js";
import type { Timeline } from "./timeline.js";
import { WindowEvents } from "./window-events.js";

export class Boundary {
  readonly logic: Logic;
  readonly isTop: boolean;
  /** All its duties count. At a child that has a source and no contract, only holding an offer does. */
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
  ) {
    this.logic = linker.logic;
    this.isTop = !site.above;
    this.isStrict = this.isTop || contract.isWritten;
    this.channels = contract.channels
      .filter((channel) => this.isTop || (!channel.isWatched && !this.isTiedOff(channel)))
      .map((channel) => new ChannelEvents(channel, this));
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

  /** Whether a channel belongs to a bus or a contract that pairs requests with answers. */
  isPartOfExchange({ channel }: ChannelEvents): boolean {
    const isOfBus = ({ origin }: Channel): boolean => origin.span === channel.origin.span;
    return (
      this.pairings.some(({ request, response }) => request.channel === channel || isOfBus(response.channel)) ||
      this.contract.channels.some((other) => other.readyAnswers && isOfBus(other))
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

  /** A child that is being reset or flushed expects nothing, and owes nothing. */
  readonly isExcused = once((): Node => {
    const { logic, contract } = this;
    const levels = this.isTop ? [] : [...contract.resets, ...contract.inactive];
    return logic.any(
      levels.map(({ port, offset, width, activeLow }) => {
        const level = this.linker.link(this.site, port.node, offset, width);
        return logic.nonZero(activeLow ? logic.not(level) : level);
      }),
    );
  });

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

  /** A parent that ties a valid to a constant, or leaves it open, does not use those ports as the channel that they name. */
  private isTiedOff({ valid, origin }: Channel): boolean {
    const instance = this.site.above?.instance;
    const isTied = ({ port }: PortBits): boolean =>
      instance?.ignored.has(port) === true || instance?.inputs.get(port)?.op === "const";
    return origin.kind !== "contract" && !isBlackBox(this.site.module) && portBitsIn(valid.node).every(isTied);
  }

  /** Where a term meets the module's own source. */
  placeOf(term: Term): Span {
    return this.site.above?.instance.span ?? portBitsIn(term.node).at(0)?.port.span ?? term.span;
  }
}
