// A run that shows something never happening ends in a loop.
import { endsWaits } from "../assumptions/progress.js";
import type { Term } from "../contract/model.js";
import type { Signal } from "../netlist/module.js";
import { sequentialCone } from "../netlist/cone.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import { Taint, type Sources } from "../netlist/taint.js";
import type { Harness } from "./harness.js";

export interface Loop {
  /** High in the loop's first cycle. */
  begins: Node;
  /** The state is again what it was when the loop began. */
  closes: Node;
}

/** A loop in which `asked` holds in some cycle has `done` in some cycle too. */
export interface Recurrence {
  asked: Node;
  done: Node;
}

/** What the streams carry, apart from the requests and responses of an exchange, each with its port. */
export function carriedValues({ environments }: Harness): Map<Node, Term> {
  const carried = environments
    .flatMap(({ supplies }) => [...supplies.values()])
    .filter(({ boundary, channel }) => channel && !boundary.isPartOfExchange(channel));
  return new Map(carried.map(({ fresh, port }) => [fresh as Node, port]));
}

/** What a stream carries may matter too: the module may be waiting for the end of a packet. */
function allThatIsOpen(harness: Harness): Sources {
  const open = new Map<Node, Term | Signal>([
    ...harness.environments.flatMap(({ undescribed }) => [...undescribed]),
    ...carriedValues(harness),
  ]);
  return (node) => {
    const port = open.get(node);
    return port && endsWaits(harness.ledger, port);
  };
}

/**
 * A loop in which every clock ticks and `condition` always holds. No `open` input, by default none of which the
 * contract says nothing, has any effect in it, so it does not rely on one staying silent.
 */
export function livenessToSafety(
  harness: Harness,
  condition: Node,
  recurrences: readonly Recurrence[] = [],
  open: (harness: Harness) => Sources = allThatIsOpen,
): Loop {
  const { logic, steps, environment } = harness;
  const cone = [...sequentialCone([condition, ...recurrences.flatMap(({ asked, done }) => [asked, done])])];
  const registers = cone.flatMap((node) => (node.op === "register" ? [node] : []));
  const writes = [...new Set(cone.flatMap((node) => (node.op === "read" ? [node.ref] : [])))].flatMap((ram) =>
    ram.ports().map(({ enable }) => enable),
  );
  const silent = new Taint(logic, open(harness), true);
  const mayBeWoken = logic.any(
    [condition, ...writes, ...registers.map((node) => node.ref.next)].map((node) => silent.of(node)),
  );
  const goesOn = logic.all(
    condition,
    ...environment.ticks.values(),
    logic.not(logic.any(writes)),
    logic.not(mayBeWoken),
  );

  const wish = leaf("input", 1, "loop begins");
  const hasBegun = steps.ever(wish);
  const begins = logic.and(wish, logic.not(hasBegun));
  const isUnbroken = steps.state(1, (self) => logic.and(logic.or(self, begins), goesOn));
  const returned = registers.map((node) =>
    logic.eq(
      node,
      steps.state(node.width, (saved) => logic.mux(hasBegun, saved, node)),
    ),
  );
  const wasSeen = (node: Node): Node =>
    node === HIGH || node === LOW ? node : steps.ever(logic.and(logic.or(wish, hasBegun), node));
  const recurred = recurrences.map(({ asked, done }) => logic.or(logic.not(wasSeen(asked)), wasSeen(done)));
  return { begins, closes: logic.all(isUnbroken, ...returned, ...recurred) };
}
