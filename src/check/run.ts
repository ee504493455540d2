// One run of `check`, from the files to the report.
import type { FileTree } from "../source/file-tree.js";
import { scopeOf } from "./change/affected.js";
import { Comparison, type Change } from "./change/comparison.js";
import { latencyChanges } from "./change/latencies.js";
import { conclude } from "./conclude.js";
import type { Found } from "./found.js";
import { checkModule, type Checked, type ModuleJob } from "./module-check.js";
import { Repository } from "./repository.js";
import type { Report } from "./result.js";
import { RunPlan, type Scope } from "./run-plan.js";
import type { Settings } from "./settings.js";
import { untimed, type Stopwatch } from "./stopwatch.js";

/** The `index`th of `count` parts, from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** With a `change`, it reports only on what that affects. */
export function check(tree: FileTree, settings: Settings, timed: Stopwatch = untimed, change?: Change): Report {
  return new Run(new Repository(tree, settings, timed), change).report((job) => checkModule(job, timed));
}

export class Run {
  /** The same, and in the same order, for every run over the same input. */
  readonly jobs: ModuleJob[];
  private readonly comparison?: Comparison;
  private readonly scope?: Scope;
  private readonly plan: RunPlan;

  constructor(
    readonly repository: Repository,
    change?: Change,
    private readonly shard?: Shard,
  ) {
    this.comparison = change && new Comparison(repository, change);
    this.scope = this.comparison && scopeOf(this.comparison);
    this.plan = new RunPlan(repository, this.scope);
    this.jobs = this.plan.jobs.filter((_, at) => !shard || at % shard.count === shard.index - 1);
  }

  report(outcomeOf: (job: ModuleJob) => Checked): Report {
    const { repository, comparison, scope, plan, jobs, shard } = this;
    const { tree, settings, selection, library } = repository;
    const checked = jobs.map(outcomeOf);
    const isFirst = (shard?.index ?? 1) === 1;
    const found = [...(isFirst ? plan.found : []), ...checked.flatMap((module) => module.found)];
    if (comparison && isFirst) found.push(...latencyChanges(comparison, plan.jobs));
    const modules = [...(isFirst ? plan.skipped : []), ...checked.map(({ result }) => result)];
    const ofChildren = this.childrenBehind(found).flatMap((job) => outcomeOf(job).found);
    // A change did not cause the defect of a child that it leaves alone. A named parent suffers from it all the same.
    const isInScope = ({ module }: Found): boolean =>
      !shard && (scope?.paths.has(module?.span.file.path ?? "") ?? true);
    const shown = ofChildren.filter((inner) => isInScope(inner) && found.some((outer) => showsIn(inner, outer)));
    const background = ofChildren.filter((inner) => !shown.includes(inner));
    return conclude({ tree, settings, selection, library, scope, found: [...found, ...shown], background, modules });
  }

  /** A fault that came out of a child may be the child's own, and a run over a part must tell that as a whole one does. */
  private childrenBehind(found: readonly Found[]): ModuleJob[] {
    const { repository, jobs } = this;
    const { library, selection } = repository;
    const checked = new Set(jobs.map(({ span }) => span));
    const spans = found.flatMap(({ through }) => through.map(({ module }) => module.span));
    const children = spans.flatMap(({ file, start }) =>
      library.modulesIn(file.path).length === 0 || selection.isLibrary(file.path)
        ? []
        : library.parse(file.path).definitions.filter(({ span }) => span.start === start && !checked.has(span)),
    );
    return [...new Set(children)].map((definition) => repository.jobOf(definition));
  }
}

function showsIn(inner: Found, { rule, through }: Found): boolean {
  return inner.rule === rule && through.some(({ module }) => module.id === inner.module?.id);
}
