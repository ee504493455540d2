// Has the prover decide the checks of one module's state machines.
import type { Fault, MachineCheck, Rule } from "../../rules/rule.js";
import { RESET_CYCLES } from "../environment/clocks.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { once } from "../util/once.js";
import { isZero } from "../netlist/logic.js";
import { Prover, type Verdict } from "../prove/prover.js";
import { diagnose } from "./diagnose.js";
import type { Settings } from "./settings.js";
import { Tally } from "./tally.js";

/** The parts of a check's budget that a machine gets which no contract lists: for a way out, and for the way into a trap. */
const UNLISTED_SHARES = { escape: 1 / 50, entry: 1 / 4 };

export class MachineProver {
  private readonly open = once(() => new Prover(this.fsms.open().logic, this.effort));
  private readonly kept = once(() => new Prover(this.fsms.constrained().logic, this.effort));

  constructor(
    private readonly fsms: FsmHarnesses,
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
        bad: () => escape,
        assumptions: [],
        resetCycles: RESET_CYCLES,
        share: shares.escape,
      });
      if (verdict.kind !== "proved")
        return { verdict: verdict.kind === "violated" ? { kind: "proved" } : verdict, faults: [] };
    }
    const faults = check.faults();
    if (faults.length === 0) return { verdict: { kind: "proved" }, faults };
    const harness = this.fsms.constrained();
    const bad = harness.logic.any(faults.map((fault) => fault.bad()));
    const assumptions = [...harness.assumptions(), ...harness.constraints()];
    return {
      verdict: this.kept().decide({ bad: () => bad, assumptions, resetCycles: RESET_CYCLES, share: shares.entry }),
      faults,
    };
  }
}

/** A check that nobody asked for counts only if it fails or is cut short, and bad makes its module partial. */
export function checkMachines(fsms: FsmHarnesses, rules: readonly Rule[], effort: Settings["effort"]): Tally {
  const tally = new Tally();
  const prover = new MachineProver(fsms, effort);
  for (const each of rules)
    for (const check of each.machines?.(fsms) ?? []) {
      const { subject, origin } = check;
      const isListed = origin.kind === "contract";
      const decided = isListed ? prover.decide(check) : prover.attempt(check);
      const verdict: Verdict =
        decided.verdict.kind === "withheld" && !isListed ? { kind: "bounded", cycles: 0 } : decided.verdict;
      if (isListed || verdict.kind !== "proved") tally.count(each.id, check, verdict);
      if (verdict.kind !== "violated") continue;
      const { run, last } = verdict;
      const fault = decided.faults.find(({ bad }) => run.holds(bad(), last)) as Fault;
      tally.found.push(diagnose(fsms.constrained(), each, subject, fault, run, last));
    }
  return tally;
}
