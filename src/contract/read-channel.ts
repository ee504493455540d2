// One channel of a contract or a protocol.
import { isOnes } from "../netlist/logic.js";
import type { ChannelEntry, SpanOf } from "./document.js";
import type { Channel, Condition, Origin, Payload, Term } from "./model.js";
import { isInput, portBitsIn, portBitsOf, portLevelOf, signalsIn } from "./port-bits.js";
import type { TermReader } from "./terms.js";

/** Whether the environment alone decides a term. */
export function isOutside({ node }: Term): boolean {
  return signalsIn(node).every((signal) => signal.direction) && portBitsIn(node).every(isInput);
}

/** What refers to other channels is left to the caller, and so is `isSent` where a protocol tells who sends. */
export function readChannel(
  name: string,
  entry: ChannelEntry,
  origin: Origin,
  spanOf: SpanOf,
  reader: TermReader,
  source: Condition["source"],
  isSent?: boolean,
): Channel | undefined {
  if (entry.valid === undefined)
    return reader.complain(
      name,
      spanOf([], "key"),
      `channel \`${name}\` has neither \`valid\` nor \`protocol\``,
      "give it one of them.",
    );
  if (entry.prefix !== undefined)
    return reader.complain(
      name,
      spanOf(["prefix"], "key"),
      `channel \`${name}\` has a \`prefix\` but no \`protocol\``,
      "remove the prefix.",
    );
  const valid = reader.condition(entry.valid, spanOf(["valid"]));
  const given = reader.condition(entry.ready, spanOf(["ready"]));
  const data = (entry.data ?? []).flatMap((text, at) =>
    payloadsOf(text, entry, (path) => spanOf(path ?? ["data", at]), reader),
  );
  // A parameter or a default may switch a channel off; a bare number is a slip.
  if (valid?.node.op === "const" && /^[\d'!~ ]+([bdh]\w+)?$/.test(entry.valid))
    return reader.complain(
      name,
      valid.span,
      `the \`valid\` of channel \`${name}\` is constant`,
      "name the signal that says when the data is valid; for data that comes in every cycle, use an event with no `when`.",
    );
  if (!valid || valid.node.op === "const" || (entry.ready !== undefined && !given)) return undefined;
  const ready = given && isOnes(given.node) ? undefined : given;
  // A valid that is an expression may read both sides; then the payload tells who sends.
  const isOutgoing = isSent ?? !isOutside(portLevelOf(valid.node) || data.length === 0 ? valid : data[0]);
  const stray = data.find((term) => isOutside(term) === isOutgoing);
  if (stray)
    return reader.complain(
      name,
      stray.span,
      `\`${stray.name}\` and \`${valid.name}\` of channel \`${name}\` point in opposite directions`,
      "list only ports that go the way of valid.",
    );
  if (isSent === undefined && ready && isOutgoing && !isOutside(ready) && portBitsOf(ready.node))
    return reader.complain(
      name,
      ready.span,
      `\`${ready.name}\` and \`${valid.name}\` of channel \`${name}\` point in the same direction`,
      "name the ready that goes with this valid.",
    );

  const channel: Channel = {
    kind: "channel",
    ...{ name, origin, isOutgoing, valid, ready, data },
    isWatched: !isOutgoing && ready !== undefined && isOutside(ready),
    excluded: [],
    legal: (entry.legal ?? []).flatMap((item, at) => reader.assumed(item, spanOf(["legal", at]), source) ?? []),
    hold: true,
    dependsOnReady: "never",
    readyNeedsValid: entry.readyNeedsValid ?? false,
    readyAnswers: entry.readyAnswers,
    inOrder: entry.inOrder,
    capacity: reader.count(entry.capacity, spanOf(["capacity"]))?.value,
    answers: [],
    id: reader.value(entry.id, spanOf(["id"])),
    len: reader.value(entry.len, spanOf(["len"])),
    last: reader.condition(entry.last, spanOf(["last"])),
  };
  readLimits(channel, entry, spanOf, reader);
  return channel;
}

/** The keys that a contract may also set on the channels of a protocol. */
export function readLimits(channel: Channel, entry: ChannelEntry, spanOf: SpanOf, reader: TermReader): void {
  const { latency } = entry;
  channel.readyLatency = reader.count(entry.readyLatency, spanOf(["readyLatency"]))?.value ?? channel.readyLatency;
  // A ready that comes after no cycles is the ordinary kind.
  if (channel.readyLatency === 0) channel.readyLatency = undefined;
  channel.hold = entry.hold ?? (channel.readyLatency === undefined && channel.hold);
  channel.dependsOnReady =
    entry.dependsOnReady ?? (entry.hold === false || channel.readyLatency ? "any" : channel.dependsOnReady);
  channel.cancel = reader.condition(entry.cancel, spanOf(["cancel"])) ?? channel.cancel;
  channel.clock = reader.condition(entry.clock, spanOf(["clock"])) ?? channel.clock;
  channel.maxWait = reader.count(entry.maxWait, spanOf(["maxWait"])) ?? channel.maxWait;
  channel.outstanding = reader.count(entry.outstanding, spanOf(["outstanding"])) ?? channel.outstanding;
  if (latency === undefined) return;
  const span = spanOf(["latency"]);
  const { min, max } = typeof latency === "object" ? latency : { min: latency, max: latency };
  channel.latency = {
    min: reader.count(min, span)?.value ?? channel.latency?.min ?? 0,
    max: reader.count(max, span)?.value,
    span,
  };
  if ((channel.latency.max ?? Infinity) < channel.latency.min)
    reader.complain(
      channel.name,
      span,
      `the latency of \`${channel.name}\` has a \`max\` below its \`min\``,
      "swap them.",
    );
}

function payloadsOf(
  text: string,
  entry: ChannelEntry,
  spanOf: (path?: string[]) => Term["span"],
  reader: TermReader,
): Payload[] {
  const { strobes = {} } = entry;
  const strobe = reader.value(Object.hasOwn(strobes, text) ? strobes[text] : undefined, spanOf(["strobes", text]));
  return reader
    .ports(text, spanOf())
    .map((term) => ({ ...term, strobe: strobe && term.node.width % strobe.node.width === 0 ? strobe : undefined }));
}
