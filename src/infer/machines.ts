// Proposes the final states of a module's machines.
import { armOf, stays } from "../../rules/dead-end-state/intent.js";
import { machinesOf, provedTraps } from "../check/machine-checks.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Machine, State } from "../netlist/machine.js";
import type { Module } from "../netlist/module.js";
import type { Claim } from "./draft.js";

/** A trap that does not look meant is a finding, which no inferred contract may hide. */
export function proposeFinalStates(modules: readonly Module[], book: ContractBook): Claim[] {
  const candidates = machinesOf(modules[0]).filter((machine) =>
    machine.states.some((state) => hasNoExit(machine, state)),
  );
  if (candidates.length === 0) return [];
  const proved = modules.flatMap((module) => provedTraps(module, book, "quick"));
  return candidates.flatMap(({ name }): Claim[] => {
    const variants = proved.filter(({ machine }) => machine.name === name);
    const [final, ...others] = variants.map(({ traps }) =>
      traps.map(({ state }) => (state.isNamed ? state.name : Number(state.value))),
    );
    const isSure = variants.every(
      ({ machine, traps, undecided }) =>
        undecided.length === 0 && traps.every(({ state, isDeliberate }) => isDeliberate && hasNoExit(machine, state)),
    );
    if (!isSure || final.length === 0 || others.some((list) => list.join() !== final.join())) return [];
    const comment = "only reset leaves these";
    return [
      {
        title: `machine \`${name}\``,
        depth: Infinity,
        lines: [{ section: "machines", key: name, value: { final }, comment }],
      },
    ];
  });
}

/** None is written, so no other parameters can switch one on. */
function hasNoExit(machine: Machine, state: State): boolean {
  const isLost = machine.isOneHot && state.value === 0n;
  return !isLost && armOf(machine, state).every((transition) => stays(transition, state));
}
