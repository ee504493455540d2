// Has the prover decide the checks of one module's state machines.
import { exitCheck, looksFinal } from "../../rules/dead-end-state/rule.js";
import type { Fault, MachineCheck, Rule } from "../../rules/rule.js";
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import { MachineGraphs } from "../events/machines.js";
import { once } from "../events/once.js";
import { isZero } from "../netlist/logic.js";
import type { Machine, State } from "../netlist/machine.js";
import type { Module } from "../netlist/module.js";
import { Prover, type Verdict } from "../prove/prover.js";
import { diagnose } from "./diagnose.js";
import { RESET_CYCLES, type Outcome } from "./discharge.js";
import type { Settings } from "./settings.js";

/** The parts of a check's budget that a machine gets which no contract lists: for a way out, and for the way into a trap. */
const UNLISTED_SHARES = { escape: 1 / 50, entry: 1 / 4 };

class MachineProver {
  private readonly open = once(() => new Prover(this.graphs.open().logic, this.effort));
  private readonly kept = once(() => new Prover(this.graphs.kept().logic, this.effort));

  constructor(
    private readonly graphs: MachineGraphs,
    private readonly effort: Settings["effort"],
  ) {}

  /** Logic that is too deep for the stack only cuts the check short. */
  attempt(check: MachineCheck): ReturnType<MachineProver["decide"]> {
    try {
      return this.decide(check);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { verdict: { kind: "withheld" }, faults: [] };
    }
  }

  /** A fault is looked for only once it is proved that there is no escape. */
  decide(check: MachineCheck): { verdict: Verdict; faults: Fault[] } {
    const { escape, origin } = check;
    const shares = origin.kind === "contract" ? { escape: 1, entry: 1 } : UNLISTED_SHARES;
    if (escape && !isZero(escape)) {
      const verdict = this.open().decide({
        never: () => escape,
        assumptions: [],
        resetCycles: RESET_CYCLES,
        share: shares.escape,
      });
      if (verdict.kind !== "proved")
        return { verdict: verdict.kind === "violated" ? { kind: "proved" } : verdict, faults: [] };
    }
    const faults = check.faults();
    if (faults.length === 0) return { verdict: { kind: "proved" }, faults };
    const graph = this.graphs.kept();
    const never = graph.logic.any(faults.map((fault) => fault.never()));
    const assumptions = [...graph.assumptions(), ...graph.promises()];
    return {
      verdict: this.kept().decide({ never: () => never, assumptions, resetCycles: RESET_CYCLES, share: shares.entry }),
      faults,
    };
  }
}

/** A check that nobody asked for counts only if it fails or is cut short, and never makes its module partial. */
export function checkMachines(graphs: MachineGraphs, rules: readonly Rule[], effort: Settings["effort"]): Outcome {
  const outcome: Outcome = {
    found: [],
    checks: { proved: 0, violated: 0, bounded: 0, withheld: 0 },
    bounds: [],
    withheld: [],
  };
  const prover = new MachineProver(graphs, effort);
  for (const each of rules)
    for (const check of each.machines?.(graphs) ?? []) {
      const rule = each.id;
      const { subject, origin } = check;
      const isListed = origin.kind === "contract";
      const decided = isListed ? prover.decide(check) : prover.attempt(check);
      const verdict: Verdict =
        decided.verdict.kind === "withheld" && !isListed ? { kind: "bounded", cycles: 0 } : decided.verdict;
      if (isListed || verdict.kind !== "proved") outcome.checks[verdict.kind]++;
      if (verdict.kind === "bounded") outcome.bounds.push({ rule, subject, cycles: verdict.cycles });
      if (verdict.kind === "withheld")
        outcome.withheld.push({ rule, obligation: { subject, origin, faults: [] }, gap: verdict.gap });
      if (verdict.kind !== "violated") continue;
      const { run, last } = verdict;
      const fault = decided.faults.find(({ never }) => run.holds(never(), last)) as Fault;
      outcome.found.push(diagnose(graphs.kept(), each, subject, fault, run, last));
    }
  return outcome;
}

/** The machines that a module's source shows, with their states. */
export function machinesOf(module: Module): Machine[] {
  return module.machines?.recognised() ?? [];
}

export interface Traps {
  machine: Machine;
  /** Each is reached from reset, and proved to have no exit. `isDeliberate` tells that it looks meant to be final. */
  traps: { state: State; isDeliberate: boolean }[];
  /** The states whose check was cut short. */
  undecided: State[];
}

/** The traps of each recognised machine, whatever a contract says of them, under the budget of a written contract. */
export function provedTraps(module: Module, book: ContractBook, effort: Settings["effort"]): Traps[] {
  const graphs = new MachineGraphs(
    module,
    book,
    once(() => bindContract(module, book, { alsoIfEmpty: true })),
  );
  const prover = new MachineProver(graphs, effort);
  return machinesOf(module).map((machine) => {
    const origin = { kind: "contract", title: "the contract", span: machine.span } as const;
    const checked = { machine, origin, final: [], transient: [] };
    const decided = machine.states.map((state) => ({
      state,
      kind: prover.decide(exitCheck(checked, state, graphs)).verdict.kind,
    }));
    return {
      machine,
      traps: decided
        .filter(({ kind }) => kind === "violated")
        .map(({ state }) => ({ state, isDeliberate: looksFinal(machine, state, graphs) })),
      undecided: decided.filter(({ kind }) => kind === "bounded" || kind === "withheld").map(({ state }) => state),
    };
  });
}
