// Static schedules as timelines: one for each event of a contract, or failing that, one for the feed-forward logic.
import { locationOf } from "../check/location.js";
import type { Window } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import type { EventGraph, Interval, Lifetime } from "../events/event-graph.js";
import type { Boundary } from "../events/boundary.js";
import type { Harness } from "../harness/harness.js";
import { delaysOf } from "../events/path-delays.js";
import { isPipesignal, type Signal } from "../netlist/module.js";
import type { Bar, Edge, Section } from "./model.js";
import { Reads } from "../events/register-reads.js";
import { latenciesOf, placed, Stages, type Placed } from "./stages.js";
import { during, ORIGIN, timelineSection } from "./timeline.js";
import { listed } from "./wording.js";

/** Whether a window counts cycles from one event of a contract. */
export function isOnTimeline({ from, to }: Lifetime): boolean {
  return from.event.kind === "start" && (!to || from.event === to.event);
}

export function instanceOf({ site: { above } }: Boundary): string | undefined {
  return above?.site.qualify(above.instance.name);
}

export function pipelineSections(harness: Harness): Section[] {
  const { graph, contract, module } = harness;
  // Registers on several clocks make no count of cycles, and TL-Verilog names its stages itself.
  const stages = contract.clocks.length > 1 ? undefined : new Stages(harness);
  const isStaged = module.signals.some(isPipesignal);
  const intervalsAt = (at: Boundary): Interval[] => graph.intervals.filter(({ from }) => from.boundary === at);
  const own = intervalsAt(graph.top).map((interval) => scheduleOf(graph, interval, stages));
  const plain = stages && own.length === 0 && !isStaged ? feedForward(harness, stages) : [];
  const children = graph.boundaries.filter(({ isTop }) => !isTop);
  const ofChildren = children.flatMap((child) => {
    const [first, ...alike] = children.filter(({ site }) => site.module === child.site.module);
    const instances = alike.flatMap((each) => instanceOf(each) ?? []);
    const notes = alike.length > 0 ? [`The same goes for ${listed(instances)}.`] : [];
    const sections = first === child ? intervalsAt(child).map((interval) => scheduleOf(graph, interval)) : [];
    return sections.map((section) => ({ ...section, notes: [...section.notes, ...notes] }));
  });
  return [...own, ...plain, ...ofChildren];
}

function scheduleOf({ lifetimes }: EventGraph, interval: Interval, stages?: Stages): Section {
  const { event, boundary } = interval.occurrences;
  const { name, when, delay, origin } = event;
  const windows = lifetimes.flatMap(
    (lifetime) => (isOnTimeline(lifetime) && lifetime.from.event === interval.from && lifetime.window) || [],
  );
  const results = windows.filter(({ isOurs }) => isOurs === boundary.isTop).map(({ window }) => window);
  const given = windows.map(({ window }) => window).filter((window) => !results.includes(window));
  const arrivals = new Map(
    given.flatMap(({ port, from }) => portBitsIn(port.node).map((bits) => [bits.port, from!.offset] as const)),
  );
  for (const { port } of when ? portBitsIn(when.node) : []) if (!arrivals.has(port)) arrivals.set(port, 0);

  // Where a register may keep its value, the count of registers does not tell the cycle.
  const registers = (
    stages?.registersBehind(
      results.map(({ port }) => port.node),
      (input) => arrivals.get(input),
    ) ?? []
  )
    .filter(({ paths }) => !paths.waits)
    .map(({ bar }) => bar);
  const lent = (boundary.isTop ? results : []).flatMap((window) =>
    [...new Reads().of(boundary.site, [window.port.node])]
      .filter((store) => !registers.some((bar) => bar.name === store.name))
      .map((store): Bar => ({
        ...lifetimeOf(window),
        kind: "loan",
        name: store.name,
        location: locationOf(store.span),
      })),
  );
  const outputs = results.map((window) => ({
    ...lifetimeOf(window),
    latencies: stages && latenciesOf(stages.pathsTo(window.port.node)),
  }));
  const isLoose = results
    .map(({ port }) => stages?.pathsTo(port.node))
    .some((paths) => paths?.waits === true || paths?.isTangled);
  const location = locationOf(origin.span);
  const section = timelineSection({
    title: `Event ${name}`,
    origin: { kind: "event", details: when ? [`when ${when.name}`] : [], location },
    labelOf: (offset) => (offset === 0 ? name : `${name}${offset > 0 ? "+" : ""}${offset}`),
    bars: [...given.map(lifetimeOf), ...registers, ...lent, ...outputs],
    basis: origin.kind,
    notes: [
      when
        ? `${name} occurs when ${when.name} holds, ${delay === 1 ? "as often as every cycle" : `at least ${delay} cycles apart`}.`
        : `${name} occurs in the first cycle after reset, and every ${delay === 1 ? "cycle" : `${delay} cycles`} from then.`,
      ...(isLoose ? ["Registers that may keep their value, or lie behind feedback or a memory, are not placed."] : []),
    ],
  });
  const again: Edge = {
    from: ORIGIN,
    to: ORIGIN,
    kind: "delay",
    delay: interval.delay,
    basis: origin.kind,
    location,
  };
  return { ...section, edges: [...section.edges, again] };
}

function lifetimeOf({ port, from, to, isHeld, origin }: Window): Bar {
  const span = isHeld
    ? { from: { event: ORIGIN, offset: from!.offset }, note: "until the next result" }
    : during(from!.offset, to!.offset - 1);
  return { kind: "lifetime", name: port.name, ...span, basis: origin.kind, location: locationOf(port.span) };
}

function feedForward({ module }: Harness, stages: Stages): Section[] {
  const outputs = module.ports.filter(({ direction }) => direction === "output");
  const results = outputs.flatMap((port) => {
    const place = placed(stages.pathsTo(port.node), () => 0);
    return place && place.last > 0 ? [{ ...place, port }] : [];
  });
  if (results.length === 0) return [];
  const registers = stages.registersBehind(
    results.map(({ port }) => port.node),
    () => 0,
  );
  const lifetime = (port: Signal, first: number, last: number): Bar => ({
    kind: "lifetime",
    name: port.name,
    ...during(first, last),
    basis: "design",
    location: locationOf(port.span),
  });
  const uses = usesOfInputs([...registers, ...results]);
  const inputs = module.ports.filter((port) => uses.has(port)).map((port) => lifetime(port, ...uses.get(port)!));
  const mayStall = results.some(({ paths }) => paths.waits);
  const others = outputs.filter((port) => !results.some((result) => result.port === port)).map(({ name }) => name);
  return [
    timelineSection({
      title: "Feed-forward pipeline",
      origin: { kind: "stage", details: [], location: locationOf(module.span) },
      labelOf: (offset) => (mayStall ? `stage ${offset}` : offset === 0 ? "t" : `t+${offset}`),
      bars: [
        ...inputs,
        ...registers.map(({ bar }) => bar),
        ...results.map(({ port, first, last, paths }) => ({
          ...lifetime(port, first, last),
          latencies: latenciesOf(paths),
        })),
      ],
      basis: "design",
      mayStall,
      notes: [
        ...(mayStall ? ["Some registers may keep their value, so a stage can take longer than a cycle."] : []),
        ...(others.length > 0 ? [`Outputs that are no end of a feed-forward pipeline: ${listed(others)}.`] : []),
      ],
    }),
  ];
}

/** The first and the last stage that reads each input. An operand that joins late is not needed at the start. */
function usesOfInputs(readers: readonly Placed[]): Map<Signal, [number, number]> {
  const uses = new Map<Signal, [number, number]>();
  for (const { paths, first, last } of readers)
    for (const [input, { min, max }] of delaysOf(paths)) {
      const stages = [last - max, first - min, ...(uses.get(input) ?? [])];
      uses.set(input, [Math.min(...stages), Math.max(...stages)]);
    }
  return uses;
}
