// TL-Verilog's pipelines. A pipesignal lives from the stage that assigns it through the last one that reads it.
import { locationOf } from "../check/location.js";
import { combinationalCone } from "../netlist/cone.js";
import { isPipesignal, type Module, type Signal } from "../netlist/module.js";
import type { Bar, Section } from "./model.js";
import { during, timelineSection } from "./timeline.js";

interface Staged {
  signal: Signal;
  first: number;
  last: number;
}

export function pipesignalSections(module: Module): Section[] {
  const pipelines = new Map<string, Map<string, Staged>>();
  for (const signal of module.signals.filter(isPipesignal)) {
    const at = signal.name.lastIndexOf("@");
    const [name, stage] = [signal.name.slice(0, at), Number(signal.name.slice(at + 1))];
    const pipeline = /^.*\|\w+/.exec(name)?.[0] ?? "";
    const signals = pipelines.get(pipeline) ?? new Map<string, Staged>();
    const known = signals.get(name) ?? { signal, first: stage, last: stage };
    signals.set(name, { ...known, first: Math.min(known.first, stage), last: Math.max(known.last, stage) });
    pipelines.set(pipeline, signals);
  }
  const whens = whensIn(module);
  return [...pipelines].map(([pipeline, signals]) => {
    const sorted = [...signals].sort(([, a], [, b]) => a.first - b.first || a.last - b.last);
    const start = sorted[0][1];
    const bars = sorted.flatMap(([path, { signal, first, last }]): Bar[] => {
      const common = { name: path.slice(pipeline.length), basis: "design", location: locationOf(signal.span) } as const;
      const [from, to] = [first - start.first, last - start.first];
      const note = whens.has(path) ? { note: `valid when ${whens.get(path)}` } : {};
      const lifetime: Bar = { kind: "lifetime", ...common, ...during(from, to), ...note };
      return from === to ? [lifetime] : [lifetime, { kind: "loan", ...common, ...during(from + 1, to) }];
    });
    return timelineSection({
      title: pipeline ? `Pipeline ${pipeline}` : "Pipesignals outside any pipeline",
      origin: { kind: "stage", details: [], location: locationOf(start.signal.span) },
      labelOf: (offset) => `@${start.first + offset}`,
      bars,
      basis: "design",
      notes: [],
    });
  });
}

/** The condition of each pipesignal that is read after its stage, and means nothing without it. */
function whensIn({ signals, flops, instances }: Module): Map<string, string> {
  const roots = [
    ...signals.flatMap(({ drivers }) => drivers.map(({ value }) => value)),
    ...flops.map(({ next }) => next),
    ...instances.flatMap(({ inputs }) => [...inputs.values()]),
  ];
  return new Map(
    [...combinationalCone(roots)].flatMap((node) =>
      node.op === "when" ? [[node.ref.signal, node.ref.condition]] : [],
    ),
  );
}
