// Has the prover decide the checks of one module's state machines.
import type { Fault, MachineCheck, Rule } from "../../rules/rule.js";
import { RESET_CYCLES } from "../assumptions/model.js";
import { Decider } from "../decide/decider.js";
import type { Decision } from "../decide/property.js";
import type { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { isZero } from "../netlist/logic.js";
import { Prover } from "../prove/prover.js";
import { once } from "../util/once.js";
import type { Result } from "./check-result.js";
import { diagnose } from "./diagnose.js";
import type { Settings } from "./settings.js";

/** The parts of a check's budget that a machine gets which no contract lists: for a way out, and for the way into a trap. */
const UNLISTED_SHARES = { escape: 1 / 50, entry: 1 / 4 };

export class MachineProver {
  private readonly open = once(() => new Prover(this.fsms.open().logic, this.effort));
  private readonly constrained = once(() => new Decider(this.fsms.constrained(), this.effort));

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
      return { verdict: { kind: "withheld" }, assumptions: [], faults: [] };
    }
  }

  /** A fault is looked for only once it is proved that there is no escape. */
  decide(check: MachineCheck): Decision & { faults: Fault[] } {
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
        return { verdict: verdict.kind === "violated" ? { kind: "proved" } : verdict, assumptions: [], faults: [] };
    }
    const faults = check.faults();
    if (faults.length === 0) return { verdict: { kind: "proved" }, assumptions: [], faults };
    const { logic } = this.fsms.constrained();
    const bad = logic.any(faults.map((fault) => fault.bad()));
    return { ...this.constrained().decide({ bad: () => bad, assumptions: [] }, shares.entry), faults };
  }
}

/** A check that nobody asked for counts only if it fails, is cut short or needs an assumption, and never makes its module partial. */
export function checkMachines(fsms: FsmHarnesses, rules: readonly Rule[], effort: Settings["effort"]): Result[] {
  const prover = new MachineProver(fsms, effort);
  return rules.flatMap((rule) =>
    [...(rule.machines?.(fsms) ?? [])].flatMap((check): Result[] => {
      const { subject, origin } = check;
      const isListed = origin.kind === "contract";
      const { faults, verdict: decided, ...decision } = isListed ? prover.decide(check) : prover.attempt(check);
      const verdict = decided.kind === "withheld" && !isListed ? ({ kind: "bounded", cycles: 0 } as const) : decided;
      if (!isListed && verdict.kind === "proved" && !decision.assumptions.length) return [];
      const result = { ...decision, rule: rule.id, subject, origin, verdict, violations: [] };
      if (verdict.kind !== "violated") return [result];
      const fault = faults.find(({ bad }) => verdict.run.holds(bad(), verdict.last)) as Fault;
      return [
        { ...result, violations: [diagnose(fsms.constrained(), { ...verdict, rule, fault, checksIn: () => [] })] },
      ];
    }),
  );
}
