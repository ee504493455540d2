import type { Machine, State } from "../netlist/machine.js";
import { guess, type Statement } from "./assumption.js";

export function finalState({ name, span }: Machine, state: State): Statement {
  return guess("final", name, `\`${name}\` may be meant to stay in \`${state.name}\``, state.arm ?? span);
}
