// Which instances hand items to which, and where those links close a cycle, whatever their directions.
import type { Channel, PortBits, Term } from "../../src/contract/model.js";
import { portBitsIn } from "../../src/contract/port-bits.js";
import { namesAnyOf, shareBits } from "../../src/contract/shared-bits.js";
import { partsIn } from "../../src/netlist/logic.js";
import type { Instance } from "../../src/netlist/module.js";
import type { Node } from "../../src/netlist/node.js";
import { RangeMemo } from "../../src/netlist/range-memo.js";
import type { Boundary } from "../../src/events/boundary.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";

/** The valid of `sender` decides that of `receiver`, at once or through the parent's own logic. */
export interface Link {
  sender: ChannelEvents;
  receiver: ChannelEvents;
}

/** Each list is connected, and each of its links lies on a cycle. Only there can instances wait on each other. */
export function cyclicComponentsOf(harness: Harness): Link[][] {
  const links = linksOf(harness);
  const left = new Set(
    links.filter((link) => reachedFrom(link.sender.boundary, links, link).has(link.receiver.boundary)),
  );
  const components: Link[][] = [];
  for (const { sender } of left) {
    const members = reachedFrom(sender.boundary, [...left]);
    const component = [...left].filter((link) => members.has(link.sender.boundary));
    for (const link of component) left.delete(link);
    components.push(component);
  }
  return components;
}

function reachedFrom(start: Boundary, links: readonly Link[], except?: Link): Set<Boundary> {
  const reached = new Set([start]);
  for (const at of reached)
    for (const link of links) {
      const { sender, receiver } = link;
      if (link !== except && (sender.boundary === at || receiver.boundary === at))
        reached.add(sender.boundary).add(receiver.boundary);
    }
  return reached;
}

type Children = Map<Instance, ChannelEvents[]>;

function linksOf({ graph: { boundaries, top } }: Harness): Link[] {
  const children: Children = new Map();
  for (const boundary of boundaries)
    if (boundary.site.above?.site === top.site && boundary.channels.length > 0)
      children.set(boundary.site.above.instance, handshakesOf(boundary));
  return [...children].flatMap(([instance, channels]) =>
    channels
      .filter(({ channel }) => !channel.isOutgoing)
      .flatMap((receiver) => sendersTo(instance, receiver, children).map((sender) => ({ sender, receiver }))),
  );
}

/** A channel that singles out some transfers of an earlier one, as AXI's atomics do, is no second link. */
function handshakesOf({ channels }: Boundary): ChannelEvents[] {
  const share = (a?: Term, b?: Term): boolean => !!a && !!b && shareBits(a.node, b.node);
  const isViewOf = (a: Channel, b: Channel): boolean => share(a.valid, b.valid) && share(a.ready, b.ready);
  return channels.filter(({ channel }, at) => !channels.slice(0, at).some((other) => isViewOf(channel, other.channel)));
}

/** Follows a valid back through the parent's own graph, which spares linking the children. */
function sendersTo(instance: Instance, receiver: ChannelEvents, children: Children): ChannelEvents[] {
  const senders = new Set<ChannelEvents>();
  const seen = new RangeMemo<boolean>();
  const todo: [Node, number, number][] = [];
  const visit = (node: Node | undefined, offset = 0, width = node?.width ?? 0): void => {
    if (!node || seen.get(node, offset, width)) return;
    seen.set(node, offset, width, true);
    todo.push([node, offset, width]);
  };
  const arrive = (child: Instance, bits: PortBits): void => {
    const channels = children.get(child);
    if (!channels) for (const input of child.inputs.values()) visit(input);
    for (const events of channels ?? [])
      if (events.channel.isOutgoing && namesAnyOf(events.channel.valid.node, bits)) senders.add(events);
  };
  for (const { port, offset, width } of portBitsIn(receiver.channel.valid.node))
    visit(instance.inputs.get(port), offset, width);

  for (const [node, offset, width] of todo) {
    if (node.op === "inner") arrive(node.ref.instance, { port: node.ref.signal, offset, width });
    else if (node.op === "flop") visit(node.ref.next, offset, width);
    else if (node.op === "slice") visit(node.args[0], node.offset + offset, width);
    else if (node.op === "concat") partsIn(node.args, offset, width, visit);
    else if (node.op === "wire")
      for (const driver of node.ref.drivers) {
        const from = Math.max(offset, driver.offset);
        const to = Math.min(offset + width, driver.offset + driver.value.width);
        if (from < to) visit(driver.value, from - driver.offset, to - from);
      }
    else
      for (const arg of node.args)
        if (BITWISE.has(node.op) && arg.width === node.width) visit(arg, offset, width);
        else visit(arg);
  }
  return [...senders];
}

const BITWISE = new Set<Node["op"]>(["write", "not", "and", "or", "xor", "mux"]);
