// Turns a replayed run into the waveform of a finding.
import type { Diagnosis, Wave } from "../../rules/rule.js";
import { wavesOf } from "../../rules/wording.js";
import type { Term } from "../contract/model.js";
import { signalsIn } from "../contract/port-bits.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Harness } from "../harness/harness.js";
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { HIGH } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Simulation } from "../netlist/simulator.js";
import { locationOf } from "./location.js";
import type { Trace } from "./result.js";
import { labelsOf, statesBehind } from "./state-rows.js";

/** Beyond the rule's own rows, which come last. */
const MOST_CONTEXT_ROWS = 8;
const MOST_STATE_ROWS = 3;

export function traceOf(harness: Harness, diagnosis: Diagnosis, fault: Node, run: Simulation, last: number): Trace {
  const cycles = Array.from({ length: last + 1 }, (_, cycle) => cycle);
  const own = diagnosis.waves ?? [];
  const context = contextOf(harness, fault, (node) => cycles.some((cycle) => run.holds(node, cycle)));
  const isNew = ({ name }: Wave): boolean => !own.some((wave) => wave.name === name);
  const moves = ({ node }: Wave): boolean => cycles.some((cycle) => run.value(node, cycle) !== run.value(node, 0));
  const waves = [
    ...context.filter(isNew).slice(0, MOST_CONTEXT_ROWS),
    ...statesBehind(harness, fault).filter(isNew).filter(moves).slice(0, MOST_STATE_ROWS),
    ...own,
  ];
  const cell = ({ node, live, unknown }: Wave, cycle: number): string => {
    if (live && !run.holds(live, cycle)) return ".";
    return unknown && run.holds(unknown, cycle) ? "x" : run.value(node, cycle).toString(16);
  };
  const story = [...(diagnosis.story ?? []), { span: diagnosis.at, cycle: last, message: diagnosis.message }];
  const labels = waves.flatMap((wave) => {
    const names = wave.labels ?? labelsOf(harness, wave.name);
    const named = cycles.flatMap((cycle): [string, string][] => {
      const name = names?.get(run.value(wave.node, cycle));
      return name === undefined || /^[x.]$/.test(cell(wave, cycle)) ? [] : [[cell(wave, cycle), name]];
    });
    return named.length > 0 ? [[wave.name, Object.fromEntries(named)] as const] : [];
  });
  return {
    cycles: cycles.length,
    signals: Object.fromEntries(waves.map((wave) => [wave.name, cycles.map((cycle) => cell(wave, cycle))])),
    ...(labels.length > 0 && { labels: Object.fromEntries(labels) }),
    widths: Object.fromEntries(waves.map(({ name, node }) => [name, node.width])),
    window: windowOf(diagnosis, last),
    steps: story
      .sort((a, b) => a.cycle - b.cycle)
      .map(({ span, cycle, message }) => ({ ...locationOf(span), cycle, message })),
  };
}

/** A duty may begin during reset, which the trace does not show. */
function windowOf({ window }: Diagnosis, last: number): Trace["window"] {
  const { from = last, to = last, ...rest } = window ?? {};
  return { from: Math.max(0, from), to, ...rest };
}

/** What else it takes to get there: clocks that pause, other channels that are used, and inputs that are not zero. */
function contextOf(harness: Harness, fault: Node, isEverHigh: (node: Node) => boolean): Wave[] {
  const { contract, environment, logic, module } = harness;
  const cone = sequentialCone([fault]);
  const matters = (node: Node): boolean =>
    [...combinationalCone([node])].some((part) => part.ref !== undefined && cone.has(part));
  const ticks = contract.clocks.map((clock) => ({
    name: `${clock.port.name} ticks`,
    node: environment.ticks.get(clock) ?? HIGH,
  }));
  const channels = harness.top.channels.filter(
    (events) => isEverHigh(events.isValid) && (matters(events.isValid) || matters(events.ready)),
  );
  const isRaised = (events: ChannelEvents, flag: Term): boolean =>
    matters(harness.top.linked(flag)) && isEverHigh(logic.and(events.isValid, harness.top.linked(flag)));
  const described = new Set(
    harness.top.channels
      .flatMap(({ channel }) => [channel.valid, channel.ready, ...channel.data])
      .flatMap((term) => (term ? signalsIn(term.node) : [])),
  );
  const ports = module.ports.filter(
    (port) =>
      port.direction === "input" &&
      !described.has(port) &&
      !contract.windows.some((window) => signalsIn(window.port.node).includes(port)),
  );
  const inputs = [...ports, ...module.signals.filter(isStimulus)].map(({ name, node }) => ({
    name,
    node: harness.linker.link(harness.top.site, node),
  }));
  return [
    ...(ticks.some(({ node }) => isEverHigh(logic.not(node))) ? ticks : []),
    ...channels.flatMap((events) =>
      wavesOf(
        events,
        events.channel.data.filter((flag) => flag.node.width === 1 && !events.isOurs && isRaised(events, flag)),
      ),
    ),
    ...inputs.filter(({ node }) => matters(node) && isEverHigh(node)),
  ];
}

/** A signal that takes any value in every cycle, as an unassigned pipesignal does on Makerchip. */
function isStimulus({ drivers }: Signal): boolean {
  const isFree = (node: Node): boolean =>
    node.op === "write" || node.op === "slice" ? isFree(node.args[0]) : node.op === "input";
  return drivers.some(({ value }) => isFree(value));
}
