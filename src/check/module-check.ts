// Checks one module under each of its sets of parameters.
import { RULES } from "../../rules/index.js";
import type { Review, Rule } from "../../rules/rule.js";
import { inputAssertionsOf } from "../assumptions/input-assertions.js";
import { bindContract, promisesAnything } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract } from "../contract/model.js";
import { Harness } from "../harness/harness.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { once } from "../util/once.js";
import type { Gap, Module } from "../netlist/module.js";
import { reproduce } from "../replay/reproduction.js";
import { placeOf, type Span } from "../source/source-file.js";
import type { CompileOrder } from "../verilog/compile-order.js";
import { Discharge } from "./discharge.js";
import { foundOf, type Found } from "./found.js";
import { asGap } from "./internal-error.js";
import { checkMachines } from "./machine-checks.js";
import type { ModuleResult } from "./result.js";
import type { Settings } from "./settings.js";
import type { Stopwatch } from "./stopwatch.js";
import { noChecks, type Tally } from "./tally.js";
import type { Variants } from "./variants.js";

const MOST_CHANNELS_OF_A_SMALL_GUESS = 4;

export interface Checked {
  result: ModuleResult;
  found: Found[];
}

export interface ModuleJob {
  name: string;
  span: Span;
  variants: Variants;
  book: ContractBook;
  /** Those that the config leaves on. */
  rules: readonly Rule[];
  effort: Settings["effort"];
  /** Set if findings are to be reproduced: the files that a simulator needs. */
  compileOrder?: () => CompileOrder;
}

export function checkModule(job: ModuleJob, timed: Stopwatch): Checked {
  const { name, span, variants, book } = job;
  const result = emptyResult(name, span);
  const review: Review = {
    module: name,
    hasContract: book.sidecarOf(name) !== undefined,
    problems: [...variants.problems],
    failure: variants.failure,
    gaps: [],
    withheld: [],
  };
  const found: Found[] = [];
  const local: Review["problems"] = [];
  const addGap = (gap: Gap): unknown => review.gaps.some((known) => known.cause === gap.cause) || review.gaps.push(gap);
  for (const module of variants.modules) {
    module.gaps.forEach(addGap);
    try {
      found.push(...timed("wiring", () => structuralFindings(module, job)));
      const bound = once(() => timed("contracts", () => bindContract(module, book, { alsoIfEmpty: true })));
      const record = (tally: Tally): void => {
        const isGuessed = variants.guessed !== undefined;
        for (const diagnosed of tally.found) {
          const { incident } = diagnosed;
          const reproduction = job.compileOrder && incident && reproduce(incident(), job.compileOrder());
          found.push({ ...foundOf(diagnosed, name, module), isGuessed, reproduction });
        }
        review.withheld.push(...tally.withheld);
        for (const verdict of ["proved", "violated", "bounded", "withheld"] as const)
          result.checks[verdict] += tally.checks[verdict];
        result.bounds.push(...tally.bounds);
      };
      const machines = (): void => record(timed("prove", () => decideMachines(module, bound, job)));
      if (!timed("contracts", () => promisesAnything(module, book))) {
        machines();
        continue;
      }
      const contract = bound();
      const harness = timed("event graph", () => new Harness(module, contract, book, variants.used?.includes(module)));
      const problems = [...contract.problems, ...harness.problems].filter(({ isLocal }) => !isLocal);
      local.push(...contract.problems.filter(({ isLocal }) => isLocal));
      review.problems.push(...problems);
      // Checks under half a contract would blame the module for the contract's fault.
      if (problems.length > 0) continue;
      record(decide(harness, job, timed));
      machines();
      result.channels = [...new Set([...result.channels, ...contract.channels.map((channel) => channel.name)])];
    } catch (error) {
      if (review.hasContract) review.failure = asGap(error, span);
      else addGap(asGap(error, span));
    }
  }
  review.problems.push(
    ...local.filter(({ cause }) => local.filter((other) => other.cause === cause).length === variants.modules.length),
  );
  const lacksParameters = variants.modules.length > 0 && !variants.modules.some((module) => isMeant(module, variants));
  return {
    result: {
      ...result,
      ...statusOf(review),
      guessedParameters: variants.guessed,
      lacksParameters: lacksParameters || undefined,
    },
    found: [...found, ...reviewed(review)],
  };
}

/** Parameters that nobody uses may well leave ranges that overlap or fall short, and machines that cannot move. */
function isMeant(module: Module, { guessed }: Variants): boolean {
  return !guessed && !module.hasPlaceholderSizes && module.objections.length === 0;
}

/** These do not count in `checks`, which tells how much of a module's timing is covered. */
function structuralFindings(module: Module, { name, rules, variants }: ModuleJob): Found[] {
  if (!isMeant(module, variants)) return [];
  const hasUser = variants.used?.includes(module) ?? false;
  return rules.flatMap((rule) =>
    [...(rule.structure?.({ module, hasUser }) ?? [])].map((diagnosis) =>
      foundOf({ rule: rule.id, diagnosis }, name, module),
    ),
  );
}

function decideMachines(module: Module, contract: () => Contract, job: ModuleJob): Tally {
  const { book, rules, variants, effort } = job;
  const under = (bound: () => Contract): Tally =>
    checkMachines(new FsmHarnesses(module, book, bound, isMeant(module, variants)), rules, effort);
  const first = under(contract);
  const stricter = first.found.length > 0 ? withDemands(module, contract()) : undefined;
  return stricter ? under(() => stricter) : first;
}

/** Assertions take a second reading of the source, so they are looked at only when something is at stake. */
function withDemands(module: Module, contract: Contract): Contract | undefined {
  const demands = contract.isWritten ? [] : inputAssertionsOf(module, contract);
  const stated = demands.map((demand) => ({ ...demand, source: "contract" as const }));
  return demands.length > 0 ? { ...contract, assumptions: [...contract.assumptions, ...stated] } : undefined;
}

function decide(harness: Harness, job: ModuleJob, timed: Stopwatch): Tally {
  const { module, contract } = harness;
  // A whole bus under parameters that nobody chose is not worth a long search in a commit.
  const isLargeGuess =
    job.variants.guessed !== undefined &&
    !contract.isWritten &&
    contract.channels.length > MOST_CHANNELS_OF_A_SMALL_GUESS;
  const allowance = isLargeGuess && job.effort === "quick" ? 1 / 8 : 1;
  const on = (events: Harness): Tally => {
    const discharge = new Discharge(events, job.effort, timed, allowance);
    for (const rule of job.rules) discharge.apply(rule);
    return discharge.tally;
  };
  const first = on(harness);
  const stricter = first.found.length > 0 ? withDemands(module, contract) : undefined;
  return stricter ? on(new Harness(module, stricter, job.book, harness.hasUser)) : first;
}

export function emptyResult(name: string, span: Span): ModuleResult {
  return {
    name,
    file: span.file.path,
    line: span.file.position(span.start).line,
    status: "analysed",
    checks: noChecks(),
    results: [],
    bounds: [],
    channels: [],
    channelSignals: [],
    parameterSets: [],
  };
}

/** The findings that need no trace. */
export function reviewed(facts: Pick<Review, "module"> & Partial<Review>): Found[] {
  const review = { hasContract: false, problems: [], gaps: [], withheld: [], ...facts };
  return RULES.flatMap((rule) =>
    [...(rule.review?.(review) ?? [])].map((diagnosis) => foundOf({ rule: rule.id, diagnosis }, review.module)),
  );
}

function statusOf({ failure, problems, gaps, withheld }: Review): Pick<ModuleResult, "status" | "reason"> {
  const reason = ({ cause, span }: Gap): string => `${cause} (${placeOf(span)})`;
  if (failure) return { status: "skipped", reason: reason(failure) };
  const gap = [
    ...problems,
    ...gaps,
    ...withheld.map(
      ({ gap: cause, origin }) => cause ?? { cause: "a check is too large to encode", span: origin.span },
    ),
  ].at(0);
  return gap ? { status: "partial", reason: reason(gap) } : { status: "analysed" };
}
