// One run of `infer`: a contract for each module that has none, such that `check` finds what it found before.
import { asGap } from "../check/internal-error.js";
import type { ModuleJob } from "../check/module-check.js";
import { Repository } from "../check/repository.js";
import { RunPlan } from "../check/run-plan.js";
import type { Settings } from "../check/settings.js";
import { isDesign } from "../check/variants.js";
import type { FileTree } from "../source/file-tree.js";
import { placeOf } from "../source/source-file.js";
import type { Definition } from "../verilog/syntax/ast.js";
import type { Draft } from "./draft.js";
import { draftOf } from "./drafting.js";
import { sidecarPath } from "./names.js";
import { Referee, withDraft } from "./referee.js";
import { variationsOf } from "./variations.js";

/** Plain data. Paths start at the repository's root. */
export interface Inference {
  /** Parents come first, and each contract was checked together with those before it. */
  contracts: { path: string; draft: Draft }[];
  passedOver: { module: string; reason: string }[];
}

/** With `toWrite`, a module whose file name is taken gets no contract, so that what is saved is what was checked. */
export function inferContracts(tree: FileTree, settings: Settings, toWrite = false): Inference {
  return new Inferring(tree, settings, toWrite).inference();
}

class Inferring {
  /** As a plain `check` sees the repository. A contract binds there too, whatever `--top` says now. */
  private readonly whole: Repository;
  private readonly planned: ModuleJob[];
  private readonly jobs = new Map<Definition, ModuleJob>();
  private readonly referee: Referee;
  /** In lower case, as some file systems compare them. */
  private readonly takenPaths = new Set<string>();

  constructor(
    private readonly tree: FileTree,
    private readonly settings: Settings,
    private readonly toWrite: boolean,
  ) {
    const repository = new Repository(tree, settings);
    this.planned = new RunPlan(repository).jobs;
    this.whole =
      settings.top === undefined ? repository : new Repository(tree, { ...settings, top: undefined, parameters: {} });
    this.referee = new Referee(repository.book, repository.selection);
  }

  inference(): Inference {
    const inference: Inference = { contracts: [], passedOver: [] };
    for (const job of parentsFirst(this.planned)) {
      if (!this.whole.selection.isReported(job.span.file.path)) continue;
      const path = sidecarPath(job.span.file.path, job.name);
      const draft = this.obstacleTo(job, path) ?? this.draft(job, path);
      if (typeof draft === "string") {
        inference.passedOver.push({ module: job.name, reason: draft });
        continue;
      }
      this.referee.adopt(draft, path);
      this.takenPaths.add(path.toLowerCase());
      inference.contracts.push({ path, draft });
    }
    return inference;
  }

  private obstacleTo({ name, variants }: ModuleJob, path: string): string | undefined {
    const { book, library } = this.whole;
    const written = book.sidecarOf(name);
    if (written) return `it has a contract at ${placeOf(written.spanOf([], "key"))}`;
    if (this.toWrite && (this.takenPaths.has(path.toLowerCase()) || this.tree.read(path)))
      return `${path} exists, and is left as it is`;
    const namesakes = [...new Set(library.pathsDefining(name))].flatMap((source) => library.modulesIn(source));
    if (namesakes.filter((module) => module.name === name).length > 1)
      return "it is defined more than once, and one contract would bind each definition";
    const gap = variants.failure ?? variants.modules.flatMap(({ gaps }) => gaps).at(0);
    return gap && `it is not analysed whole: ${gap.cause} (${placeOf(gap.span)})`;
  }

  private draft({ name, span }: ModuleJob, path: string): Draft | string {
    const { library, design, book } = this.whole;
    const own = this.jobsIn(library.pathsDefining(name), (job) => job.name === name);
    const users = this.jobsIn(library.pathsUsing(name), (job) => job.name !== name && childrenOf(job).has(name));
    const modules = own.flatMap(({ variants }) => variants.modules);
    const definition = library.find("module", name, span.file);
    try {
      return draftOf({
        name,
        modules,
        book,
        vary: () => (definition ? variationsOf(design, definition, modules[0]) : []),
        bookWith: (draft) => withDraft(book, draft, path),
        judge: (draft, rules) =>
          this.referee.judge(draft, path, rules ? own.map((job) => confined(job, rules)) : [...own, ...users]),
      });
    } catch (error) {
      return asGap(error, span).cause;
    }
  }

  /** The checks of a plain run in these files, and those of the hierarchy under `--top`. */
  private jobsIn(paths: readonly string[], isWanted: (job: ModuleJob) => boolean): ModuleJob[] {
    const { whole, jobs } = this;
    const definitions = [...new Set(paths)]
      .filter((path) => !whole.selection.isLibrary(path))
      .flatMap((path) => whole.library.parse(path).definitions.filter(isDesign));
    for (const definition of definitions) if (!jobs.has(definition)) jobs.set(definition, whole.jobOf(definition));
    const plain = new Set(definitions.flatMap((definition) => jobs.get(definition) ?? []));
    return [...(this.settings.top === undefined ? [] : this.planned), ...plain].filter(isWanted);
  }
}

function confined(job: ModuleJob, rules: readonly string[]): ModuleJob {
  return { ...job, rules: job.rules.filter(({ id }) => rules.includes(id)) };
}

function childrenOf({ variants }: ModuleJob): Set<string> {
  return new Set(variants.modules.flatMap(({ instances }) => instances.map(({ module }) => module.name)));
}

/** Where a child's contract and its parent's do not go together, the parent's is the one worth having. */
function parentsFirst(jobs: readonly ModuleJob[]): ModuleJob[] {
  const parents = new Map<string, ModuleJob[]>(jobs.map(({ name }) => [name, []]));
  for (const job of jobs) for (const child of childrenOf(job)) parents.get(child)?.push(job);
  const seen = new Set<string>();
  const visit = (job: ModuleJob): ModuleJob[] => {
    if (seen.has(job.name)) return [];
    seen.add(job.name);
    return [...(parents.get(job.name) ?? []).flatMap(visit), job];
  };
  return jobs.flatMap(visit);
}
