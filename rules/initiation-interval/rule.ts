import { anyRequest, anyValid, startOf } from "../triggers.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Occurrences } from "../../src/events/occurrences.js";
import type { Pairing } from "../../src/events/pairing.js";
import type { Schedule } from "../../src/harness/schedule.js";
import { culpritOf, levelled, pathOf } from "../culprits.js";
import { oldestRequest } from "../history.js";
import type { Diagnosis, Evidence, Check, Rule } from "../rule.js";
import { ownOccurrence, trackedCycle, type Spill } from "../uses.js";
import { cycles, signalsOf, wavesOf } from "../wording.js";

/** Work is started no faster than the unit that does it allows (Filament, section 4.4). */
export const initiationInterval: Rule = {
  id: "initiation-interval",
  summary:
    "A unit is started sooner than its initiation interval, its ready latency or its limit of outstanding requests allows.",
  level: "error",

  *portChecks({ graph }) {
    for (const { occurrences, delay } of graph.intervals)
      if (occurrences.boundary.isStrict && occurrences.isOurs && delay.min > 1) yield tooSoon(occurrences);
    for (const { pairing } of graph.responses) {
      const { request, response } = pairing;
      if (request.boundary.isStrict && request.isOurs && response.channel.outstanding) yield tooMany(pairing);
    }
    for (const events of graph.channels)
      if (events.boundary.isStrict && events.isOurs && events.channel.readyLatency) yield ignoresReadyLatency(events);
  },

  *checks(harness) {
    for (const schedule of harness.schedules()) {
      const { when, delay } = schedule.events.event;
      for (const window of schedule.results) {
        const child = schedule.slowerChild(window);
        if (child)
          yield ownOccurrence(harness, schedule, window, delay, (spill) => describePace(schedule, child, spill));
      }
      for (const window of when && delay < schedule.reach ? schedule.results : []) {
        const check = ownOccurrence(harness, schedule, window, delay, (spill) => describeClash(schedule, spill));
        yield {
          ...check,
          hint: undefined,
          yieldsTo: {
            rules: ["outside-lifetime", "latency-mismatch", "initiation-interval"],
            signals: signalsOf(window),
          },
        };
      }
    }
  },
};

function tooSoon(events: Occurrences): Check {
  const { boundary, event } = events;
  const { logic } = boundary;
  const { name, origin, delay, when } = event;
  const bad = logic.all(events.occurs(), events.isResting(), events.time.tick, logic.not(boundary.isExcused()));
  const describe = ({ run, last, blame }: Evidence): Diagnosis => {
    let before = last - 1;
    while (!run.holds(logic.and(events.occurs(), events.time.tick), before)) before--;
    const cause = when ? blame.level(boundary.site, when.node, last) : { steps: [], through: [] };
    const instance = boundary.site.above?.instance.span;
    const path = pathOf(cause, instance ? undefined : culpritOf(cause));
    return {
      ...path,
      level: "error",
      subject: name,
      at: instance ?? culpritOf(cause)?.span ?? origin.span,
      label: `started again after ${cycles(last - before)}`,
      message: `\`${name}\` occurs in cycle ${before} and again in cycle ${last}, but the next start is not allowed before cycle ${before + delay}.`,
      help: `keep \`${when?.name}\` low for ${cycles(delay - 1)} after each start, or use a unit with a shorter initiation interval.`,
      related: [...path.related, { span: origin.span, message: `the delay of ${delay} comes from ${origin.title}` }],
      window: { from: before, label: "no new start allowed" },
      waves: [{ name: when?.name ?? name, node: events.occurs() }],
    };
  };
  return { subject: name, origin, faults: [{ bad: () => bad, describe }], trigger: startOf(events) };
}

function tooMany(pairing: Pairing): Check {
  const { request, response } = pairing;
  const { name, origin, valid } = request.channel;
  const { value = 0, span = origin.span } = response.channel.outstanding ?? {};
  const describe = (evidence: Evidence): Diagnosis => {
    const found = levelled(request, valid, evidence);
    return {
      ...found,
      subject: name,
      label: "sends one request too many",
      message: `\`${name}\` sends a request in cycle ${evidence.last}, while the outstanding requests for \`${response.channel.name}\` are already at their limit of ${value}.`,
      help: `count the outstanding requests, and keep \`${valid.name}\` low at ${value}.`,
      related: [...found.related, { span, message: "the limit is declared here" }],
      window: { from: oldestRequest(pairing, evidence), label: "requests outstanding" },
      waves: [...wavesOf(request), ...wavesOf(response)],
    };
  };
  return {
    subject: name,
    origin,
    faults: [{ bad: () => pairing.isOverrun, describe }],
    trigger: anyRequest([pairing]),
    channel: response,
  };
}

function ignoresReadyLatency(events: ChannelEvents): Check {
  const { logic } = events.boundary;
  const { name, origin, valid, ready, readyLatency = 0 } = events.channel;
  const describe = (evidence: Evidence): Diagnosis => {
    const found = levelled(events, valid, evidence);
    return {
      ...found,
      subject: valid.name,
      label: "raises valid without an earlier ready",
      message: `\`${valid.name}\` is high in cycle ${evidence.last}, but \`${ready?.name}\` was low ${cycles(readyLatency)} before.`,
      help: `raise \`${valid.name}\` only ${cycles(readyLatency)} after \`${ready?.name}\` was high.`,
      related: [...found.related, { span: origin.span, message: `the ready latency comes from ${origin.title}` }],
      window: { from: evidence.last - readyLatency, label: "ready latency" },
      waves: wavesOf(events),
    };
  };
  return {
    subject: name,
    origin,
    faults: [{ bad: () => logic.and(events.isValid, logic.not(events.isInvited)), describe }],
    trigger: anyValid([events]),
    channel: events,
  };
}

function describePace(schedule: Schedule, { event, boundary }: Occurrences, spill: Spill): Diagnosis {
  const { use, cause, waves, last } = spill;
  const { name, delay, origin } = schedule.events.event;
  return {
    cause,
    level: "error",
    subject: event.name,
    at: boundary.site.above?.instance.span ?? origin.span,
    label: `accepts an input every ${cycles(event.delay)}`,
    message: `\`${event.name}\` accepts an input every ${cycles(event.delay)}, but \`${name}\` brings one every ${cycles(delay)}. \`${use.term.name}\` is corrupted in cycle ${last}.`,
    help: `give \`${name}\` a \`delay\` of ${event.delay}, or use a unit with a shorter initiation interval.`,
    related: [
      { span: origin.span, message: `the delay of ${delay} is declared here` },
      { span: event.origin.span, message: `the delay of ${event.delay} comes from ${event.origin.title}` },
    ],
    window: { from: trackedCycle(schedule, spill), label: "from start to result" },
    waves,
  };
}

function describeClash(schedule: Schedule, spill: Spill): Diagnosis {
  const { use, cause, source, read, waves, run, last } = spill;
  const culprit = cause.steps.findLast((step) => !step.isCopy) ?? spill.culprit;
  const { name, delay, origin } = schedule.events.event;
  const own = trackedCycle(schedule, spill);
  const others = Array.from({ length: last + 1 }, (_, cycle) => cycle).filter(
    (cycle) => cycle !== own && run.holds(schedule.events.occurs(), cycle),
  );
  const other = others.reduce(
    (best, cycle) => (Math.abs(cycle - read) < Math.abs(best - read) ? cycle : best),
    others.at(0) ?? read,
  );
  const path = pathOf(cause, culprit);
  return {
    ...path,
    level: "error",
    subject: name,
    at: culprit?.span ?? origin.span,
    label: "shared by both transactions",
    message: `the \`${name}\` of cycle ${other} corrupts \`${use.term.name}\` for the one of cycle ${own}, though a delay of ${delay} allows both: in cycle ${last}, \`${use.term.name}\` depends on \`${source.port.name}\` of cycle ${read}.`,
    help: `declare a longer \`delay\` (${schedule.reach} is enough), or give each transaction registers of its own.`,
    related: [...path.related, { span: origin.span, message: `the delay of ${delay} is declared here` }],
    window: { from: Math.min(own, other), label: "transactions overlap" },
    waves,
  };
}
