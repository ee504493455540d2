// Where a stream's packets end, as its contract or the names of its payloads tell.
import { fits } from "../../src/contract/conventions.js";
import { portBitsOf } from "../../src/contract/port-bits.js";
import { pinsOf } from "../../src/contract/port-names.js";
import type { Node } from "../../src/netlist/node.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";

/** Whether a transfer now would end a packet. Undefined for a channel that has no packets. */
export function endOfPacket({ channel, boundary }: ChannelEvents): Node | undefined {
  const { logic, linker, site } = boundary;
  if (channel.last) return boundary.linked(channel.last);
  const payloads = channel.data.flatMap(({ node }) => portBitsOf(node) ?? []);
  const ends = pinsOf(payloads.map(({ port }) => port)).flatMap(({ port, offset, width, words }) => {
    const isEnd = words.some((word) => fits("endsPacket", word));
    if (!isEnd && !words.some((word) => fits("continuesPacket", word))) return [];
    return payloads.flatMap((bits) => {
      const from = Math.max(offset, bits.offset);
      if (bits.port !== port || Math.min(offset + width, bits.offset + bits.width) - from !== 1) return [];
      const flag = linker.link(site, port.node, from, 1);
      return isEnd ? flag : logic.not(flag);
    });
  });
  return ends.length > 0 ? logic.all(...ends) : undefined;
}
