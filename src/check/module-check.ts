// Checks one module under each of its sets of parameters.
import { RULES } from "../../rules/index.js";
import type { Review, Rule } from "../../rules/rule.js";
import { Exemptions } from "../assumptions/ledger.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Gap, Module } from "../netlist/module.js";
import { reproduce } from "../replay/reproduction.js";
import { placeOf, type Span } from "../source/source-file.js";
import type { CompileOrder } from "../verilog/compile-order.js";
import type { Result } from "./check-result.js";
import { foundOf, type Found } from "./found.js";
import { asGap } from "./internal-error.js";
import { addContract, addExemptions, addResults, emptyResult } from "./module-result.js";
import { Repeats } from "./repeats.js";
import type { ModuleResult } from "./result.js";
import type { Settings } from "./settings.js";
import type { Stopwatch } from "./stopwatch.js";
import { unreachedIn } from "./unreached.js";
import { checkVariant } from "./variant-check.js";
import type { Variants } from "./variants.js";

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
  const { name, span, variants, book, rules, effort } = job;
  const entry = emptyResult(name, span);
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
      const roles = {
        hasUser: variants.used?.includes(module) ?? false,
        isGuessed: variants.guessed !== undefined,
        isMeant: isMeant(module, variants),
      };
      const wiring = new Exemptions();
      if (roles.isMeant) found.push(...timed("wiring", () => structuralFindings(module, job, roles.hasUser, wiring)));
      const repeats = new Repeats(book, effort);
      const { results, exemptions, problems, contract } = checkVariant(
        { module, book, rules, effort, repeats, ...roles },
        timed,
      );
      for (const problem of problems) (problem.isLocal ? local : review.problems).push(problem);
      found.push(...results.flatMap((result) => findingsIn(result, module, job)));
      for (const { verdict, ...check } of results)
        if (verdict.kind === "withheld")
          review.withheld.push({ rule: check.rule, subject: check.subject, origin: check.origin, gap: verdict.gap });
      entry.parameterSets.push(module.parameters);
      addResults(entry, results, module.parameters);
      addExemptions(entry, [...wiring.all, ...exemptions]);
      if (contract) addContract(entry, contract);
    } catch (error) {
      if (review.hasContract) review.failure = asGap(error, span);
      else addGap(asGap(error, span));
    }
  }
  review.problems.push(
    ...local.filter(({ cause }) => local.filter((other) => other.cause === cause).length === variants.modules.length),
  );
  const lacksParameters = variants.modules.length > 0 && !variants.modules.some((module) => isMeant(module, variants));
  const unreached = timed("elaborate", () => unreachedIn(variants.modules));
  const rulesOff = RULES.filter((rule) => !rules.includes(rule)).map(({ id }) => id);
  return {
    result: {
      ...entry,
      ...statusOf(review),
      rulesOff: rulesOff.length > 0 ? rulesOff : undefined,
      unreached: unreached.length > 0 ? unreached : undefined,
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
function structuralFindings(
  module: Module,
  { name, rules }: ModuleJob,
  hasUser: boolean,
  exemptions: Exemptions,
): Found[] {
  return rules.flatMap((rule) =>
    [...(rule.structure?.({ module, hasUser, exemptions }) ?? [])].map((diagnosis) =>
      foundOf(rule.id, { diagnosis }, name, module),
    ),
  );
}

function findingsIn(
  { rule, violations }: Result,
  module: Module,
  { name, variants, book, compileOrder }: ModuleJob,
): Found[] {
  return violations.map((violation) => ({
    ...foundOf(rule, violation, name, module, book),
    isGuessed: variants.guessed !== undefined,
    reproduction: compileOrder && violation.incident && reproduce(violation.incident(), compileOrder()),
  }));
}

/** The findings that need no trace. */
export function reviewed(facts: Pick<Review, "module"> & Partial<Review>): Found[] {
  const review = { hasContract: false, problems: [], gaps: [], withheld: [], ...facts };
  return RULES.flatMap((rule) =>
    [...(rule.review?.(review) ?? [])].map((diagnosis) => foundOf(rule.id, { diagnosis }, review.module)),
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
