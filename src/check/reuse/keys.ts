// Names a module's check by all that its outcome depends on.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { once, onceEach } from "../../util/once.js";
import { isBlackBox, type Gap } from "../../netlist/module.js";
import { hierarchyOf } from "../../netlist/site.js";
import { packagePath } from "../../source/package-root.js";
import type { SourceFile } from "../../source/source-file.js";
import { scanFile } from "../../verilog/syntax/scan.js";
import { isTlvFile } from "../file-kinds.js";
import { variantOf } from "../found.js";
import type { ModuleJob } from "../module-check.js";
import type { Repository } from "../repository.js";
import { digest, digestOfFile } from "./digest.js";

const DECLARATION = /\b(?:typedef|parameter|localparam|function|task)\b/;

/** The program and the contracts that ship with it. A version number would not tell two builds from git apart. */
const build = once((): string[] =>
  ["dist", "contracts"].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(c?js|json|yaml|tlv)$/.test(name))
      .map((name) => digest(readFileSync(path.join(packagePath(folder), name))))
      .sort(),
  ),
);

export class Keys {
  /** What any module may depend on without its hierarchy showing it. */
  private readonly shared = once((): string => {
    const { settings, selection, library, tree } = this.repository;
    const { defines, includeDirs, listedFiles, libraryFiles, naming } = settings;
    const sources = selection.sources.flatMap((source) => library.read(source) ?? []).filter(servesOthers);
    const contracts = selection.contracts.flatMap((contract) => tree.read(contract) ?? []);
    return digest(
      JSON.stringify([
        build(),
        defines,
        includeDirs,
        listedFiles,
        libraryFiles,
        naming,
        [...sources, ...contracts].map(digestOfFile),
      ]),
    );
  });

  constructor(private readonly repository: Repository) {}

  readonly of = onceEach((job: ModuleJob) => this.compute(job));

  /** The included files that `shared` does not cover, as far as they have been read. */
  otherIncludes(): SourceFile[] {
    const { library } = this.repository;
    return [...library.included].filter((file) => !library.isScanned(file.path) || !servesOthers(file));
  }

  private compute({ name, span, variants, rules, effort, book, compileOrder }: ModuleJob): string {
    const { modules, used, guessed, problems, failure } = variants;
    const parts = hierarchyOf(modules).map((module) => [
      variantOf(module).id,
      digestOfFile(module.span.file),
      module.parameters,
      module.hasPlaceholderSizes === true,
      module.inheritedZeros ?? [],
      [...module.gaps, ...module.objections].map(describe),
      module.instances.map((instance) => variantOf(instance.module).id),
      isBlackBox(module) && book.portsInUse.get(module.name)?.(),
    ]);
    const roles = [
      modules.map((module) => used?.includes(module)),
      guessed,
      [...problems, ...(failure ? [failure] : [])].map(describe),
    ];
    const simulated = compileOrder?.();
    const includes = this.otherIncludes().map(digestOfFile).sort();
    return digest(
      JSON.stringify([
        this.shared(),
        includes,
        name,
        digestOfFile(span.file),
        span.start,
        rules.map(({ id }) => id),
        effort,
        simulated,
        roles,
        parts,
      ]),
    );
  }
}

function describe({ cause, span }: Gap): unknown {
  return [cause, digestOfFile(span.file), span.start];
}

const serving = new WeakMap<SourceFile, boolean>();

/** Whether a file has anything but modules. A word in a comment may make it seem so, which only costs reuse. */
function servesOthers(file: SourceFile): boolean {
  if (!serving.has(file)) serving.set(file, !isTlvFile(file.path) && hasMoreThanModules(file));
  return serving.get(file)!;
}

function hasMoreThanModules(file: SourceFile): boolean {
  const { definitions, macros } = scanFile(file);
  if (definitions.length === 0 || macros.length > 0 || definitions.some(({ kind }) => kind !== "module")) return true;
  const { text } = file;
  const ends = [0, ...definitions.map(({ offset }) => text.indexOf("endmodule", offset))];
  const outside = ends.map((end, at) => text.slice(Math.max(end, 0), definitions.at(at)?.offset));
  return outside.some((between) => DECLARATION.test(between.replace(/\/\/.*|\/\*[^]*?\*\//g, "")));
}
