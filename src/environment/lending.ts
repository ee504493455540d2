// A parent may use a child's outputs only inside their lifetimes, even where the child's body holds them longer.
import { portBitsOf } from "../contract/port-bits.js";
import type { Lifetime } from "../events/event-graph.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Supply } from "./supply.js";

/** Marks the bits of a child's outputs that have a lifetime. Their value stays what the child's body gives. */
export class Lender {
  private readonly lifetimes: Lifetime[];
  private readonly supplies = new Map<Node, Supply>();

  constructor(lifetimes: readonly Lifetime[]) {
    const payloads = lifetimes.filter(({ channel }) => channel);
    this.lifetimes = lifetimes.filter(
      ({ channel, window }) => channel ?? !payloads.some((each) => each.window === window),
    );
  }

  /** For a node that `lend` has made. */
  supplyOf(node: Node): Supply | undefined {
    return this.supplies.get(node);
  }

  lend(signal: Signal, offset: number, value: Node): Node {
    return this.lifetimes.reduce((whole, lifetime) => {
      const { port, boundary } = lifetime;
      const { logic } = boundary;
      const bits = portBitsOf(port.node);
      if (bits?.port !== signal) return whole;
      const [from, to] = [Math.max(bits.offset, offset), Math.min(bits.offset + bits.width, offset + value.width)];
      if (from >= to) return whole;
      const live = liveOf(lifetime);
      // The port is lent whole, so that all its readers see the same don't-care.
      const poison = logic.lend(boundary.linked(port), live);
      if (poison.op === "lend") this.supplies.set(poison, { ...lifetime, live: () => live, poison });
      return logic.splice(whole, from - offset, logic.slice(poison, from - bits.offset, to - from));
    }, value);
  }
}

function liveOf({ channel, window, boundary }: Lifetime): Node {
  const { from } = window?.window ?? {};
  if (
    window &&
    (!from || (from.trigger.kind === "event" && !from.trigger.when && from.trigger.delay === window.length))
  )
    return HIGH;
  const starts = window && !(channel && from?.trigger === channel.channel && from.offset === 0) ? window.starts() : LOW;
  return boundary.logic.any([channel?.isValid ?? LOW, starts, window?.mayContinue() ?? LOW]);
}
