// One run of `check`, from the files to the report.
import type { FileTree } from "../source/file-tree.js";
import { scopeOf } from "./change/affected.js";
import { Comparison, type Change } from "./change/comparison.js";
import { latencyChanges } from "./change/latencies.js";
import { conclude } from "./conclude.js";
import { checkModule, type Found, type ModuleJob } from "./module-check.js";
import { Repository } from "./repository.js";
import type { Report } from "./result.js";
import { RunPlan } from "./run-plan.js";
import type { Settings } from "./settings.js";
import { untimed, type Stopwatch } from "./stopwatch.js";

/** With a `change`, it reports only on what that affects. */
export function check(tree: FileTree, settings: Settings, timed: Stopwatch = untimed, change?: Change): Report {
  const repository = new Repository(tree, settings, timed);
  const comparison = change && new Comparison(repository, change);
  const scope = comparison && scopeOf(comparison);
  const plan = new RunPlan(repository, scope);
  const checked = plan.jobs.map((job) => checkModule(job, timed));
  const found = [...plan.found, ...checked.flatMap((module) => module.found)];
  if (comparison) found.push(...latencyChanges(comparison, plan.jobs));
  const modules = [...plan.skipped, ...checked.map(({ result }) => result)];
  const { selection, library } = repository;
  const ofChildren = findingsOfChildren(repository, plan.jobs, found);
  // A change did not cause the defect of a child that it leaves alone. A named parent suffers from it all the same.
  const isInScope = ({ module }: Found): boolean => scope?.paths.has(module?.span.file.path ?? "") ?? true;
  const shown = ofChildren.filter((inner) => isInScope(inner) && found.some((outer) => showsIn(inner, outer)));
  const background = ofChildren.filter((inner) => !shown.includes(inner));
  return conclude({ tree, settings, selection, library, scope, found: [...found, ...shown], background, modules });
}

function showsIn(inner: Found, { rule, diagnosis }: Found): boolean {
  return inner.rule === rule && !!diagnosis.cause?.through.some(({ site }) => site.module === inner.module);
}

/** A fault that came out of a child may be the child's own, and a run over a part must tell that as a whole one does. */
function findingsOfChildren(repository: Repository, jobs: readonly ModuleJob[], found: readonly Found[]): Found[] {
  const { library, selection, timed } = repository;
  const checked = new Set(jobs.map(({ span }) => span));
  const children = new Set(
    found.flatMap(({ diagnosis }) => diagnosis.cause?.through.map(({ site }) => site.module.span) ?? []),
  );
  return [...children].flatMap((span) => {
    const definition =
      checked.has(span) || selection.isLibrary(span.file.path) ? undefined : library.definitionAt(span);
    return definition ? checkModule(repository.jobOf(definition), timed).found : [];
  });
}
