// Who waits for whom among linked instances, and when those waits close a cycle.
import { sequentialCone } from "../netlist/cone.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "./boundary.js";
import type { ChannelEvents } from "./channel-events.js";
import type { EventGraph } from "./event-graph.js";
import type { Link } from "./links.js";
import type { Stuck } from "./trap.js";

/** A sender waits while its offer is stalled, and a receiver while it has none. */
export interface Wait {
  link: Link;
  isToSend: boolean;
  /** The ends of the link: of the instance that waits, and of the one that it waits for. */
  own: ChannelEvents;
  other: ChannelEvents;
  holds: Node;
}

type Surely = Parameters<Stuck>[0];

export class Waits {
  readonly all: Wait[];
  /** The channels into the instances, on which work may pile up. */
  readonly inlets: ChannelEvents[];
  private readonly logic: Logic;
  private readonly cones = new Map<Node, Set<Node>>();

  constructor(
    private readonly graph: EventGraph,
    links: readonly Link[],
  ) {
    const logic = (this.logic = graph.logic);
    const isAwake = ({ sender, receiver }: Link): Node =>
      logic.not(logic.or(sender.boundary.isExcused(), receiver.boundary.isExcused()));
    // Parameters and ties switch channels off. Nobody waits on those.
    this.all = links
      .filter(({ sender, receiver }) => sender.offer !== LOW && receiver.offer !== LOW)
      .flatMap((link) => {
        const { sender, receiver } = link;
        const isEmpty = logic.not(receiver.offer);
        return [
          { link, isToSend: true, own: sender, other: receiver, holds: logic.and(isAwake(link), sender.stalled) },
          { link, isToSend: false, own: receiver, other: sender, holds: logic.and(isAwake(link), isEmpty) },
        ];
      })
      .filter(({ holds }) => holds !== LOW);
    this.inlets = [...new Set(links.map(({ receiver }) => receiver.boundary))]
      .flatMap(({ channels }) => channels)
      .filter(({ channel, ready }) => !channel.isOutgoing && ready.op !== "const");
  }

  /** Every bit that `deadlocked` asks about. */
  get watched(): Node[] {
    return [...this.all.flatMap(({ holds, own }) => [holds, own.ready]), ...this.inlets.map(({ stalled }) => stalled)];
  }

  /** Some wait lies on a cycle of waits, and the design is not just idle. */
  readonly deadlocked: Stuck = (surely) => this.logic.any(this.all.map((first) => this.isOnCycle(first, surely)));

  isOnCycle(first: Wait, surely: Surely): Node {
    const { logic } = this;
    const closes = (counts: (wait: Wait) => Node): Node => this.closes(first, counts);
    if (first.isToSend) return closes((wait) => surely(wait.holds));
    // Where nobody offers, all must be ready to receive, and either hold up other work or never have begun.
    const listens = (wait: Wait): Node => (wait.isToSend ? LOW : logic.and(surely(wait.holds), surely(wait.own.ready)));
    const isRing = closes(listens);
    if (isRing === LOW) return LOW;
    const holdsUp = logic.any(this.heldUpBy(first).map(({ stalled }) => surely(stalled)));
    const hasNotBegun = (wait: Wait): Node =>
      wait.isToSend || wait.own.ready === HIGH ? LOW : logic.and(listens(wait), logic.not(this.wasOffered(wait)));
    return logic.or(logic.and(isRing, holdsUp), closes(hasNotBegun));
  }

  /** The other channels into a waiting instance whose ready depends on what it waits for. */
  heldUpBy({ own }: Wait): ChannelEvents[] {
    return this.inlets.filter(
      (inlet) => inlet !== own && inlet.boundary === own.boundary && this.coneOf(inlet.ready).has(own.offer),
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

  private closes(first: Wait, counts: (wait: Wait) => Node): Node {
    const { logic } = this;
    const steps = this.besides(first).map((wait) => ({ ...wait, holds: counts(wait) }));
    const members = new Set(steps.map(({ other }) => other.boundary));
    let reached = new Map([[first.other.boundary, counts(first)]]);
    for (let length = 0; length < members.size; length++) {
      const next = new Map(reached);
      for (const { own, other, holds } of steps)
        if (other.boundary !== first.other.boundary && own.boundary !== first.own.boundary) {
          const arrives = logic.and(reached.get(own.boundary) ?? LOW, holds);
          next.set(other.boundary, logic.or(next.get(other.boundary) ?? LOW, arrives));
        }
      reached = next;
    }
    return reached.get(first.own.boundary) ?? LOW;
  }

  private besides(first: Wait): Wait[] {
    return this.all.filter(({ link }) => link !== first.link);
  }

  private readonly offered = new Map<Wait, Node>();

  private wasOffered(wait: Wait): Node {
    if (!this.offered.has(wait)) this.offered.set(wait, this.graph.steps.ever(wait.own.offer));
    return this.offered.get(wait) as Node;
  }

  private coneOf(node: Node): Set<Node> {
    if (!this.cones.has(node)) this.cones.set(node, sequentialCone([node]));
    return this.cones.get(node) as Set<Node>;
  }
}
