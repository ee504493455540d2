// The checker's ports: one for each field or element of a signal that it looks at, and that signal's name in the module.
import type { MonitorHarness } from "../harness/monitor-harness.js";
import { indicesOf, isUnion, offsetOf, type DataType } from "../netlist/data-type.js";
import { isPipesignal } from "../netlist/module.js";
import { leaf, type Node } from "../netlist/node.js";
import { connectedTo, type Place } from "../replay/places.js";
import { hierarchical, identifier } from "../replay/verilog-text.js";

export interface Tap extends Place {
  node: Node;
  /** As an expression inside the module. */
  path: string;
  offset: number;
}

export class Taps {
  private readonly byNode = new Map<Node, Tap>();

  constructor(private readonly monitor: MonitorHarness) {}

  of(node: Node): Tap | undefined {
    return this.byNode.get(node);
  }

  /** Stands in for a signal's probe. Fields are connected by name, so that they may move within their struct. */
  split(place: Place): Node {
    const taps = partsOf(place.signal.type, pathOf(place), 0)
      .filter(({ width }) => width > 0)
      .sort((a, b) => a.offset - b.offset)
      .map(({ path, offset, width }) => ({ ...place, path, offset, node: leaf("input", width, path) }));
    for (const tap of taps) this.byNode.set(tap.node, tap);
    return this.monitor.logic.concat(taps.map(({ node }) => node));
  }
}

export function isInside({ site, signal }: Place): boolean {
  return site.above !== undefined || !site.module.ports.includes(signal);
}

/** Tools disagree on the names of unnamed generate blocks, and TL-Verilog's compiler chooses its own. */
export function hasPortableName(place: Place): boolean {
  return !isPipesignal(place.signal) && !/\bgenblk\d/.test(pathOf(place));
}

export function pathOf({ site, signal }: Place): string {
  const outer = signal.isInterfacePort ? connectedTo({ site, signal }).at(0) : undefined;
  if (outer) return pathOf(outer);
  const steps = [hierarchical(signal.name)];
  for (let { above } = site; above; { above } = above.site) steps.unshift(hierarchical(above.instance.name));
  return steps.join(".");
}

function partsOf(type: DataType, path: string, offset: number): { path: string; offset: number; width: number }[] {
  if (type.kind === "struct" && !isUnion(type))
    return type.fields.flatMap((field) =>
      partsOf(field.type, `${path}.${identifier(field.name)}`, offset + field.offset),
    );
  if (type.kind === "array" && (!type.packed || type.element.kind === "struct"))
    return indicesOf(type).flatMap((index) =>
      partsOf(type.element, `${path}[${index}]`, offset + offsetOf(type, index)),
    );
  return [{ path, offset, width: type.width }];
}
