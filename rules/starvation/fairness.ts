// A channel that waits forever while its rivals are served, although the environment is fair.
import { endsWaits } from "../../src/assumptions/progress.js";
import type { Signal } from "../../src/netlist/module.js";
import { isNamedActiveLow } from "../../src/contract/clocking.js";
import { fits } from "../../src/contract/conventions.js";
import { isWholePort, portBitsIn, signalsIn } from "../../src/contract/port-bits.js";
import { pinsOf } from "../../src/contract/port-names.js";
import { shareBits } from "../../src/contract/shared-bits.js";
import { combinationalCone, sequentialCone } from "../../src/netlist/cone.js";
import { HIGH, LOW } from "../../src/netlist/logic.js";
import type { Node } from "../../src/netlist/node.js";
import { Taint, type Sources } from "../../src/netlist/taint.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { carriedValues, livenessToSafety, type Loop, type Recurrence } from "../../src/harness/liveness.js";
import { endOfPacket } from "./packets.js";

/** A `free` input of up to this width is a set of strobes. */
const MOST_STROBES = 8;

/**
 * The module alone prevents the handshake: it stalls a sender, has no valid for a receiver that is ready, or stalls
 * its own output by a ready in which it has a say.
 */
export function isKeptWaiting(events: ChannelEvents): Node {
  const { boundary, channel, isValid, ready, stalled } = events;
  const { logic, linker, site } = boundary;
  if (!events.isOurs) return stalled;
  const unserved = logic.and(ready, logic.not(isValid));
  if (!channel.ready || !boundary.isOurs(channel.ready)) return unserved;
  const theirs = combinationalCone(
    portBitsIn(channel.ready.node)
      .filter((bits) => boundary.isTheirs(bits))
      .map(({ port, offset, width }) => linker.link(site, port.node, offset, width)),
  );
  const isUpToThem = new Taint(logic, (node) => (node.op === "input" && theirs.has(node) ? HIGH : undefined), true);
  return logic.or(unserved, logic.and(stalled, logic.not(isUpToThem.of(ready))));
}

export function starves(harness: Harness, victim: ChannelEvents, rivals: readonly ChannelEvents[]): Loop {
  const { logic } = harness;
  const waits = isKeptWaiting(victim);
  const served = logic.any(rivals.map(({ handshake }) => handshake));
  const cone = sequentialCone([waits, served]);
  const others = harness.environments
    .flatMap(({ boundary }) => boundary.channels)
    .filter((events) => events !== victim && !events.channel.isWatched)
    .filter((events) => cone.has(events.isOurs ? events.ready : events.isValid) && events.isValid !== LOW)
    .filter((events) => !events.isOurs || events.channel.ready);
  const strobes = [...harness.environment.undescribed].filter(
    ([node]) => node.op === "input" && !harness.ledger.isStandIn(node) && node.width <= MOST_STROBES && cone.has(node),
  );
  const recurrences = [
    { asked: HIGH, done: served },
    ...others.flatMap((events) => (events.isOurs ? asReceiver(events) : asSender(harness, events, rivals))),
    ...strobes.flatMap(([node, port]) =>
      Array.from({ length: node.width }, (_, at) => logic.bit(node, at))
        .flatMap((bit) => [bit, logic.not(bit)])
        .map((done) => ({ asked: endsWaits(harness.ledger, port), done })),
    ),
  ];
  return livenessToSafety(harness, waits, recurrences, () => openInputs(harness, victim, new Map(strobes)));
}

function asReceiver({ isValid, handshake, ready, channel, boundary }: ChannelEvents): Recurrence[] {
  const isFree = channel.ready && !channel.readyNeedsValid && !boundary.isOurs(channel.ready);
  return [{ asked: isValid, done: handshake }, ...(isFree ? [{ asked: HIGH, done: ready }] : [])];
}

/**
 * A fair sender ends its packets, responds to requests, and sends whatever else the victim may need. A rival need not
 * send, nor need a channel that an assumption restrains.
 */
function asSender(harness: Harness, events: ChannelEvents, rivals: readonly ChannelEvents[]): Recurrence[] {
  const { logic } = harness;
  const { isValid, handshake } = events;
  const end = hasPackets(harness) ? endOfPacket(events) : undefined;
  const isInPacket = end && events.time.state(1, (self) => logic.mux(handshake, logic.not(end), self));
  const ends = isInPacket
    ? [
        { asked: handshake, done: logic.and(handshake, end) },
        { asked: isInPacket, done: isValid },
      ]
    : [];
  const isAssumed = harness.contract.assumptions.some(({ node }) => shareBits(node, events.channel.valid.node));
  if (rivals.includes(events) || isAssumed) return ends;
  const owed = events.asResponse;
  return [...ends, { asked: logic.all(...owed.map((pairing) => logic.nonZero(pairing.waiting()))), done: isValid }];
}

/** A module that marks every beat that it sends as the last has no packets to wait for. */
function hasPackets({ graph: { outgoing } }: Harness): boolean {
  const ends = outgoing.flatMap((events) => endOfPacket(events) ?? []);
  return ends.length === 0 || ends.some((end) => end.op !== "const");
}

/** The inputs on which the wait may not rely. One that an assumption mentions is described. */
function openInputs(harness: Harness, victim: ChannelEvents, strobes: ReadonlyMap<Node, Signal>): Sources {
  const { logic, contract, module, environments, ledger } = harness;
  const isSideInput = (node: Node): boolean => node.op === "frozen" || ledger.isStandIn(node);
  const assumed = contract.assumptions.flatMap(({ node }) => signalsIn(node)).map(({ name }) => name);
  const goAhead = pinsOf(module.ports).filter(
    (pin) => isWholePort(pin) && pin.words.some((word) => fits("goesAhead", word) || fits("endsPacket", word)),
  );
  const open = new Map<Node, Node>();
  for (const [node, port] of environments.flatMap(({ undescribed }) => [...undescribed])) {
    if (strobes.has(node) || (assumed.includes(port.name) && isSideInput(node))) continue;
    const isAhead = goAhead.some((pin) => pin.port === port);
    const mayHelp = isAhead ? logic.differ(node, logic.constant(node.width, isNamedActiveLow(port) ? 0 : -1)) : HIGH;
    open.set(node, logic.and(endsWaits(ledger, port), mayHelp));
  }
  // A receiver gets nothing if nothing is addressed to it.
  if (victim.isOurs) for (const [node, port] of carriedValues(harness)) open.set(node, endsWaits(ledger, port));
  return (node) => open.get(node);
}
