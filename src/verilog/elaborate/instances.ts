// Connects the ports of instances, interfaces and gates.
import { BIT, vector, type DataType } from "../../netlist/data-type.js";
import { stretchesOf } from "../../netlist/drivers.js";
import { HIGH } from "../../netlist/logic.js";
import type { Gap, Instance, Signal } from "../../netlist/module.js";
import { leaf, type Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type * as ast from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { assigned, evaluate } from "./expressions.js";
import { convert, logic, selfDetermined, valueOf } from "./operand.js";
import { suspect } from "./recovery.js";
import { targetOf } from "./references.js";
import type { Bundle } from "./scope.js";
import { attempt, Unmodelled, unsupported } from "./unmodelled.js";
import { partOf, type View } from "./view.js";

/** Which of an array's instances this is, counted from the right. */
export interface Lane {
  position: number;
  count: number;
}

/** What each port is connected to. */
export function connectionsOf(item: ast.Instance, ports: readonly string[], { scope }: Context): Map<string, ast.Expr> {
  const connections = new Map<string, ast.Expr>();
  item.ports.forEach(({ name, value, span }, position) => {
    if (!value) return;
    const port = name ?? ports[position];
    if (!ports.includes(port))
      throw new Unmodelled(`\`${item.module}\` has no port ${name ? `\`${name}\`` : position + 1}`, span);
    connections.set(port, value);
  });
  for (const name of item.wildcard ? ports : [])
    if (!item.ports.some((port) => port.name === name) && scope.find(name))
      connections.set(name, { kind: "name", name, span: item.span });
  return connections;
}

export function connectPort(instance: Instance, port: Signal, expr: ast.Expr, lane: Lane, context: Context): void {
  const unknown = (gap: Gap): Node => {
    context.run.owner?.report(gap);
    return leaf("opaque", port.type.width, gap);
  };
  if (port.direction !== "output")
    instance.inputs.set(
      port,
      attempt(() => valueForPort(expr, port.type, lane, context), unknown),
    );
  if (port.direction === "inout" && port.suspect) suspect(expr, port.suspect, context.scope);
  if (port.direction === "output" || (port.direction === "inout" && port.drivers.length > 0))
    driveFromPort(leaf("inner", port.type.width, { instance, signal: port }), port.type, expr, lane, context);
}

export function valueForPort(expr: ast.Expr, type: DataType, { position, count }: Lane, context: Context): Node {
  const shared = count > 1 ? evaluate(expr, context, type) : undefined;
  if (shared?.type.width === count * type.width) return logic.slice(valueOf(shared), position * type.width, type.width);
  return assigned(expr, type, context);
}

export function driveFromPort(value: Node, type: DataType, expr: ast.Expr, lane: Lane, context: Context): void {
  const target = laneOf(targetOf(expr, context), type, lane);
  const { span } = expr;
  target.write(
    0,
    convert(
      selfDetermined(type, span, () => value),
      target.type,
    ),
    { guard: HIGH, blocking: true, span },
  );
}

function laneOf(view: View, type: DataType, { position, count }: Lane): View {
  return count > 1 && view.type.width === count * type.width
    ? partOf(view, position * type.width, vector(type.width))
    : view;
}

/** A child drives the bits of an interface that it has drivers for, and reads the rest. */
export function connectBundle(instance: Instance, inside: Bundle, outside: Bundle, span: Span): void {
  for (const [name, port] of inside.members) {
    const signal = outside.members.get(name);
    if (!signal) continue;
    instance.inputs.set(port, signal.node);
    signal.isRead ??= port.isRead;
    signal.suspect ??= port.suspect;
    const value = leaf("inner", port.type.width, { instance, signal: port });
    for (const { offset, width, drivers } of stretchesOf(port.drivers, port.type.width))
      if (drivers.length > 0) signal.drivers.push({ offset, value: logic.slice(value, offset, width), span });
  }
}

const GATES: Record<string, { combine: "and" | "or" | "xor"; inverts: boolean } | undefined> = {
  and: { combine: "and", inverts: false },
  nand: { combine: "and", inverts: true },
  or: { combine: "or", inverts: false },
  nor: { combine: "or", inverts: true },
  xor: { combine: "xor", inverts: false },
  xnor: { combine: "xor", inverts: true },
  buf: { combine: "or", inverts: false },
  not: { combine: "or", inverts: true },
};

export function connectGate(item: ast.Instance, lane: Lane, context: Context): void {
  const gate = GATES[item.module];
  const terminals = item.ports.flatMap((port) => port.value ?? []);
  if (!gate || terminals.length < 2) throw unsupported(`the gate \`${item.module}\``, item.span);
  const outputs = item.module === "buf" || item.module === "not" ? terminals.length - 1 : 1;
  const inputs = terminals.slice(outputs).map((terminal) => valueForPort(terminal, BIT, lane, context));
  const value = inputs.reduce((a, b) => logic[gate.combine](a, b));
  for (const terminal of terminals.slice(0, outputs))
    driveFromPort(gate.inverts ? logic.not(value) : value, BIT, terminal, lane, context);
}
