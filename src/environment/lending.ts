// A parent may use a child's outputs only inside their windows, even where the child's body holds them longer.
import type { Term } from "../contract/model.js";
import { portBitsOf } from "../contract/port-bits.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Lifetime } from "./lifetime.js";
import type { WindowEvents } from "../events/window-events.js";

/** Marks the bits of a child's output that have a lifetime. Their value stays what the child's body gives. */
export function lender(
  boundary: Boundary,
  note: (lifetime: Lifetime) => void,
): (port: Signal, offset: number, value: Node) => Node {
  const { logic } = boundary;
  const loans: { port: Term; channel?: ChannelEvents; window?: WindowEvents }[] = boundary.channels
    // A lone `x_valid` beside `x` is as often a flag as a stream.
    .filter(({ isOurs, channel }) => !isOurs && (channel.ready !== undefined || channel.origin.kind !== "guess"))
    .flatMap((channel) => channel.channel.data.map((port) => ({ port, channel, window: channel.extensionOf(port) })));
  for (const window of boundary.windows)
    if (!window.isOurs && !loans.some((loan) => loan.window === window))
      loans.push({ port: window.window.port, window });

  const liveOf = (channel?: ChannelEvents, window?: WindowEvents): Node => {
    const { from } = window?.window ?? {};
    if (
      window &&
      (!from || (from.trigger.kind === "event" && !from.trigger.when && from.trigger.delay === window.length))
    )
      return HIGH;
    const starts =
      window && !(channel && from?.trigger === channel.channel && from.offset === 0) ? window.starts() : LOW;
    return logic.any([channel?.isValid ?? LOW, starts, window?.mayContinue() ?? LOW]);
  };
  return (signal, offset, value) =>
    loans.reduce((whole, { port, channel, window }) => {
      const bits = portBitsOf(port.node);
      if (bits?.port !== signal) return whole;
      const [from, to] = [Math.max(bits.offset, offset), Math.min(bits.offset + bits.width, offset + value.width)];
      if (from >= to) return whole;
      const live = liveOf(channel, window);
      // The port is lent whole, so that all its readers see the same junk.
      const poison = logic.lend(boundary.linked(port), live);
      if (poison.op === "lend") note({ port, boundary, channel, window, live, poison });
      return logic.splice(whole, from - offset, logic.slice(poison, from - bits.offset, to - from));
    }, value);
}
