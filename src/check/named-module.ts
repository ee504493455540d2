// The event graph of one module that the user names, under the first of the parameter sets that `check` would use.
import { bindContract } from "../contract/bind.js";
import { Harness } from "../harness/harness.js";
import { InputError } from "../source/input-error.js";
import type { Definition } from "../verilog/syntax/ast.js";
import type { ModuleJob } from "./module-check.js";
import type { Repository } from "./repository.js";
import { definitionNamed, parametersGiven } from "./run-plan.js";

export function harnessOfNamed(repository: Repository, name: string): { harness: Harness; job: ModuleJob } {
  const { library, planner, settings, book } = repository;
  const definitionOf = (wanted: string): Definition => {
    const found = definitionNamed(library, wanted);
    if (found.problem) throw new InputError(found.problem.cause, found.problem.remedy, found.problem.span);
    return found;
  };
  const definition = definitionOf(name);
  const hasValues = Object.keys(settings.parameters).length > 0;
  const top = settings.top !== undefined || hasValues ? definitionOf(settings.top ?? name) : undefined;
  const variants = top
    ? planner.hierarchy(top, parametersGiven(top, settings)).get(definition)
    : planner.variantsOf(definition);
  if (!variants) throw new InputError(`\`${top?.name}\` does not use \`${name}\`.`, "leave out `--top`.");
  const [module] = variants.modules;
  const contract = module && bindContract(module, book, { alsoIfEmpty: true });
  const problem = variants.failure ?? [...variants.problems, ...(contract?.problems ?? [])].at(0);
  if (problem)
    throw new InputError(`${problem.cause}.`, problem.remedy ?? "`hdltiming check` tells more.", problem.span);
  return {
    harness: new Harness(module, contract, book, { hasUser: variants.used?.includes(module) }),
    job: repository.jobOf(definition, variants),
  };
}
