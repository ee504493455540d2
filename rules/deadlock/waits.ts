// Who waits for whom among linked instances, and when those waits close a cycle.
import { bitsFor } from "../../src/netlist/arithmetic.js";
import { sequentialCone } from "../../src/netlist/cone.js";
import { HIGH, LOW, type Logic } from "../../src/netlist/logic.js";
import { leaf, type Node } from "../../src/netlist/node.js";
import type { Boundary } from "../../src/events/boundary.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import type { Link } from "./links.js";
import { onceEach } from "../../src/util/once.js";
import type { Stuck } from "./trap.js";

/** A sender waits while it is stalled, and a receiver while its valid is low. */
export interface Wait {
  link: Link;
  isToSend: boolean;
  /** The ends of the link: of the instance that waits, and of the one that it waits for. */
  own: ChannelEvents;
  other: ChannelEvents;
  holds: Node;
}

export class Waits {
  readonly all: Wait[];
  /** The channels into the instances, on which work may pile up. */
  readonly inlets: ChannelEvents[];
  private readonly logic: Logic;
  private readonly choice: Node;

  constructor(
    private readonly harness: Harness,
    links: readonly Link[],
  ) {
    const logic = (this.logic = harness.logic);
    const isAwake = ({ sender, receiver }: Link): Node =>
      logic.not(logic.or(sender.boundary.isExcused(), receiver.boundary.isExcused()));
    // Parameters and ties switch channels off. Nobody waits on those.
    this.all = links
      .filter(({ sender, receiver }) => sender.isValid !== LOW && receiver.isValid !== LOW)
      .flatMap((link) => {
        const { sender, receiver } = link;
        const isEmpty = logic.not(receiver.isValid);
        return [
          { link, isToSend: true, own: sender, other: receiver, holds: logic.and(isAwake(link), sender.stalled) },
          { link, isToSend: false, own: receiver, other: sender, holds: logic.and(isAwake(link), isEmpty) },
        ];
      })
      .filter(({ holds }) => holds !== LOW);
    this.choice = leaf("frozen", Math.max(1, bitsFor(this.all.length + 1)), "first wait");
    this.inlets = [...new Set(links.map(({ receiver }) => receiver.boundary))]
      .flatMap(({ channels }) => channels)
      .filter(({ channel, ready }) => !channel.isOutgoing && ready.op !== "const");
  }

  /** Every bit that `deadlocked` asks about. */
  get observedBits(): Node[] {
    return [...this.all.flatMap(({ holds, own }) => [holds, own.ready]), ...this.inlets.map(({ stalled }) => stalled)];
  }

  /** The wait that a run singles out lies on a cycle of waits, and the design is not just idle. */
  readonly deadlocked: Stuck = (surely) => {
    const { logic } = this;
    const atFirst = (condition: (wait: Wait) => Node): Node =>
      logic.any(this.all.map((wait) => logic.and(this.isFirst(wait), condition(wait))));
    const isAtWork = atFirst((wait) => (wait.isToSend ? HIGH : logic.and(surely(wait.own.ready), this.expects(wait))));
    // Otherwise all must be ready to receive, and either hold up other work or never have begun.
    const holdsUp = atFirst((wait) => logic.any(this.heldUpBy(wait).map(({ stalled }) => surely(stalled))));
    const hasNotBegun = (wait: Wait): Node => (wait.own.ready === HIGH ? LOW : logic.not(this.hasSeenValid(wait)));
    const listens = (wait: Wait): Node =>
      wait.isToSend ? LOW : logic.and(surely(wait.own.ready), logic.or(holdsUp, hasNotBegun(wait)));
    const isClosed = this.closes((wait) => logic.and(surely(wait.holds), logic.or(isAtWork, listens(wait))));
    // The prover splits a last conjunct into its cases, which here would be every path.
    return logic.and(isClosed, logic.less(this.choice, logic.constant(this.choice.width, this.all.length)));
  };

  /** One symbolic constant stands for every wait at which a cycle could begin. */
  isFirst(wait: Wait): Node {
    return this.logic.is(this.choice, this.all.indexOf(wait));
  }

  /** The other channels into a waiting instance whose ready depends on what it waits for. */
  heldUpBy({ own, isToSend }: Wait): ChannelEvents[] {
    if (isToSend) return [];
    return this.inlets.filter(
      (inlet) => inlet !== own && inlet.boundary === own.boundary && this.coneOf(inlet.ready).has(own.isValid),
    );
  }

  /** The shortest way round from a wait, along waits that count. */
  cycleFrom(first: Wait, counts: (wait: Wait) => boolean): Wait[] {
    const paths = new Map<Boundary, Wait[]>([[first.other.boundary, [first]]]);
    for (const [at, path] of paths)
      for (const wait of this.besides(first))
        if (wait.own.boundary === at && !paths.has(wait.other.boundary) && counts(wait))
          paths.set(wait.other.boundary, [...path, wait]);
    return paths.get(first.own.boundary) ?? [first];
  }

  /** Whether waits that count lead from the first one back to it. Both ways along one link are no cycle. */
  private closes(counts: (wait: Wait) => Node): Node {
    const { logic, all } = this;
    const reached = new Map<Boundary, Node>();
    const at = ({ boundary }: ChannelEvents): Node => reached.get(boundary) ?? LOW;
    const reach = (events: ChannelEvents, when: Node): unknown =>
      reached.set(events.boundary, logic.or(at(events), when));
    for (const wait of all) reach(wait.other, logic.and(this.isFirst(wait), counts(wait)));
    const steps = all.map((wait) => {
      const isTaken = logic.any(all.filter(({ link }) => link === wait.link).map((each) => this.isFirst(each)));
      return { ...wait, holds: logic.and(counts(wait), logic.not(isTaken)) };
    });
    for (let length = 1; length < reached.size; length++)
      for (const { own, other, holds } of steps) reach(other, logic.and(at(own), holds));
    return logic.any(all.map((wait) => logic.and(this.isFirst(wait), at(wait.own))));
  }

  private besides(first: Wait): Wait[] {
    return this.all.filter(({ link }) => link !== first.link);
  }

  private readonly hasSeenValid = onceEach(({ own }: Wait) => this.harness.steps.ever(own.isValid));

  /** The instance began by sending while it would not receive, as a requester does, and has had nothing since it last sent. */
  private readonly expects = onceEach((wait: Wait) => {
    const { logic } = this;
    const { ready, handshake, time, boundary } = wait.own;
    const sends = logic.any(
      this.all.filter(({ link }) => link.sender.boundary === boundary).map(({ link }) => link.sender.handshake),
    );
    if (ready === HIGH || sends === LOW) return LOW;
    const isRequester = time.ever(logic.all(sends, logic.not(ready), logic.not(this.hasSeenValid(wait))));
    return logic.and(
      isRequester,
      time.state(1, (self) => logic.and(logic.or(self, sends), logic.not(handshake))),
    );
  });

  private readonly coneOf = onceEach((node: Node) => sequentialCone([node]));
}
