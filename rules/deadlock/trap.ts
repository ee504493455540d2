// A state that no input can lead out of. Unlike a loop, it shows that no environment could have helped.
import { sequentialCone } from "../../src/netlist/cone.js";
import { HIGH, LOW, partsIn } from "../../src/netlist/logic.js";
import { isFree, leaf, RESETTING, type Node, type Ram } from "../../src/netlist/node.js";
import { Taint } from "../../src/netlist/taint.js";
import { UNMODELLED } from "../../src/netlist/unknowns.js";
import type { Harness } from "../../src/harness/harness.js";

/** A wider register is taken to change whenever it is written, which keeps data out of the solver. */
const MOST_COMPARED_BITS = 32;

/** Given a way to ask whether a bit is high whatever the inputs and the moving state are, a condition to stay in. */
export type Stuck = (surely: (bit: Node) => Node) => Node;

/**
 * High once `stuck` holds for good. From the cycle in which it first holds, each register or memory that may change is
 * marked as moving, and counts as unknown. If it still holds when nothing more gets marked, the rest of the state keeps
 * itself and the condition as they are. So counters may run, and other traffic may flow, beside a trap.
 * `observed` has every bit that `stuck` asks about. The `settings` are the only inputs that cannot change.
 */
export function trap(
  { logic, steps, ledger }: Harness,
  observed: readonly Node[],
  stuck: Stuck,
  settings: ReadonlySet<Node>,
): Node {
  const marks = new Map<Node | Ram, { isMoving: Node; mayMove: () => Node }>();
  const unknown = new Map<Node, Node>();
  const views = new Map<Node, Node>();
  const taint = new Taint(
    logic,
    (node) => (isFree(node) && !settings.has(node) && !ledger.assumptionOf(node) ? HIGH : unknown.get(node)),
    true,
  );

  const marked = (state: Node | Ram, value: Node, mayMove: () => Node): Node => {
    let mark = marks.get(state);
    if (!mark) {
      const isMoving = steps.state(1, (self) => logic.and(holds, logic.or(self, mayMove())));
      marks.set(state, (mark = { isMoving, mayMove }));
    }
    // A loan only gives the taint a node to start from; its second argument is never read.
    const lent = logic.lend(value, RESETTING);
    unknown.set(lent, mark.isMoving);
    return lent;
  };
  /** A node with each piece of state in it marked. */
  const view = (node: Node): Node => {
    let copy = views.get(node);
    if (copy) return copy;
    if (node.op === "register") copy = marked(node, node, () => mayDiffer(node.ref.next, node));
    else if (node.op === "read") {
      const isWritten = (): Node => logic.any(node.ref.ports().map(({ enable }) => maybe(enable)));
      copy = marked(node.ref, leaf("read", node.width, node.ref, node.args.map(view)), isWritten);
    } else copy = logic.rebuild(node, view);
    views.set(node, copy);
    return copy;
  };
  const maybe = (bit: Node): Node => logic.or(bit, taint.of(view(bit)));
  const surely = (bit: Node): Node => logic.not(maybe(logic.not(bit)));

  const differences = new Map<string, Node>();
  const mayDiffer = (next: Node, now: Node): Node => {
    const key = `${next.id} ${now.id}`;
    if (!differences.has(key)) differences.set(key, next === now ? LOW : compare(next, now));
    return differences.get(key) as Node;
  };
  const compare = (next: Node, now: Node): Node => {
    if (next.op === "mux") {
      const [select, then, otherwise] = next.args;
      return logic.or(
        logic.and(maybe(select), mayDiffer(then, now)),
        logic.and(maybe(logic.not(select)), mayDiffer(otherwise, now)),
      );
    }
    if (next.width <= MOST_COMPARED_BITS) return logic.or(taint.of(view(next)), logic.differ(next, now));
    if (next.op !== "concat") return HIGH;
    let offset = 0;
    return logic.any(
      partsIn(next.args, 0, next.width, (part) =>
        mayDiffer(part, logic.slice(now, (offset += part.width) - part.width, part.width)),
      ),
    );
  };

  for (const node of sequentialCone(observed)) if (node.op === "register" || node.op === "read") view(node);
  const holds = stuck(surely);
  const isTrapped = logic.all(
    holds,
    ...[...marks.values()].map(({ isMoving, mayMove }) => logic.or(isMoving, logic.not(mayMove()))),
  );
  // The way into the trap may not rest on a value that is not modelled either.
  const unmodelled = new Taint(logic, UNMODELLED);
  return logic.and(logic.not(unmodelled.of(isTrapped)), isTrapped);
}
