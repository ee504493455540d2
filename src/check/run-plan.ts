// Which modules a run checks, and what it finds without checking any.
import type { Review } from "../../rules/rule.js";
import { InputError } from "../source/input-error.js";
import { didYouMean } from "../source/nearest-name.js";
import { SourceFile, type Span } from "../source/source-file.js";
import type { Library } from "../verilog/library.js";
import { parameterProblem } from "../verilog/parameter-values.js";
import type { Definition, SyntaxProblem } from "../verilog/syntax/ast.js";
import { problemsWithoutSource } from "./black-box-uses.js";
import { isHdlFile } from "./file-kinds.js";
import type { Found } from "./found.js";
import { reviewed, type ModuleJob } from "./module-check.js";
import { emptyResult } from "./module-result.js";
import type { Repository } from "./repository.js";
import type { ModuleResult } from "./result.js";
import type { Settings } from "./settings.js";
import { isDesign, type Variants } from "./variants.js";

/** The part of a repository that a change affects. */
export interface Scope {
  paths: ReadonlySet<string>;
  /** The modules whose contracts are to be looked at, with or without source. */
  contracts: ReadonlySet<string>;
}

export class RunPlan {
  /** Elaborated, and not yet checked. */
  readonly jobs: ModuleJob[] = [];
  readonly skipped: ModuleResult[] = [];
  readonly found: Found[] = [];

  constructor(
    private readonly repository: Repository,
    private readonly scope?: Scope,
  ) {
    const { top } = repository.settings;
    if (top === undefined) this.planFiles();
    else this.planHierarchy(top);
  }

  private isReported(path: string): boolean {
    return this.repository.selection.isReported(path) && (this.scope?.paths.has(path) ?? true);
  }

  private planFiles(): void {
    const { library, selection, book } = this.repository;
    const contracted = [...book.own.modules.values()].filter(
      ({ name, spanOf }) => selection.isReported(spanOf([]).file.path) && (this.scope?.contracts.has(name) ?? true),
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
    for (const path of new Set([...selection.sources.filter((source) => this.isReported(source)), ...described])) {
      const lexical = library.modulesIn(path);
      // A header is legal only where it is included.
      if (lexical.length === 0 && /h$/i.test(path)) continue;
      const { definitions, problems } = library.parse(path);
      if (lexical.length === 0 && definitions.length === 0 && problems.length > 0 && library.isIncluded(path)) continue;
      for (const problem of problems) this.review("", { failure: asFailure(problem) });
      for (const definition of definitions) if (definition.span.file.path === path) this.planDefinition(definition);
      for (const { name, span } of lexical)
        if (!definitions.some((definition) => definition.name === name))
          this.skip(name, span, "the defines leave it out");
    }
  }

  private planHierarchy(name: string): void {
    const { library, settings } = this.repository;
    const top = definitionNamed(library, name, "--top: ");
    if (top.problem) return this.planDefinition(top);
    const values = parametersGiven(top, settings);
    for (const [definition, variants] of this.repository.timed("elaborate", () =>
      this.repository.planner.hierarchy(top, values),
    ))
      if (this.isReported(definition.span.file.path)) this.planVariants(definition, variants);
  }

  private planDefinition(definition: Definition): void {
    const { kind, name, span, problem } = definition;
    if (problem && kind !== "module") this.review(name, { failure: asFailure(problem) });
    else if (problem) this.planVariants(definition, { modules: [], problems: [], failure: asFailure(problem) });
    else if (isDesign(definition))
      this.planVariants(
        definition,
        this.repository.timed("elaborate", () => this.repository.planner.variantsOf(definition)),
      );
    else if (kind === "module") this.skip(name, span, "it has no ports, as a test bench");
  }

  private planVariants(definition: Definition, variants: Variants): void {
    this.jobs.push(this.repository.jobOf(definition, variants));
    this.review(definition.name, { flaws: this.repository.tlvFiles.flawsOf(definition) });
  }

  /** Passing a module over is worth a finding only if it defeats a contract. */
  private skip(name: string, span: Span, reason: string): void {
    this.skipped.push({ ...emptyResult(name, span), status: "skipped", reason });
    if (this.repository.book.own.modules.has(name)) this.review(name, { failure: { cause: reason, span } });
  }

  private review(module: string, facts: Partial<Review>): void {
    this.found.push(...reviewed({ module, hasContract: this.repository.book.own.modules.has(module), ...facts }));
  }
}

/** `source` starts the message if there is none. */
export function definitionNamed(library: Library, name: string, source = ""): Definition {
  const found = library
    .pathsDefining(name)
    .flatMap((path) => library.parse(path).definitions)
    .find((definition) => definition.name === name);
  if (found) return found;
  const remedy = isHdlFile(name)
    ? `name a module, not its file${moduleLike(library, name)}`
    : didYouMean(name, library.moduleNames(), "name a module of this repository.");
  throw new InputError(`${source}there is no module \`${name}\`.`, remedy);
}

/** The end of a remedy. The path was typed from any folder, so only its last part is compared. */
function moduleLike(library: Library, file: string): string {
  const fileName = (path: string): string | undefined => path.split(/[\\/]/).at(-1);
  const names = library
    .moduleNames()
    .filter((name) => library.pathsDefining(name).some((path) => fileName(path) === fileName(file)));
  return names.length > 0 ? `: \`${names.slice(0, 5).join("`, `")}\`.` : ".";
}

/** The values of `-G`. */
export function parametersGiven(top: Definition, settings: Settings): Map<string, SourceFile> {
  const values = new Map(
    Object.entries(settings.parameters).map(([parameter, text]) => [parameter, new SourceFile("-G", text)]),
  );
  for (const [parameter, text] of values) {
    const problem = parameterProblem(top, parameter, text);
    if (problem) throw new InputError(`-G: ${problem.cause}.`, problem.remedy);
  }
  return values;
}

function asFailure({ span, cause, remedy }: SyntaxProblem): Review["failure"] {
  return { span, cause: cause.replace(/\.$/, ""), remedy };
}
