import type { Harness } from "../../src/harness/harness.js";
import type { CheckedMachine } from "../../src/harness/fsm-harnesses.js";
import { stateName, type State } from "../../src/netlist/machine.js";
import type { Node } from "../../src/netlist/node.js";
import { isInState, movesOf, waveOf } from "../machine-wording.js";
import type { Diagnosis, Evidence, Fault, Rule } from "../rule.js";
import { requirementOf } from "../wording.js";

/** The states of a handler form no cycle, so that it ends (CaST, section 2). Waiting in a state is no transition. */
export const transientCycle: Rule = {
  id: "transient-cycle",
  summary: "The transient states of an FSM form a cycle.",
  level: "error",

  *machines(fsms) {
    for (const checked of fsms.machines()) {
      const { machine, origin, transient } = checked;
      if (transient.length > 0)
        yield { subject: machine.name, origin, faults: (): Fault[] => returnsOf(checked, fsms.constrained()) };
    }
  },
};

/** For each transient state: it is entered again, with none but transient states since it was left. */
function returnsOf(checked: CheckedMachine, harness: Harness): Fault[] {
  const { logic, steps } = harness;
  const isIn = (state: State): Node => isInState(checked.machine, state, harness);
  const isTransient = logic.any(checked.transient.map(isIn));
  return checked.transient.map((state) => {
    const wasVisited = steps.state(1, (self) => logic.and(isTransient, logic.or(self, isIn(state))));
    const returns = logic.all(isIn(state), wasVisited, logic.not(steps.previous(isIn(state))));
    return {
      subject: `${checked.machine.name} back in ${state.name}`,
      bad: () => returns,
      describe: (evidence) => describe(checked, harness, evidence),
      symptom: () => ({ kind: "happens", when: (monitor) => returnsOf(checked, monitor).map(({ bad }) => bad()) }),
    };
  });
}

function describe({ machine, origin }: CheckedMachine, harness: Harness, evidence: Evidence): Diagnosis {
  const moves = movesOf(machine, harness, evidence);
  const closing = moves[moves.length - 1];
  const opening = moves.findLastIndex(({ from }) => from === closing.to);
  const loop = moves.slice(opening);
  const name = (value: bigint): string => `\`${stateName(machine, value)}\``;
  return {
    level: "error",
    subject: machine.name,
    at: closing.span,
    label: `goes back to ${name(closing.to)}`,
    message: `\`${machine.name}\` is back in ${name(closing.to)} in cycle ${closing.cycle}, and has been in transient states only since it entered it in cycle ${moves[opening - 1]?.cycle ?? 0}: ${[closing.to, ...loop.map(({ to }) => to)].map(name).join(" → ")}.`,
    help: `go from ${name(closing.from)} to a state that is not transient, or take one of these states off the \`transient\` list.`,
    related: [...loop.slice(0, -1), requirementOf(origin, "the transient states must not form a cycle")],
    window: { from: moves[opening - 1]?.cycle ?? 0, label: "only transient states" },
    waves: [waveOf(machine, harness)],
    story: moves,
  };
}
