import { combinationalCone } from "../netlist/cone.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { PortBits, Term } from "./model.js";

/** The bits of a port that a node plainly is, if it is nothing more. */
export function portBitsOf(node: Node): PortBits | undefined {
  const wire = node.op === "slice" ? node.args[0] : node;
  return wire.op === "wire" && wire.ref.direction
    ? { port: wire.ref, offset: node.offset, width: node.width }
    : undefined;
}

/** The same for a condition, which may also be the inverse of one bit. */
export function portLevelOf(node: Node): (PortBits & { activeLow: boolean }) | undefined {
  const bits = portBitsOf(node.op === "not" ? node.args[0] : node);
  return bits?.width === 1 ? { ...bits, activeLow: node.op === "not" } : undefined;
}

/** The bits of ports that an expression names. */
export function portBitsIn(node: Node): PortBits[] {
  const bits = portBitsOf(node);
  return bits ? [bits] : node.args.flatMap(portBitsIn);
}

export function signalsIn(node: Node): Signal[] {
  return [...combinationalCone([node])].flatMap((part) => (part.op === "wire" ? [part.ref] : []));
}

export function isWholePort({ port, width }: PortBits): boolean {
  return width === port.type.width;
}

export function overlaps(a: PortBits, b: PortBits): boolean {
  return a.port === b.port && a.offset < b.offset + b.width && b.offset < a.offset + a.width;
}

export function touches(bits: PortBits, others: readonly PortBits[]): boolean {
  return others.some((other) => overlaps(bits, other));
}

export function bitsIn(terms: readonly (Term | undefined)[]): PortBits[] {
  return terms.flatMap((term) => (term ? portBitsIn(term.node) : []));
}

/** Whether the terms name none of these bits. */
export function isClear(terms: readonly (Term | undefined)[], of: readonly PortBits[]): boolean {
  return !bitsIn(terms).some((bits) => touches(bits, of));
}

/** Whether the environment drives these bits. */
export function isInput({ port, offset, width }: PortBits): boolean {
  if (port.direction !== "inout") return port.direction === "input";
  return !port.drivers.some((driver) =>
    overlaps({ port, offset, width }, { port, offset: driver.offset, width: driver.value.width }),
  );
}
