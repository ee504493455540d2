// The inputs that reach a child's scheduled results though its contract gives them no window. Alone, the child is
// proved on the guess that they never change.
import type { Scope } from "../assumptions/assumption.js";
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Occurrences } from "../events/occurrences.js";
import { inputsOf } from "../netlist/cone.js";
import { isBlackBox, type Module, type Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { onceFor } from "../util/once.js";
import { Harness } from "./harness.js";

export interface OmittedInput {
  port: Signal;
  occurrences: Occurrences;
  /** The name of a result that it reaches. */
  result: string;
  /** The last cycle after an occurrence in which that result can read it. */
  lastRead: number;
}

type Found = Omit<OmittedInput, "occurrences"> & { event: number };

export function omittedInputsBelow({ graph }: Scope, book: ContractBook): OmittedInput[] {
  return graph.boundaries.flatMap(({ isTop, site: { module }, events }) =>
    isTop || isBlackBox(module) || !events.some(({ event }) => event.when)
      ? []
      : foundIn(book)(module).map(({ event, ...rest }) => ({ ...rest, occurrences: events[event] })),
  );
}

const foundIn = onceFor((book: ContractBook) =>
  onceFor((module: Module): Found[] => {
    const harness = new Harness(module, bindContract(module, book), book);
    const { top, ledger, environment } = harness;
    return harness.schedules().flatMap(({ events, results }, event) => {
      const latest = new Map<Signal, Found>();
      for (const { window } of events.event.when && !events.isOurs ? results : [])
        for (const [node, delay] of shortestDelaysTo(top.linked(window.port))) {
          const port = ledger.isStandIn(node) ? environment.undescribed.get(node) : undefined;
          const lastRead = (window.to?.offset ?? 0) - 1 - delay;
          if (port && lastRead > (latest.get(port)?.lastRead ?? 0))
            latest.set(port, { port, event, result: window.port.name, lastRead });
        }
      return [...latest.values()];
    });
  }),
);

/** The fewest registers between each node of a cone and its root. */
function shortestDelaysTo(root: Node): Map<Node, number> {
  const delays = new Map<Node, number>();
  for (let delay = 0, todo = [root]; todo.length > 0; delay++) {
    const earlier: Node[] = [];
    for (let node = todo.pop(); node; node = todo.pop()) {
      if (delays.has(node)) continue;
      delays.set(node, delay);
      for (const input of inputsOf(node)) (node.args.includes(input) ? todo : earlier).push(input);
    }
    todo = earlier;
  }
  return delays;
}
