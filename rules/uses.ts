// The places that poison must not reach, and the story of how it got there.
import { startOf } from "./triggers.js";
import type { Origin, Term } from "../src/contract/model.js";
import { portBitsIn } from "../src/contract/port-bits.js";
import type { Cause, Step } from "../src/blame/blame.js";
import type { Boundary } from "../src/events/boundary.js";
import type { ChannelEvents, Lane } from "../src/events/channel-events.js";
import type { Harness } from "../src/harness/harness.js";
import type { Supply } from "../src/environment/supply.js";
import type { Poison } from "../src/harness/poison.js";
import type { Schedule } from "../src/harness/schedule.js";
import type { WindowEvents } from "../src/events/window-events.js";
import { HIGH, LOW } from "../src/netlist/logic.js";
import type { Node } from "../src/netlist/node.js";
import type { Diagnosis, Evidence, Fault, Check, Symptom, Wave } from "./rule.js";
import { wavesOf, wavesOfWindow } from "./wording.js";

/** A term that the module drives, which must be meaningful while `matters` holds. */
export interface Use {
  term: Term;
  boundary: Boundary;
  origin: Origin;
  matters: Node;
  channel?: ChannelEvents;
  window?: WindowEvents;
  /** Set where not every expired value counts. */
  poison?: Poison;
}

/** How poison reached a use in a replayed run. */
export interface Spill extends Evidence {
  use: Use;
  cause: Cause;
  source: Supply;
  /** The cycle in which the source was read. */
  read: number;
  /** Where the value meets those of the right occurrence, or else the first statement that lets it in. */
  culprit?: Step;
  waves: Wave[];
}

/** That some poison shows at a use. `describe` is told how it came there. */
export function poisoned(
  { logic }: Harness,
  use: Use,
  poison: Poison,
  describe: (evidence: Evidence, cause: Cause) => Diagnosis,
): Fault {
  const { term, boundary, channel } = use;
  const value = boundary.linked(term);
  const lanesAt = (events?: ChannelEvents): Lane[] =>
    events && channel?.channel.data.includes(term)
      ? events.lanesOf(events.channel.data[channel.channel.data.indexOf(term)])
      : [{ offset: 0, width: value.width, counts: HIGH }];
  const lanes = lanesAt(channel);
  const where = (lane: Lane, test: (part: Node) => Node): Node =>
    logic.and(use.matters, logic.and(lane.counts, test(logic.slice(value, lane.offset, lane.width))));
  const shown = (lane: Lane): Node => where(lane, (part) => poison.shows(part));
  return {
    possible: logic.any(lanes.map((lane) => where(lane, (part) => poison.mayReach(part)))),
    bad: () => logic.any(lanes.map(shown)),
    describe(evidence): Diagnosis {
      const { run, last, blame } = evidence;
      const { offset, width } = lanes.find((candidate) => run.holds(shown(candidate), last)) ?? lanes[0];
      const part = logic.slice(term.node, offset, width);
      return describe(evidence, blame.divergence(boundary.site, part, last, poison.inOtherRun));
    },
    symptom: ({ run, last }) => ({
      kind: "differs",
      otherRun: poison.inOtherRun,
      use(monitor): { value: Node; matters: Node } {
        const events = channel && monitor.channel(channel);
        const poisonedLane = lanes.findIndex((lane) => run.holds(shown(lane), last));
        const { offset, width, counts } = lanesAt(events)[poisonedLane];
        const isLive = use.window
          ? monitor.window(use.window).live
          : term === channel?.channel.valid
            ? HIGH
            : events?.isValid;
        return {
          value: monitor.logic.slice(monitor.see(boundary.site, term.node), offset, width),
          matters: monitor.logic.and(isLive ?? HIGH, counts),
        };
      },
    }),
  };
}

/** That a term has another value in the other run. */
export function differs(boundary: Boundary, term: Term, otherRun: (node: Node, cycle: number) => Node): Symptom {
  return {
    kind: "differs",
    otherRun,
    use: (monitor) => ({ value: monitor.see(boundary.site, term.node), matters: HIGH }),
  };
}

export function wavesOfUse({ term, window, channel }: Use): Wave[] {
  if (window) return wavesOfWindow(window);
  return channel ? wavesOf(channel, channel.channel.data.includes(term) ? [term] : []) : [];
}

/** `schedule` is set where the use is one of its results. */
export function poisonAt(
  harness: Harness,
  use: Use,
  describe: (spill: Spill) => Diagnosis,
  schedule?: Schedule,
): Fault {
  const poison = use.poison ?? schedule?.foreign ?? harness.expired;
  const { boundary } = use;
  return poisoned(harness, use, poison, (evidence, cause) => {
    const { run, last } = evidence;
    const read = cause.end?.cycle ?? last;
    const all = [...harness.suppliesBehind([boundary.linked(use.term)]), ...(schedule?.starts() ?? [])];
    const atEnd = all.filter(
      ({ port, boundary: { site } }) =>
        site === cause.end?.site && portBitsIn(port.node).some((bits) => bits.port === cause.end?.signal),
    );
    const source =
      atEnd.find((lifetime) => run.holds(poison.shows(lifetime.value?.() ?? lifetime.poison), Math.max(0, read))) ??
      atEnd.at(0) ??
      all[0];
    // A child that keeps its own contract is not the place to change.
    const steps = cause.steps.filter(
      ({ site }) => !harness.graph.boundaries.some((child) => child.site === site && !child.isTop && child.isStrict),
    );
    const entry =
      steps.findLast((step) => !step.isCopy) ??
      steps.findLast((step) => step.isStored) ??
      (boundary.isTop ? steps.at(0) : undefined);
    const isForeign = read >= 0 && run.holds(source.live(), read);
    const start = source.window?.window.from?.trigger;
    const isOtherEvent = source.boundary.isTop && start?.kind === "event" && start !== schedule?.events.event;
    const isPipeline = isOtherEvent || (use.window && schedule?.fitOf(use.window).kind === "misses");
    // A pipeline rightly takes in whatever comes. The fault is where that meets the tracked occurrence.
    const meets = ({ site, value, cycle }: Step): boolean =>
      schedule !== undefined && cycle >= 0 && run.holds(schedule.own.mayReach(harness.linker.link(site, value)), cycle);
    const meeting = isForeign || isPipeline ? steps.findLast(meets) : undefined;
    const culprit = meeting ?? (isForeign ? steps.find((step) => !step.isCopy) : undefined) ?? entry;
    const sourceWaves = source.window
      ? wavesOfWindow(source.window)
      : source.channel
        ? wavesOf(source.channel, [source.port])
        : [{ name: source.port.name, node: source.live() }];
    return describe({ ...evidence, use, cause, source, read, culprit, waves: [...sourceWaves, ...wavesOfUse(use)] });
  });
}

/** That one result of a static schedule depends on its own occurrence only, with occurrences at least `spacing` apart. */
export function ownOccurrence(
  harness: Harness,
  schedule: Schedule,
  window: WindowEvents,
  spacing: number,
  describe: (spill: Spill) => Diagnosis,
): Check {
  const { logic, top, environment } = harness;
  const { events } = schedule;
  const { port, origin, from } = window.window;
  const fit = schedule.fitOf(window);
  const trigger =
    schedule.dependence(window) === LOW
      ? { occurs: (): Node => LOW, absence: `\`${port.name}\` never depends on \`${events.event.name}\`` }
      : startOf(events);
  if (fit.kind === "fits") return { subject: port.name, origin, faults: [], restsOn: [top.linked(port)], trigger };
  const gap = schedule.tooLong(window);
  if (gap) return { subject: port.name, origin, faults: [], settled: gap };
  const use = { term: port, boundary: top, origin, matters: schedule.isDue(window), window };
  const { when, delay } = events.event;
  const apart = when && spacing > delay ? [logic.not(logic.and(events.occurs(), events.recently(spacing)))] : [];
  // Where the paths miss, one occurrence that comes late enough to have a past shows it without a search.
  const start = fit.kind === "misses" ? Math.ceil(fit.late / delay) * delay : undefined;
  const raised = [schedule.choice, when && environment.choices.get(when)].filter((node) => node !== undefined);
  const hint = start === undefined ? undefined : { raised, cycle: start, cycles: start + (from?.offset ?? 0) + 1 };
  const ofData = (): Fault | undefined => {
    const poison = schedule.foreignData();
    return poison && poisonAt(harness, { ...use, poison }, describe, schedule);
  };
  return {
    subject: port.name,
    origin,
    faults: [{ ...poisonAt(harness, use, describe, schedule), plainer: ofData }],
    constraints: apart,
    trigger,
    hint,
  };
}

/** The cycle of the occurrence whose result is corrupted. */
export function trackedCycle(schedule: Schedule, { run, last }: Evidence): number {
  let cycle = last;
  while (cycle > 0 && !run.holds(schedule.tracked(), cycle)) cycle--;
  return cycle;
}
