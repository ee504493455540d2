// The parts that the findings about FSMs share.
import type { Harness } from "../src/harness/harness.js";
import { mayRunIn, namesOfStates, stateName, type Machine, type State } from "../src/netlist/machine.js";
import type { Node } from "../src/netlist/node.js";
import type { Span } from "../src/source/source-file.js";
import { culpritOf } from "./culprits.js";
import type { Evidence, Remark, Wave } from "./rule.js";

export interface Move extends Remark {
  /** The first cycle in the new state. */
  cycle: number;
  from: bigint;
  to: bigint;
}

export function waveOf(machine: Machine, { linker, top }: Harness): Wave {
  return { name: machine.name, node: linker.link(top.site, machine.node), labels: namesOfStates(machine) };
}

export function isInState(machine: Machine, { value }: State, harness: Harness): Node {
  const { node } = waveOf(machine, harness);
  return harness.logic.eq(node, harness.logic.constant(node.width, value));
}

/** The changes of state in a run, each at the statement that makes it. */
export function movesOf(machine: Machine, harness: Harness, { run, last, blame }: Evidence): Move[] {
  const { node } = waveOf(machine, harness);
  const moves: Move[] = [];
  for (let cycle = 1; cycle <= last; cycle++) {
    const [from, to] = [run.value(node, cycle - 1), run.value(node, cycle)];
    if (from === to) continue;
    const blamed = culpritOf(blame.change(harness.top.site, machine.node, cycle))?.span;
    const message = `\`${machine.name}\` goes from \`${stateName(machine, from)}\` to \`${stateName(machine, to)}\` here, for cycle ${cycle}`;
    moves.push({ span: statementOf(machine, from, to, blamed), message, cycle, from, to });
  }
  return moves;
}

/** Blame follows one bit, which in a one-hot FSM may be the one that is cleared. */
function statementOf({ transitions, span }: Machine, from: bigint, to: bigint, blamed: Span | undefined): Span {
  const fitting = transitions.filter((transition) => transition.to === to && mayRunIn(transition, from));
  const isBlamed = (other: Span): boolean => other.file === blamed?.file && other.start === blamed.start;
  const isComputed = transitions.some((transition) => transition.to === "computed" && isBlamed(transition.span));
  const written =
    fitting.find((transition) => isBlamed(transition.span)) ?? fitting.find((transition) => transition.from);
  return (isComputed ? blamed : written?.span) ?? blamed ?? span;
}
