import { armOf, finalState, isDeliberate, stays } from "../../src/assumptions/final-states.js";
import type { Harness } from "../../src/harness/harness.js";
import type { CheckedMachine, FsmHarnesses } from "../../src/harness/fsm-harnesses.js";
import { once } from "../../src/util/once.js";
import type { Machine, State } from "../../src/netlist/machine.js";
import type { Node } from "../../src/netlist/node.js";
import { isInState, movesOf, waveOf } from "../machine-wording.js";
import type { Diagnosis, Evidence, Fault, MachineCheck, Rule } from "../rule.js";
import { requirementOf, levelOf } from "../wording.js";

/** Every path through a state leads on (CaST, section 2). */
export const deadEndState: Rule = {
  id: "dead-end-state",
  summary: "An FSM can reach a state that is not final and has no exit but reset.",
  level: "error",

  *machines(fsms) {
    for (const checked of fsms.machines())
      for (const state of checked.machine.states) {
        if (checked.final.includes(state)) continue;
        const check = exitCheck(checked, state, fsms);
        if (checked.origin.kind === "contract" || (check.escape && !isTakenForFinal(checked.machine, state, fsms)))
          yield check;
      }
  },
};

function isTakenForFinal(machine: Machine, state: State, fsms: FsmHarnesses): boolean {
  return looksFinal(machine, state, fsms) && fsms.exemptions.grant(finalState(machine, state), "dead-end-state");
}

export function looksFinal(machine: Machine, state: State, fsms: FsmHarnesses): boolean {
  return isDeliberate(
    machine,
    state,
    () => fsms.open().startOf(machine),
    Object.keys(fsms.module.parameters).length > 0,
  );
}

export function exitCheck(checked: CheckedMachine, state: State, fsms: FsmHarnesses): MachineCheck {
  const { machine, origin } = checked;
  const escape = fsms.open().leaves(machine, state);
  const isTrapped = (harness: Harness): Node => isInState(machine, state, harness);
  const fault: Fault = {
    bad: once(() => isTrapped(fsms.constrained())),
    describe: (evidence) => describe(checked, state, fsms, evidence),
    symptom: () => ({ kind: "waits", waiting: isTrapped }),
  };
  return { subject: `${machine.name} in ${state.name}`, origin, escape, faults: () => (escape ? [fault] : []) };
}

function describe(
  { machine, origin }: CheckedMachine,
  state: State,
  fsms: FsmHarnesses,
  evidence: Evidence,
): Diagnosis {
  const moves = movesOf(machine, fsms.constrained(), evidence);
  const entry = moves.at(-1);
  const arm = armOf(machine, state);
  const exit = arm.find((transition) => !stays(transition, state));
  const isLost = machine.isOneHot && state.value === 0n;
  const left = isLost ? machine.states.find(({ value }) => value === entry?.from) : undefined;
  // A one-hot state with no arm is left for no state at all: the fault is where it is entered.
  const at = (exit ?? arm.at(0))?.span ?? (left ?? state).arm ?? (left ? moves.at(-2) : entry)?.span ?? machine.span;
  const [register, name] = [`\`${machine.name}\``, `\`${state.name}\``];
  const arrival = isLost ? `has no bit set${left ? ` after \`${left.name}\`,` : ""}` : `enters ${name}`;
  const remedy = exit
    ? "make the condition of this exit one that can hold"
    : `add a transition out of ${left ? `\`${left.name}\`` : name}`;
  const requirement =
    origin.kind === "guess"
      ? { span: origin.span, message: `${register} is used as an FSM's state register, so each state needs an exit` }
      : requirementOf(origin, "each state that is not final needs an exit");
  return {
    level: levelOf(origin),
    subject: machine.name,
    at,
    label: exit
      ? "this exit is never taken"
      : state.arm
        ? `nothing here leaves ${name}`
        : `no case item handles ${left ? `\`${left.name}\`` : name}`,
    message: `${register} ${arrival} in cycle ${entry?.cycle ?? 0}, and only reset leaves that state, whatever the inputs do.`,
    help: isLost ? `${remedy}.` : `${remedy}, or list ${name} as \`final\` under \`machines\` in a contract.`,
    related: [...(entry && entry.span !== at ? [entry] : []), requirement],
    window: { from: entry?.cycle ?? 0, label: "stuck", endless: true },
    waves: [waveOf(machine, fsms.constrained())],
    story: moves,
  };
}
