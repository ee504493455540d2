// Finds the assumptions that a proof needs: start with none, and add one whenever a counterexample breaks it.
import type { Assumption } from "../assumptions/assumption.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import type { Verdict } from "../prove/prover.js";

/** Beyond this, all candidates are listed. */
const MOST_ROUNDS = 64;

export type Counterexample = Extract<Verdict, { kind: "violated" }>;

/** The property under these assumptions alone. */
export type Attempt = (assumptions: readonly Assumption[]) => Verdict;

/** It is known to hold under all `candidates`. Where the budget leaves the matter open, more stay than it needs. */
export function neededAmong(
  candidates: readonly Assumption[],
  attempt: Attempt,
  brokenBy: (counterexample: Counterexample, among: Assumption[]) => Assumption[],
): Assumption[] {
  let needed = candidates.filter(({ holds }) => !holds);
  const unsure: Assumption[] = [];
  for (let round = 0; needed.length < candidates.length; round++) {
    const verdict = attempt(needed);
    if (verdict.kind === "proved") break;
    const others = candidates.filter((each) => !needed.includes(each));
    const broken = verdict.kind === "violated" && round < MOST_ROUNDS ? brokenBy(verdict, others) : [];
    if (broken.length === 0) return [...candidates];
    // A run that breaks one alone shows that no proof can do without it.
    const chosen = broken.find(({ isGuessed }) => !isGuessed) ?? broken[0];
    needed.push(chosen);
    if (broken.length > 1) unsure.push(chosen);
  }
  for (const assumption of needed.length > 1 ? unsure : []) {
    const rest = needed.filter((other) => other !== assumption);
    if (attempt(rest).kind === "proved") needed = rest;
  }
  return needed;
}

/** Those that a run has to break to stay bad. A solver also lifts some that make no difference. */
export function brokenIn(
  { run, last }: Counterexample,
  among: readonly Assumption[],
  bad: Node,
  constraints: readonly Node[],
): Assumption[] {
  const always = (trial: Simulation, condition: Node): boolean => {
    for (let cycle = 0; cycle <= last; cycle++) if (!trial.holds(condition, cycle)) return false;
    return true;
  };
  const isBroken = (trial: Simulation, { holds }: Assumption): boolean => !!holds && !always(trial, holds);
  const liftOf = ({ holds }: Assumption): Node[] =>
    holds?.op === "not" && holds.args[0].op === "input" ? [holds.args[0]] : [];
  let best = run;
  const lowered = new Set<Node>();
  const lower = (lifts: Node[]): void => {
    const zeros = new Set([...lowered, ...lifts]);
    const trial = new Simulation(run.resetCycles, (node, cycle) => (zeros.has(node) ? 0n : run.value(node, cycle)));
    if (trial.holds(bad, last) && constraints.every((constraint) => always(trial, constraint))) {
      best = trial;
      for (const lift of lifts) lowered.add(lift);
    } else if (lifts.length > 1)
      for (const half of [lifts.slice(0, lifts.length >> 1), lifts.slice(lifts.length >> 1)]) lower(half);
  };
  const broken = among.filter((each) => isBroken(run, each));
  if (broken.length > 1) lower(broken.flatMap(liftOf));
  return among.filter((each) => isBroken(best, each));
}
