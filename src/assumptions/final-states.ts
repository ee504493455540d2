// Whether a state without an exit looks meant, where no contract says which states are final.
import { fits, type Naming } from "../contract/conventions.js";
import { wordsOf } from "../contract/port-names.js";
import { mayRunIn, type Machine, type State, type Transition } from "../netlist/machine.js";
import { guess, type Statement } from "./assumption.js";

export function finalState({ name, span }: Machine, state: State): Statement {
  return guess("final", name, `\`${name}\` may be meant to stay in \`${state.name}\``, state.arm ?? span);
}

/** The assignments in a state's own arm. */
export function armOf({ transitions }: Machine, { value }: State): Transition[] {
  return transitions.filter(({ from }) => from?.includes(value));
}

export function stays({ to }: Transition, { value }: State): boolean {
  return to === "same" || to === value;
}

/** `start` gives the state after reset. `isParameterised` tells that the parameters are not the defaults. */
export function isDeliberate(machine: Machine, state: State, start: () => bigint, isParameterised: boolean): boolean {
  const arm = armOf(machine, state);
  const running = machine.transitions.filter((transition) => mayRunIn(transition, state.value));
  const hasExit = arm.some((transition) => !stays(transition, state));
  // `if (ack) state <= DONE` in the arm of `DONE` was meant to go elsewhere.
  const staysOnPurpose = arm.some(({ isConditional }) => !isConditional);
  if (!hasExit && (arm.length === 0 || staysOnPurpose) && isNamedFinal(machine, state)) return true;
  if (!hasExit && staysOnPurpose && arm.every(({ isConditional }) => !isConditional)) return true;
  // Sizes, too, can leave an FSM with nothing to do.
  if (hasExit && isParameterised && state.value === start()) return true;
  const isSuspect = hasExit || arm.length > 0 || (machine.isOneHot && state.value === 0n);
  if (!isSuspect && endsOneShot(machine, state, start())) return true;
  return running.some((transition) => transition.isSwitched(stays(transition, state) ? "here" : "behind"));
}

/** Nothing leads back to the first state, and nothing says that something should. */
function endsOneShot({ states, transitions }: Machine, state: State, start: bigint): boolean {
  if (state.value === start) return false;
  const comesBack = transitions.some(({ from, to }) => to === start && from?.some((value) => value !== start));
  const first = states.find(({ value }) => value === start);
  if (first && isNamed(first, "idleStates")) return !comesBack && isNamed(state, "workingStates");
  // A sequence may start again after a failed attempt, and still end for good.
  if (isNamed(state, "workingStates")) return true;
  const lacksArm = state.isNamed && !state.arm;
  return !comesBack && (!lacksArm || (first !== undefined && isNamed(first, "bootStates")));
}

function isNamedFinal({ states }: Machine, state: State): boolean {
  if (fits("foreverStates", state.name.toLowerCase())) return true;
  // Beside a `START`, `STOP` is a part of a frame.
  if (isNamed(state, "stopStates") && !states.some((other) => isNamed(other, "startStates")))
    return !isNamed(state, "waitingStates");
  return isNamed(state, "finalStates") && !isNamed(state, "waitingStates");
}

function isNamed({ name }: State, pattern: Extract<keyof Naming, `${string}States`>): boolean {
  return wordsOf(name).some((word) => fits(pattern, word));
}
