// Checks the behaviour of one module under one set of parameters.
import type { Rule } from "../../rules/rule.js";
import type { Exemption } from "../assumptions/assumption.js";
import { leftOutOf } from "../assumptions/left-out-ports.js";
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract, ContractProblem } from "../contract/model.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { Harness } from "../harness/harness.js";
import type { Module } from "../netlist/module.js";
import { once } from "../util/once.js";
import type { Result } from "./check-result.js";
import { Discharge } from "./discharge.js";
import { checkMachines } from "./machine-checks.js";
import type { Repeats } from "./repeats.js";
import type { Settings } from "./settings.js";
import type { Stopwatch } from "./stopwatch.js";

const MOST_CHANNELS_OF_A_SMALL_GUESS = 4;

export interface VariantJob {
  module: Module;
  book: ContractBook;
  rules: readonly Rule[];
  effort: Settings["effort"];
  repeats: Repeats;
  /** Another module instantiates it with these parameters. */
  hasUser: boolean;
  /** Its parameters are guessed. */
  isGuessed: boolean;
  /** Its parameters are ones that somebody means it to have. */
  isMeant: boolean;
}

export interface VariantOutcome {
  results: Result[];
  exemptions: Exemption[];
  problems: ContractProblem[];
  /** Set if its ports were checked. */
  contract?: Contract;
}

export function checkVariant(job: VariantJob, timed: Stopwatch): VariantOutcome {
  const { module, book, rules, effort, repeats, hasUser } = job;
  const bound = once(() => timed("contracts", () => bindContract(module, book, { alsoIfEmpty: true })));
  const fsms = new FsmHarnesses(module, book, bound, job.isMeant);
  const machines = (): Result[] => timed("prove", () => checkMachines(fsms, rules, effort));
  if (!timed("contracts", () => repeats.hasChecks(module)))
    return { results: machines(), exemptions: fsms.exemptions.all, problems: [] };

  const contract = bound();
  const harness = timed("event graph", () => new Harness(module, contract, book, { hasUser }));
  const problems = [...contract.problems, ...harness.problems.filter(({ isLocal }) => !isLocal)];
  // Checks under half a contract would blame the module for the contract's fault.
  if (problems.some(({ isLocal }) => !isLocal)) return { results: [], exemptions: [], problems };

  const discharge = new Discharge(harness, effort, timed, allowanceOf(job, contract));
  for (const rule of rules) discharge.apply(rule);
  for (const rule of rules) discharge.cover(rule);
  discharge.repeat(timed("prove", () => repeats.in(harness)).filter(({ rule }) => rules.includes(rule)));
  return {
    results: [...discharge.results, ...machines()],
    exemptions: [...leftOutOf(contract), ...harness.ledger.exemptions.all, ...fsms.exemptions.all],
    problems,
    contract,
  };
}

/** A whole bus under parameters that nobody chose is not worth a long search in a commit. */
function allowanceOf({ isGuessed, effort }: VariantJob, { isWritten, channels }: Contract): number {
  return isGuessed && !isWritten && channels.length > MOST_CHANNELS_OF_A_SMALL_GUESS && effort === "quick" ? 1 / 8 : 1;
}
