// Finds definitions, includes and macros in a repository by a lexical scan, and parses a file only when it is needed.
import { posix } from "node:path";
import type { FileTree } from "../source/file-tree.js";
import { SourceFile, type Span } from "../source/source-file.js";
import { onceEach } from "../util/once.js";
import { assertionTest } from "./assertions/sources.js";
import { append, closeness, FileFinder, nearestFirst, type SearchPaths } from "./file-finder.js";
import { ListedMacros } from "./listed-macros.js";
import type { Definition, Instance, Item, ParsedFile } from "./syntax/ast.js";
import { instancesIn } from "./syntax/instances-in.js";
import { parseFile } from "./syntax/parse.js";
import { preprocess, type PreprocessorHost } from "./syntax/preprocessor.js";
import { scanFile, type FileScan } from "./syntax/scan.js";
import type { Translation, Translator } from "./translation.js";

interface LibraryOptions extends SearchPaths {
  defines: Record<string, string>;
}

export class Library {
  /** The files that an include has led to so far. */
  readonly included = new Set<SourceFile>();
  private readonly scans = new Map<string, FileScan>();
  private readonly translations = new Map<string, Translation>();
  /** Paths by `module NAME`, `interface NAME`, `package NAME`, `macro NAME` and `use NAME`. */
  private readonly index = new Map<string, string[]>();
  private readonly parsed = new Map<string, ParsedFile>();
  /** The path whose parse gave each definition. */
  private readonly paths = new Map<Definition, string>();
  private readonly host: PreprocessorHost;
  private readonly outerWords = new Map<string, Set<string>>();
  private readonly declaring = new Map<string, string[]>();
  private readonly files: FileFinder;
  private readonly listedMacros?: ListedMacros;
  private inListedDesign?: Set<string>;
  private readonly mayAssert = assertionTest({
    included: (name, from) => this.files.findInclude(name, from),
    defining: (macro) => (this.index.get(`macro ${macro}`) ?? []).flatMap((path) => this.read(path) ?? []),
  });
  private readonly simulatedIn = onceEach((path: string): Definition[] => {
    const file = this.asVerilog(path);
    if (!file || !this.mayAssert(file)) return [];
    const host = this.hostFor(path);
    const defines = Object.fromEntries(Object.entries(host.defines).filter(([name]) => !/^SYNTHESIS\b/.test(name)));
    return this.parseUnder({ ...host, defines, readsSimulationCode: true }, path).definitions;
  });

  /** `paths` are the files that may hold definitions. An include may be any file of the tree. */
  constructor(
    tree: FileTree,
    paths: readonly string[],
    private readonly options: LibraryOptions,
    translate?: Translator,
  ) {
    const { listedFiles } = options;
    this.files = new FileFinder(tree, options);
    tree.prefetch(paths);
    for (const path of paths) {
      const file = this.read(path);
      if (!file) continue;
      const translation = file.refusal
        ? undefined
        : translate?.(file, { findInclude: (name, from) => this.findInclude(name, from) });
      if (translation) this.translations.set(path, translation);
      const scan = translation?.scan() ?? scanFile(file);
      this.scans.set(path, scan);
      for (const { kind, name } of scan.definitions) append(this.index, `${kind} ${name}`, path);
      for (const name of scan.macros) append(this.index, `macro ${name}`, path);
      for (const name of scan.instantiated) append(this.index, `use ${name}`, path);
    }
    this.host = {
      defines: options.defines,
      findInclude: (name, from): SourceFile | undefined => this.findInclude(name, from),
      findMacroFile: (name, from): SourceFile | undefined => this.findMacroFile(name, from),
    };
    this.listedMacros =
      listedFiles &&
      new ListedMacros(
        listedFiles.filter((path) => this.scans.has(path) && !this.translations.has(path)),
        options.defines,
        (path) => this.read(path),
        (name, from) => this.findInclude(name, from),
      );
  }

  read(path: string): SourceFile | undefined {
    return this.files.read(path);
  }

  findInclude(written: string, from: SourceFile): SourceFile | undefined {
    const file = this.files.findInclude(written, from);
    if (file) this.included.add(file);
    return file;
  }

  asVerilog(path: string): SourceFile | undefined {
    return this.translations.get(path)?.verilog ?? this.read(path);
  }

  isScanned(path: string): boolean {
    return this.scans.has(path);
  }

  has(kind: Definition["kind"], name: string): boolean {
    return this.index.has(`${kind} ${name}`);
  }

  /** The names of the modules that a file's text defines, whatever its conditionals say. */
  modulesIn(path: string): { name: string; span: Span }[] {
    const file = this.read(path);
    const modules = this.scans.get(path)?.definitions.filter(({ kind }) => kind === "module") ?? [];
    return file
      ? modules.map(({ name, offset }) => ({ name, span: { file, start: offset, end: offset + name.length } }))
      : [];
  }

  /** With a file list, the one that wins comes first. */
  pathsDefining(module: string): readonly string[] {
    const paths = this.index.get(`module ${module}`) ?? [];
    return this.options.listedFiles ? paths.toSorted((a, b) => this.files.rankOf(a) - this.files.rankOf(b)) : paths;
  }

  /** The files that may instantiate a module. With a file list, only those that are part of its design. */
  pathsUsing(module: string): readonly string[] {
    const paths = this.index.get(`use ${module}`) ?? [];
    return this.options.listedFiles ? paths.filter((path) => this.listedDesign().has(path)) : paths;
  }

  parse(path: string): ParsedFile {
    let parsed = this.parsed.get(path);
    if (!parsed) {
      parsed = this.parseUnder(this.hostFor(path), path);
      this.parsed.set(path, parsed);
      for (const definition of parsed.definitions) this.paths.set(definition, path);
    }
    return parsed;
  }

  /** Of several with one name, the listed one, or else the nearest to `from`. Modules and interfaces share their names. */
  find(kind: "module" | "package", name: string, from: SourceFile): Definition | undefined {
    const kinds = kind === "module" ? ["module", "interface"] : ["package"];
    const paths = kinds.flatMap((each) => this.index.get(`${each} ${name}`) ?? []);
    // The scan cannot see a name that a macro pastes together, and such a module is mostly used in its own file.
    if (this.parsed.has(from.path) && !paths.includes(from.path)) paths.push(from.path);
    const rankOf = (path: string): number => (path === from.path ? -1 : this.files.rankOf(path));
    const nearest = nearestFirst(paths, from.path);
    const definitionIn = (path: string): Definition | undefined =>
      this.parse(path).definitions.find((definition) => definition.name === name && kinds.includes(definition.kind));
    const ordered = this.files.hasRanks ? nearest.toSorted((a, b) => rankOf(a) - rankOf(b)) : nearest;
    const best = ordered.find(definitionIn);
    if (best === undefined || ordered.length === 1 || this.files.isRanked(best))
      return best ? definitionIn(best) : undefined;
    // Where there is a version for each technology, the generic one needs no cells.
    const rivals = ordered.filter((path) => closeness(path, from.path) === closeness(best, from.path));
    return definitionIn(rivals.find((path) => this.isSelfContained(definitionIn(path))) ?? best);
  }

  /** Whether some other file has an include that names this one. */
  isIncluded(path: string): boolean {
    return [...this.scans.keys()].some((other) => other !== path && this.includes(other, path));
  }

  /** The top level of another file that declares a name: many flows compile all files as one unit. */
  unitDeclaring(name: string, from: SourceFile): Item[] | undefined {
    let paths = this.declaring.get(name);
    if (!paths) {
      const mayDeclare = (path: string): boolean =>
        !!this.read(path)?.text.includes(name) && this.wordsOutsideDefinitions(path).has(name);
      paths = [...this.scans.keys()].filter(
        (path) =>
          !this.translations.has(path) &&
          mayDeclare(path) &&
          this.parse(path).unit.some((item) => declares(item, name)),
      );
      this.declaring.set(name, paths);
    }
    const file = this.files.unambiguous(paths, from);
    return file && this.parse(file.path).unit;
  }

  /** The definition whose name stands at a span. */
  definitionAt(span: Span): Definition | undefined {
    return [...this.paths.keys()].find((definition) => definition.span === span);
  }

  /** A definition as a simulator reads it, with its assertions. Undefined if it cannot have any. */
  simulated(definition: Definition): Definition | undefined {
    const path = this.paths.get(definition);
    return path === undefined ? undefined : this.simulatedIn(path).find(({ name }) => name === definition.name);
  }

  /** The words of a file and its includes that a simulator meets under the run's defines. */
  simulatedWords(file: SourceFile): Set<string> {
    const { tokens } = preprocess(file, { ...this.hostFor(file.path), readsSimulationCode: true });
    return new Set(tokens.map(({ text }) => text));
  }

  moduleNames(): string[] {
    return [...this.scans.keys()].flatMap((path) => this.modulesIn(path).map(({ name }) => name));
  }

  missingIncludes(definition: Definition): ParsedFile["missingIncludes"] {
    const path = this.paths.get(definition);
    return path === undefined ? [] : this.parse(path).missingIncludes;
  }

  private parseUnder(host: PreprocessorHost, path: string): ParsedFile {
    const file = this.read(path);
    if (!file) return { definitions: [], unit: [], problems: [], missingIncludes: [] };
    const parseVerilog = (text: SourceFile): ParsedFile => parseFile(text, host);
    return this.translations.get(path)?.parse(parseVerilog) ?? parseVerilog(file);
  }

  private isSelfContained(definition: Definition | undefined): boolean {
    const hasSource = ({ gate, module }: Instance): boolean =>
      !!gate || this.has("module", module) || this.has("interface", module);
    return definition !== undefined && !definition.problem && instancesIn(definition).every(hasSource);
  }

  /** By its base name, and under any conditional. */
  private includes(path: string, included: string): boolean {
    const name = posix.basename(included);
    const text = this.read(path)?.text ?? "";
    const written = text.includes(name) ? [...text.matchAll(/^[ \t]*`include\s*"([^"\n]+)"/gm)] : [];
    return written.some(([, target]) => posix.basename(target) === name);
  }

  private hostFor(path: string): PreprocessorHost {
    const { host, listedMacros } = this;
    if (!listedMacros) return host;
    return {
      ...host,
      // The preprocessor joins a name to its body again, so a whole definition can stand as the name.
      defines: Object.fromEntries(listedMacros.switchesBefore(path).map((definition) => [definition, ""])),
      findMacroFile: (name, from): SourceFile | undefined => {
        const definition = listedMacros.definitionBefore(path, name);
        if (definition === undefined) return host.findMacroFile(name, from);
        return new SourceFile(`\`${name}`, `\`define ${definition.replaceAll("\n", "\\\n")}\n`);
      },
    };
  }

  /** The listed files, and those that define what they may instantiate. */
  private listedDesign(): ReadonlySet<string> {
    if (!this.inListedDesign) {
      const paths = (this.inListedDesign = new Set(this.options.listedFiles));
      for (const path of paths)
        for (const name of this.scans.get(path)?.instantiated ?? [])
          for (const defining of this.files.bestRanked(this.pathsDefining(name))) paths.add(defining);
    }
    return this.inListedDesign;
  }

  /** Roughly, to spare most files a parse. */
  private wordsOutsideDefinitions(path: string): Set<string> {
    let words = this.outerWords.get(path);
    if (!words) {
      words = new Set();
      let isInside = false;
      for (const [word] of this.read(path)?.text.matchAll(/\/\/.*|\/\*[^]*?(?:\*\/|$)|[\w$]+/g) ?? []) {
        if (word === "module" || word === "interface" || word === "package") isInside = true;
        else if (word === "endmodule" || word === "endinterface" || word === "endpackage") isInside = false;
        else if (!isInside) words.add(word);
      }
      this.outerWords.set(path, words);
    }
    return words;
  }

  /** Only a header can stand for a file that is compiled first: a macro beside a module is likely private to it. */
  findMacroFile(name: string, from: SourceFile): SourceFile | undefined {
    const paths = this.files.bestRanked((this.index.get(`macro ${name}`) ?? []).filter((path) => path !== from.path));
    const headers = paths.filter((path) => this.modulesIn(path).length === 0);
    return this.files.unambiguous(headers.length ? headers : paths, from) ?? this.chooserAmong(headers, from);
  }

  /** The header that includes one or another of some versions, as the defines say. */
  private chooserAmong(versions: readonly string[], from: SourceFile): SourceFile | undefined {
    if (new Set(versions.map((path) => posix.basename(path))).size < 2) return undefined;
    const choosers = [...this.scans]
      .filter(([path, { definitions }]) => !definitions.length && versions.every((each) => this.includes(path, each)))
      .map(([path]) => path);
    return this.files.unambiguous(choosers, from);
  }
}

function declares(item: Item, name: string): boolean {
  if (item.kind === "subroutine") return item.name === name;
  if (item.kind !== "parameter" && item.kind !== "typedef") return false;
  const { type, declarator } = item;
  return (
    declarator.name === name ||
    (type !== "type" && type.kind === "enum" && type.members.some((member) => member.name === name))
  );
}
