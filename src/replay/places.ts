// How a test bench names the signals of its instances.
import { bitsOf } from "../netlist/arithmetic.js";
import { combinationalCone } from "../netlist/cone.js";
import type { Signal } from "../netlist/module.js";
import type { Site } from "../netlist/site.js";
import { elementsOf, hierarchical, literal } from "./verilog-text.js";

export interface Place {
  site: Site;
  signal: Signal;
}

export function instanceName(isTwin: boolean): string {
  return isTwin ? "twin" : "dut";
}

/** A member of an interface port of the module under test, in the interface that the bench connects. */
export function memberName(member: Signal, isTwin: boolean): string {
  return hierarchical(`${instanceName(isTwin)}$${member.name}`);
}

export function pathOf({ site, signal }: Place, isTwin: boolean): string {
  // Verilator follows no name through an interface port.
  if (signal.isInterfacePort && !site.above) return memberName(signal, isTwin);
  const outer = signal.isInterfacePort ? connectedTo({ site, signal }).at(0) : undefined;
  if (outer) return pathOf(outer, isTwin);
  const steps = [hierarchical(signal.name)];
  for (let { above } = site; above; { above } = above.site) steps.unshift(hierarchical(above.instance.name));
  return [instanceName(isTwin), ...steps].join(".");
}

/** The parent's signals at a port of a child. */
export function connectedTo({ site: { above }, signal: port }: Place): Place[] {
  if (!above) return [];
  const given = above.instance.inputs.get(port);
  if (given?.op === "wire") return [{ site: above.site, signal: given.ref }];
  const isDriven = ({ drivers }: Signal): boolean =>
    [...combinationalCone(drivers.map(({ value }) => value))].some(
      (node) => node.op === "inner" && node.ref.instance === above.instance && node.ref.signal === port,
    );
  return above.site.module.signals.filter(isDriven).map((signal) => ({ site: above.site, signal }));
}

/** One for each element, if the signal is an unpacked array. */
export function assignments(place: Place, isTwin: boolean, value: bigint): { path: string; text: string }[] {
  return elementsOf(place.signal.type).map(({ select, offset, type }) => ({
    path: pathOf(place, isTwin) + select,
    text: literal(type.width, bitsOf(value, offset, type.width)),
  }));
}
