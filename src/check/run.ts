// One run of `check`, from the files to the report.
import { RULES } from "../../rules/index.js";
import type { Review } from "../../rules/rule.js";
import { ContractBook } from "../contract/contract-book.js";
import type { Sidecar } from "../contract/document.js";
import { once } from "../events/once.js";
import type { FileTree } from "../source/file-tree.js";
import { InputError } from "../source/input-error.js";
import { didYouMean } from "../source/nearest-name.js";
import { SourceFile, type Span } from "../source/source-file.js";
import { Design } from "../verilog/elaborate/design.js";
import { Library } from "../verilog/library.js";
import { parameterProblem } from "../verilog/parameter-values.js";
import type { Assertion } from "../verilog/syntax/assertions.js";
import type { Definition, SyntaxProblem } from "../verilog/syntax/ast.js";
import { portsNamed, problemsWithoutSource } from "./black-box-uses.js";
import { conclude } from "./conclude.js";
import { checkModule, emptyResult, reviewed, type Found, type ModuleJob } from "./module-check.js";
import type { ModuleResult, Report } from "./result.js";
import { Selection } from "./selection.js";
import type { Settings } from "./settings.js";
import { untimed, type Stopwatch } from "./stopwatch.js";
import { isDesign, VariantPlanner, type Variants } from "./variants.js";

export function check(tree: FileTree, settings: Settings, timed: Stopwatch = untimed): Report {
  return new Run(tree, settings, timed).report();
}

export class Run {
  readonly selection: Selection;
  readonly book: ContractBook;
  readonly library: Library;
  readonly design: Design;
  private readonly sidecars: ReadonlyMap<string, Sidecar>;
  private readonly planner: VariantPlanner;
  private readonly jobs: ModuleJob[] = [];
  private readonly modules: ModuleResult[] = [];
  private readonly found: Found[] = [];

  constructor(
    private readonly tree: FileTree,
    private readonly settings: Settings,
    private readonly timed: Stopwatch = untimed,
  ) {
    const { sources, contracts } = (this.selection = new Selection(tree, settings));
    tree.prefetch(contracts);
    this.book = timed("contracts", () => new ContractBook(contracts.flatMap((path) => tree.read(path) ?? [])));
    this.sidecars = this.book.own.modules;
    const library = (this.library = timed("scan", () => new Library(tree, sources, settings)));
    const parse = library.parse.bind(library);
    library.parse = (path): ReturnType<typeof parse> => timed("parse", () => parse(path));
    for (const name of this.sidecars.keys())
      this.book.portsInUse.set(
        name,
        once(() => portsNamed(library, name)),
      );
    this.design = new Design(library, this.book.blackBox);
    this.planner = new VariantPlanner(library, this.design, this.sidecars);
  }

  /** The modules to report on, elaborated and not yet checked. A run is planned once. */
  plan(): ModuleJob[] {
    if (this.settings.top === undefined) this.planFiles();
    else this.planHierarchy(this.settings.top);
    return this.jobs;
  }

  /** A module's check as a run over the whole repository would do it. */
  jobOf(definition: Definition, variants = this.planner.variantsOf(definition)): ModuleJob {
    const { name, span } = definition;
    const assertions = (): Assertion[] => this.library.assertionsOf(definition);
    const rules = RULES.filter((rule) => this.selection.levelOf(rule.id, span.file.path) !== "off");
    return { name, span, variants, book: this.book, assertions, rules, effort: this.settings.effort };
  }

  report(): Report {
    for (const job of this.plan()) {
      const { result, found } = checkModule(job, this.timed);
      this.modules.push(result);
      this.found.push(...found);
    }
    const { tree, settings, selection, library, found, modules } = this;
    return conclude({ tree, settings, selection, library, found, background: [], modules });
  }

  private planFiles(): void {
    const { library, selection } = this;
    const contracted = [...this.sidecars.values()].filter((sidecar) =>
      selection.isReported(sidecar.spanOf([]).file.path),
    );
    for (const sidecar of contracted)
      if (!library.has("module", sidecar.name))
        this.review(sidecar.name, { problems: problemsWithoutSource(library, sidecar) });
    const described = contracted
      .flatMap(({ name, entry }) => [
        ...library.pathsDefining(name),
        ...(entry.outputs ? library.pathsUsing(name) : []),
      ])
      .filter((path) => !selection.isLibrary(path));
    for (const path of new Set([...selection.sources.filter((source) => selection.isReported(source)), ...described])) {
      const lexical = library.modulesIn(path);
      // A header is legal only where it is included.
      if (lexical.length === 0 && /h$/i.test(path)) continue;
      const { definitions, problems } = library.parse(path);
      for (const problem of problems) this.review("", { failure: asFailure(problem) });
      for (const definition of definitions) if (definition.span.file.path === path) this.planDefinition(definition);
      for (const { name, span } of lexical)
        if (!definitions.some((definition) => definition.name === name))
          this.skip(name, span, "the defines leave it out");
    }
  }

  private planHierarchy(name: string): void {
    const { library, settings } = this;
    const top = library
      .pathsDefining(name)
      .flatMap((path) => library.parse(path).definitions)
      .find((definition) => definition.name === name);
    if (!top)
      throw new InputError(
        `--top: there is no module \`${name}\`.`,
        didYouMean(name, library.moduleNames(), "name a module of this repository."),
      );
    if (top.problem) return this.planDefinition(top);
    const values = new Map(
      Object.entries(settings.parameters).map(([parameter, text]) => [parameter, new SourceFile("-G", text)]),
    );
    for (const [parameter, text] of values) {
      const problem = parameterProblem(top, parameter, text);
      if (problem) throw new InputError(`-G: ${problem.cause}.`, problem.remedy);
    }
    for (const [definition, variants] of this.timed("elaborate", () => this.planner.hierarchy(top, values)))
      if (this.selection.isReported(definition.span.file.path)) this.planVariants(definition, variants);
  }

  private planDefinition(definition: Definition): void {
    const { kind, name, span, problem } = definition;
    if (problem && kind !== "module") this.review(name, { failure: asFailure(problem) });
    else if (problem) this.planVariants(definition, { modules: [], problems: [], failure: asFailure(problem) });
    else if (isDesign(definition))
      this.planVariants(
        definition,
        this.timed("elaborate", () => this.planner.variantsOf(definition)),
      );
    else if (kind === "module") this.skip(name, span, "it has no ports, as a test bench");
  }

  private planVariants(definition: Definition, variants: Variants): void {
    this.jobs.push(this.jobOf(definition, variants));
  }

  /** Passing a module over is worth a finding only if it defeats a contract. */
  private skip(name: string, span: Span, reason: string): void {
    this.modules.push({ ...emptyResult(name, span), status: "skipped", reason });
    if (this.sidecars.has(name)) this.review(name, { failure: { cause: reason, span } });
  }

  private review(module: string, facts: Partial<Review>): void {
    this.found.push(
      ...reviewed({ module, hasContract: this.sidecars.has(module), problems: [], gaps: [], withheld: [], ...facts }),
    );
  }
}

function asFailure({ span, cause, remedy }: SyntaxProblem): Review["failure"] {
  return { span, cause: cause.replace(/\.$/, ""), remedy };
}
