// Finds the statement behind one bit in one cycle of a run.
import { fits } from "../contract/conventions.js";
import { wordsOf } from "../contract/port-names.js";
import type { Flop } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import type { Span } from "../source/source-file.js";

/** One bit of a module's own node. */
export interface Cursor {
  site: Site;
  node: Node;
  bit: number;
  cycle: number;
}

export interface Step {
  site: Site;
  span: Span;
  /** Of the signal that the statement assigns. */
  name: string;
  /** What it assigns, as a node of its own module. */
  value: Node;
  cycle: number;
  /** The value is kept for the next cycle. */
  isStored: boolean;
  /** The statement only passes a value on. */
  isCopy: boolean;
}

/** The same bit one step further back, through wiring alone. */
export function below(cursor: Cursor): Cursor | undefined {
  const { site, node, bit } = cursor;
  switch (node.op) {
    case "write":
    case "when":
      return { ...cursor, node: node.args[0] };
    case "slice":
      return { ...cursor, node: node.args[0], bit: node.offset + bit };
    case "repeat":
      return { ...cursor, node: node.args[0], bit: 0 };
    case "concat": {
      let [part, rest] = [0, bit];
      for (; rest >= node.args[part].width; part++) rest -= node.args[part].width;
      return { ...cursor, node: node.args[part], bit: rest };
    }
    case "inner":
      return { ...cursor, site: site.child(node.ref.instance), node: node.ref.signal.node };
    case "wire": {
      const driver = node.ref.drivers.find(({ offset, value }) => bit >= offset && bit < offset + value.width);
      if (driver) return { ...cursor, node: driver.value, bit: bit - driver.offset };
      const connected = site.above?.instance.inputs.get(node.ref);
      return connected && site.above && { ...cursor, site: site.above.site, node: connected };
    }
    default:
      return undefined;
  }
}

/** How far to look for the logic that computes a register's next value. */
const MOST_MOVES = 1000;

/**
 * The first statement on the path that the run takes. For a `flop`, a statement that only stores a next-state signal
 * (`state_q <= state_d`) gives way to the one that chose that signal's value. Nobody wrote the flops that stage a
 * pipesignal, so they give way to the statement that computes it, in whatever stage.
 */
export function activeWrite(
  start: Cursor,
  holds: (site: Site, select: Node, cycle: number) => boolean,
  flop?: Flop,
): Step | undefined {
  let found: Step | undefined;
  let guards = 0;
  const isStaged = flop !== undefined && isStaging(flop);
  let cursor: Cursor | undefined = start;
  for (let moves = 0; cursor && moves < MOST_MOVES; moves++) {
    const { site, node, cycle }: Cursor = cursor;
    if (node.op === "mux") {
      if (!isResetTest(node.args[0])) guards++;
      cursor = { ...cursor, node: node.args[holds(site, node.args[0], cycle) ? 1 : 2] };
      continue;
    }
    if (node.op === "wire" && node.ref === flop?.signal && !found) return undefined;
    if (node.op === "flop" && isStaged && isStaging(node.ref) && cycle > 0) {
      cursor = { ...cursor, node: node.ref.next, cycle: cycle - 1 };
      continue;
    }
    if (node.op === "write") {
      const { span, signal } = node.ref;
      found = {
        site,
        span,
        name: flop && !isStaged ? flop.signal.name : signal.name,
        value: node.args[0],
        cycle,
        isStored: false,
        isCopy: guards === 0 && isCopy(node),
      };
      if (!flop || guards > 0 || (isStaged && !found.isCopy)) return found;
    }
    cursor = below(cursor);
  }
  return found;
}

/** Whether a flop carries a pipesignal into its next stage. Such a signal is named `|pipe$name@stage`. */
export function isStaging({ signal }: Flop): boolean {
  return /\$\w+@-?\d+$/.test(signal.name);
}

export function isCopy(node: Node): boolean {
  if (node.op === "slice" || node.op === "concat" || node.op === "write") return node.args.every(isCopy);
  if (node.op === "when") return isCopy(node.args[0]);
  return node.op === "wire" || node.op === "inner" || node.op === "const";
}

export function isResetTest(select: Node): boolean {
  const mentionsReset = (node: Node): boolean =>
    node.op === "wire"
      ? wordsOf(node.ref.name).some((word) => fits("resetCondition", word))
      : node.args.length < 3 && node.args.some((arg) => arg.op !== "write" && mentionsReset(arg));
  return mentionsReset(select);
}
