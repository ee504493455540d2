// Proposes the final states of a module's FSMs.
import { armOf, stays } from "../assumptions/final-states.js";
import { exitCheck, looksFinal } from "../../rules/dead-end-state/rule.js";
import { MachineProver } from "../check/machine-checks.js";
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { once } from "../util/once.js";
import type { Machine, State } from "../netlist/machine.js";
import type { Module } from "../netlist/module.js";
import type { Claim } from "./draft.js";

interface Traps {
  machine: Machine;
  /** Each is reached from reset, and proved to have no exit. `isDeliberate` tells that it looks meant to be final. */
  traps: { state: State; isDeliberate: boolean }[];
  /** The check of some state was cut short. */
  isUndecided: boolean;
}

/** A trap that does not look meant is a finding, which no inferred contract may hide. */
export function proposeFinalStates(modules: readonly Module[], book: ContractBook): Claim[] {
  const candidates = machinesOf(modules[0]).filter((machine) =>
    machine.states.some((state) => hasNoExit(machine, state)),
  );
  if (candidates.length === 0) return [];
  const proved = modules.flatMap((module) => provedTraps(module, book));
  return candidates.flatMap(({ name }): Claim[] => {
    const variants = proved.filter(({ machine }) => machine.name === name);
    const [final, ...others] = variants.map(({ traps }) =>
      traps.map(({ state }) => (state.isNamed ? state.name : Number(state.value))),
    );
    const isSure = variants.every(
      ({ machine, traps, isUndecided }) =>
        !isUndecided && traps.every(({ state, isDeliberate }) => isDeliberate && hasNoExit(machine, state)),
    );
    if (!isSure || final.length === 0 || others.some((list) => list.join() !== final.join())) return [];
    const comment = "only reset leaves these";
    return [
      {
        title: `FSM \`${name}\``,
        depth: Infinity,
        lines: [{ section: "machines", key: name, value: { final }, comment }],
      },
    ];
  });
}

function machinesOf(module: Module): Machine[] {
  return module.machines?.recognised() ?? [];
}

/** The dead-end states of each recognised FSM, whatever a contract says of them, under the budget of a written contract. */
function provedTraps(module: Module, book: ContractBook): Traps[] {
  const contract = once(() => bindContract(module, book, { alsoIfEmpty: true }));
  const fsms = new FsmHarnesses(module, book, contract);
  const prover = new MachineProver(fsms, "quick");
  return machinesOf(module).map((machine) => {
    const origin = { kind: "contract", title: "the contract", span: machine.span } as const;
    const checked = { machine, origin, final: [], transient: [] };
    const verdicts = machine.states.map((state) => prover.decide(exitCheck(checked, state, fsms)).verdict.kind);
    return {
      machine,
      traps: machine.states
        .filter((_, at) => verdicts[at] === "violated")
        .map((state) => ({ state, isDeliberate: looksFinal(machine, state, fsms) })),
      isUndecided: verdicts.includes("bounded") || verdicts.includes("withheld"),
    };
  });
}

/** None is written, so no other parameters can switch one on. */
function hasNoExit(machine: Machine, state: State): boolean {
  const isLost = machine.isOneHot && state.value === 0n;
  return !isLost && armOf(machine, state).every((transition) => stays(transition, state));
}
