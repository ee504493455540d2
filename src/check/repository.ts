// The sources and contracts of one tree under one set of settings, parsed and elaborated as they are asked for.
import { RULES } from "../../rules/index.js";
import { ContractBook } from "../contract/contract-book.js";
import { useNaming } from "../contract/conventions.js";
import { once } from "../util/once.js";
import type { FileTree } from "../source/file-tree.js";
import { compileOrderOf } from "../verilog/compile-order.js";
import { Design } from "../verilog/elaborate/design.js";
import { Library } from "../verilog/library.js";
import type { Definition } from "../verilog/syntax/ast.js";
import { portsNamed } from "./black-box-uses.js";
import type { ModuleJob } from "./module-check.js";
import { Selection } from "./selection.js";
import type { Settings } from "./settings.js";
import { untimed, type Stopwatch } from "./stopwatch.js";
import { TlvFiles } from "./tlv-files.js";
import { VariantPlanner } from "./variants.js";

export class Repository {
  readonly selection: Selection;
  readonly book: ContractBook;
  readonly library: Library;
  readonly design: Design;
  readonly planner: VariantPlanner;
  readonly tlvFiles = new TlvFiles();

  constructor(
    readonly tree: FileTree,
    readonly settings: Settings,
    readonly timed: Stopwatch = untimed,
  ) {
    useNaming(settings.naming);
    const { sources, contracts } = (this.selection = new Selection(tree, settings));
    tree.prefetch(contracts);
    this.book = timed("contracts", () => new ContractBook(contracts.flatMap((path) => tree.read(path) ?? [])));
    const library = (this.library = timed("scan", () => new Library(tree, sources, settings, this.tlvFiles.translate)));
    const parse = library.parse.bind(library);
    library.parse = (path): ReturnType<typeof parse> => timed("parse", () => parse(path));
    for (const name of this.book.own.modules.keys())
      this.book.portsInUse.set(
        name,
        once(() => portsNamed(library, name)),
      );
    this.design = new Design(library, this.book.blackBox);
    this.planner = new VariantPlanner(library, this.design, this.book.own.modules);
  }

  /** A module's check as a run over the whole repository would do it. */
  jobOf(definition: Definition, variants = this.planner.variantsOf(definition)): ModuleJob {
    const { name, span } = definition;
    const rules = RULES.filter((rule) => this.selection.levelOf(rule.id, span.file.path) !== "off");
    const { effort, reproduces } = this.settings;
    const compileOrder = reproduces ? once(() => compileOrderOf(span.file, this.library)) : undefined;
    return { name, span, variants, book: this.book, rules, effort, compileOrder };
  }
}
