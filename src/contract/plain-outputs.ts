// What TL-Verilog guarantees with no contract: an output that is driven outside all whens means something in every cycle.
import { combinationalCone } from "../netlist/cone.js";
import { VERDICTS, type Module, type Signal } from "../netlist/module.js";

const reading = new WeakMap<Module, boolean>();

/** Whether a module, or one below it, reads a pipesignal that means nothing while its when condition is false. */
export function readsUnderWhen(module: Module): boolean {
  let known = reading.get(module);
  if (known === undefined) {
    known = hasWhen(module) || module.instances.some((instance) => readsUnderWhen(instance.module));
    reading.set(module, known);
  }
  return known;
}

function hasWhen({ unwatchedOutputs, signals, flops, memories, instances }: Module): boolean {
  if (!unwatchedOutputs) return false;
  const roots = [
    ...signals.flatMap(({ drivers }) => drivers.map(({ value }) => value)),
    ...flops.map(({ next }) => next),
    ...memories.flatMap(({ ports }) => ports.flatMap(({ enable, address, data }) => [enable, address, data])),
    ...instances.flatMap(({ inputs }) => [...inputs.values()]),
  ];
  return [...combinationalCone(roots)].some(({ op }) => op === "when");
}

export function watchedOutputs({ ports, unwatchedOutputs }: Module): Signal[] {
  return unwatchedOutputs
    ? ports.filter(({ name, direction }) => direction === "output" && !unwatchedOutputs.includes(name))
    : [];
}

export function watchesOutputs(module: Module): boolean {
  return watchedOutputs(module).length > 0 && readsUnderWhen(module);
}

/** A module that only tells how a simulation ended has no valid and no ready, so its names need not be read. */
export function givesOnlyVerdicts({ ports, unwatchedOutputs }: Module): boolean {
  return !!unwatchedOutputs && ports.every(({ name, direction }) => direction === "input" || VERDICTS.includes(name));
}
