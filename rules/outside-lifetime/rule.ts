import { polledStreams } from "../../src/assumptions/polled-streams.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import { Poison } from "../../src/harness/poison.js";
import type { Node } from "../../src/netlist/node.js";
import { readsUnderWhen } from "../../src/contract/plain-outputs.js";
import type { Boundary } from "../../src/events/boundary.js";
import type { Harness } from "../../src/harness/harness.js";
import { originOf } from "../../src/environment/supply.js";
import type { WindowEvents } from "../../src/events/window-events.js";
import { pathOf } from "../culprits.js";
import type { Diagnosis, Rule } from "../rule.js";
import { ownOccurrence, poisonAt, type Spill, type Use } from "../uses.js";
import { cycles, levelOf } from "../wording.js";
import { whileInvalid } from "./whens.js";

/** Poison must not reach a valid, a ready, a payload or a value inside its window (Anvil's lifetimes, Filament's intervals). */
export const outsideLifetime: Rule = {
  id: "outside-lifetime",
  summary: "A value is read outside the cycles in which it is valid, and reaches an output.",
  level: "error",

  *checks(harness) {
    const hasWhens = readsUnderWhen(harness.module);
    if (hasWhens)
      yield* whileInvalid(
        harness,
        harness.graph.boundaries.flatMap((boundary) => usesAt(harness, boundary, [])),
      );
    for (const schedule of harness.schedules()) {
      for (const window of schedule.results) {
        const fit = schedule.fitOf(window);
        const gap = fit.kind === "unknown" ? schedule.gapBefore(window) : undefined;
        if (gap) yield { subject: window.window.port.name, origin: window.window.origin, faults: [], settled: gap };
        // A result whose paths all miss alike has another latency; one that only closer occurrences corrupt, another delay.
        if ((fit.kind !== "misses" || fit.offBy === undefined) && !schedule.slowerChild(window))
          yield {
            ...ownOccurrence(harness, schedule, window, schedule.reach, describe),
            // A flop that a when gates keeps the value of an earlier occurrence: the same defect.
            yieldsTo: hasWhens ? { rules: ["outside-lifetime"], signals: [window.window.port.name] } : undefined,
          };
      }
    }
    const given = harness.graph.lifetimes.filter(({ isOurs }) => !isOurs);
    const sources = [...new Set(given.map(({ channel, port }) => channel?.channel ?? port))].map(({ name }) => name);
    const results = harness.schedules().flatMap((schedule) => schedule.results);
    const uses =
      sources.length > 0 ? harness.graph.boundaries.flatMap((boundary) => usesAt(harness, boundary, results)) : [];
    const faults = uses.map((use) => poisonAt(harness, use, describe));
    // All uses rest on the same facts about where poison can be, so they are proved together.
    const { origin } = given.find((each) => each.origin.kind === "contract") ?? given.at(0) ?? {};
    if (origin && faults.length > 0)
      yield {
        // Baselines know a `not-analysed` finding by this short subject. The result lists every source.
        subject: sources.slice(0, 3).join(", ") + (sources.length > 3 ? ", …" : ""),
        signals: [sources.join(", ")],
        origin,
        faults,
        trigger: {
          occurs: (): Node => harness.logic.any(uses.map(({ matters }) => matters)),
          absence: "no output is ever used",
        },
      };
  },
};

function usesAt(harness: Harness, boundary: Boundary, exempt: readonly WindowEvents[]): Use[] {
  // A child with source and no contract may well ignore a port: what it does not ignore shows at the top.
  if (!boundary.isStrict) return [];
  const ofChannels = boundary.channels.flatMap((channel): Use[] => {
    const { valid, ready, data, origin, isWatched } = channel.channel;
    const use = { boundary, origin, channel, matters: channel.isValid };
    if (!channel.isOurs) return ready && !isWatched ? [{ ...use, term: ready }] : [];
    const poison = data.length > 0 ? poisonOfResponse(harness, channel) : undefined;
    return [{ ...use, term: valid, matters: channel.time.tick }, ...data.map((term) => ({ ...use, term, poison }))];
  });
  const ofEvents = boundary.events.flatMap(({ event: { when, origin }, isOurs, time }) =>
    when && isOurs ? [{ term: when, boundary, origin, matters: time.tick }] : [],
  );
  const ofWindows = boundary.windows
    .filter((window) => window.isOurs && !exempt.includes(window) && !window.passesThrough)
    .map((window) => ({
      term: window.window.port,
      boundary,
      origin: window.window.origin,
      matters: window.live,
      window,
    }));
  return [...ofChannels, ...ofEvents, ...ofWindows];
}

/** For the responses of a recognised bus: without the poison of the streams that software polls. */
function poisonOfResponse(harness: Harness, response: ChannelEvents): Poison | undefined {
  const polled = polledStreams(harness, response);
  if (polled.size === 0) return undefined;
  return new Poison(harness.logic, (node) => {
    const statement = polled.get(harness.supplyOf(node)?.channel as ChannelEvents);
    const expired = harness.whenExpired(node);
    return statement && expired ? harness.logic.and(harness.ledger.lift(statement), expired) : expired;
  });
}

function describe({ use, cause, source, read, culprit, waves, run, last, blame }: Spill): Diagnosis {
  const { port, channel, window } = source;
  const origin = originOf(source);
  const path = pathOf(cause, culprit);
  const isForeign = read >= 0 && run.holds(source.live(), read);
  const lifetime = window
    ? `in ${window.text}`
    : channel
      ? `while \`${channel.channel.valid.name}\` is high`
      : "for its own transaction";
  const { trigger, offset = 0 } = window?.window.from ?? {};
  const address = trigger?.kind === "event" ? trigger.reads?.at(0) : undefined;
  const when = isForeign
    ? address
      ? `when it holds the read data for another \`${address.name}\``
      : "for another transaction"
    : window
      ? `outside its window ${window.text}`
      : `while \`${channel?.channel.valid.name}\` is low`;
  const outputValid = use.channel?.channel.data.includes(use.term) ? use.channel.channel.valid : undefined;
  const validDriver = outputValid && blame.writer(use.boundary.site, outputValid.node, last);
  const advice = address
    ? `it comes ${cycles(offset)} after its address, so give valid the same delay.`
    : isForeign
      ? "give each path to the result the same delay, or say `stateful: true` if it is meant to depend on earlier transactions."
      : window
        ? "keep it in a register if it is needed later, and delay its use if that comes sooner."
        : "keep it in a register from then on, and give data and valid the same delay.";
  return {
    ...path,
    level: levelOf(use.origin, origin),
    subject: port.name,
    at: culprit?.span ?? use.boundary.placeOf(use.term),
    label: `\`${port.name}\` is outside its lifetime here`,
    message: `\`${port.name}\` is read in cycle ${read}, ${when}, and affects \`${use.term.name}\` in cycle ${last}.`,
    help: `use \`${port.name}\` only ${lifetime}: ${advice}`,
    related: [
      ...path.related,
      ...(validDriver
        ? [{ span: validDriver.span, message: `\`${outputValid.name}\` marks the result valid here in cycle ${last}` }]
        : []),
      { span: origin.span, message: `\`${port.name}\` is valid only ${lifetime}, according to ${origin.title}` },
      ...(use.window ? [{ span: use.origin.span, message: `\`${use.term.name}\` is due in ${use.window.text}` }] : []),
    ],
    window: { from: read, label: "from bad read to use" },
    waves,
  };
}
