// Values of earlier cycles. A `past` node is zero in cycle 0, which is right for some uses and arbitrary for others.
import { BIT } from "../../netlist/data-type.js";
import { HIGH, isZero } from "../../netlist/logic.js";
import { leaf, type Node, type NodeOf } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import { onceEach } from "../../util/once.js";
import type { Call, Expr } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { evaluate, integer } from "./expressions.js";
import { logic, selfDetermined, valueOf, type Operand } from "./operand.js";
import { unsupported } from "./unmodelled.js";

export const MOST_CYCLES_BACK = 256;

const rightlyLow = new WeakSet<Node>();

const ON_CHANGES: Record<string, ((now: Node, span: Span) => Node) | undefined> = {
  $stable: (now, span) => logic.eq(now, previous(now, span)),
  $changed: (now, span) => logic.differ(now, previous(now, span)),
  $rose: (now, span) => logic.and(logic.bit(now, 0), logic.not(happened(logic.bit(now, 0), 1, span))),
  $fell: (now, span) => logic.and(logic.not(logic.bit(now, 0)), happened(logic.bit(now, 0), 1, span)),
};

/** Undefined for any other function, and where this one has no meaning. */
export function sampledValue(name: string, first: Expr, { args, span }: Call, context: Context): Operand | undefined {
  const { mayLookBack, monitor } = context.run;
  if (name === "$past" && (mayLookBack || monitor)) return past(first, args, span, context);
  if (!monitor || args.length > 1) return undefined;
  if (name === "$sampled") return evaluate(first, context);
  const onChange = ON_CHANGES[name];
  return onChange && selfDetermined(BIT, span, () => onChange(valueOf(evaluate(first, context)), span));
}

export function previous(value: Node, span: Span): Node {
  return leaf("past", value.width, span, [value, HIGH]);
}

/** Whether a condition held some cycles ago. Nothing has happened before cycle 0. */
export function happened(condition: Node, cyclesAgo: number, span: Span): Node {
  let node = condition;
  for (let cycle = 0; cycle < cyclesAgo && !isZero(node); cycle++) rightlyLow.add((node = previous(node, span)));
  return node;
}

/** The first cycle in which a node reads no arbitrary value from before cycle 0. */
export function firstMeaningfulCycle(root: Node): number {
  const firstOf = onceEach((node: Node): number => {
    const first = node.args.reduce((latest, arg) => Math.max(latest, firstOf(arg)), 0);
    return node.op === "past" && (first > 0 || !rightlyLow.has(node)) ? first + 1 : first;
  });
  return firstOf(root);
}

function past(first: Expr, args: Call["args"], span: Span, context: Context): Operand {
  const [ticks, gate] = [args.at(1)?.value, args.at(2)?.value];
  const cycles = ticks ? integer(ticks, context) : 1;
  if (cycles < 1 || cycles > MOST_CYCLES_BACK) throw unsupported(`\`$past\` over ${cycles} cycles`, span);
  if (gate && context.run.monitor) throw unsupported("`$past` with a gate in an assertion", span);
  const operand = evaluate(first, context);
  return selfDetermined(operand.type, span, () => {
    const enable = gate ? logic.nonZero(valueOf(evaluate(gate, context))) : HIGH;
    let value = valueOf(operand);
    for (let cycle = 0; cycle < cycles; cycle++) value = leaf("past", value.width, span, [value, enable]);
    return value;
  });
}

/** A `past` node like another, of a different value. */
export function withArgument(node: NodeOf<"past">, value: Node): Node {
  if (rightlyLow.has(node)) return happened(value, 1, node.ref);
  return value === node.args[0] ? node : previous(value, node.ref);
}
