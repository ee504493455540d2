// TL-Verilog for the library: each file as SystemVerilog, and its flaws.
import { posix } from "node:path";
import type { Gap } from "../netlist/module.js";
import type { SourceFile, Span } from "../source/source-file.js";
import type { Translation } from "../verilog/translation.js";
import type { ParsedFile } from "../verilog/syntax/ast.js";
import { scanFile, type FileScan } from "../verilog/syntax/scan.js";
import { emptyExpansion, type ExpandedFile, type MacroHost } from "./expansion.js";
import type { Flaw } from "./flaws.js";
import { expandFile } from "./macros/expand.js";
import type { ModuleTranslation } from "./module-translation.js";
import { TranslatedText } from "./translate.js";

export class TlvFile implements Translation {
  private readonly span: Span;
  /** What stands for a module where the file has none. */
  private readonly stem: string;
  private design: TranslatedText;
  private uncalled: ExpandedFile["uncalled"] = [];
  private bodies: TranslatedText[] = [];
  private failure?: Gap;

  /** `asGap` words a fault of ours, which then costs only this file. */
  constructor(
    private readonly file: SourceFile,
    host: MacroHost,
    private readonly asGap: (error: unknown, span: Span) => Gap,
  ) {
    const span = (this.span = { file, start: 0, end: 0 });
    this.stem = posix.basename(file.path).replace(/\s/g, "_");
    const gap = {
      cause: "its TL-Verilog stands in no module",
      remedy: "put a module's header in an `\\SV` region before it.",
      span,
    };
    const loose = { name: this.stem, span, gap };
    this.design = new TranslatedText(file, emptyExpansion(span), { loose });
    try {
      const { design, makerchipModule, failure, uncalled } = expandFile(file, host);
      [this.failure, this.uncalled] = [failure, uncalled];
      if (!failure) this.design = new TranslatedText(file, design, { makerchipModule, loose });
    } catch (error) {
      this.failure = asGap(error, span);
    }
  }

  get verilog(): SourceFile {
    return this.design.verilog;
  }

  scan(): FileScan {
    const scan = scanFile(this.verilog);
    const definitions = scan.definitions.map((definition) => {
      const { offset, name } = definition;
      return { ...definition, offset: this.design.placeOfName({ start: offset, end: offset + name.length }).start };
    });
    // Each file stands alone, so its macros are no other's.
    return { ...scan, definitions, macros: [] };
  }

  /** A macro that the file never calls counts as a module of its own, named like `fifo()`. */
  parse(parseVerilog: (file: SourceFile) => ParsedFile): ParsedFile {
    try {
      if (!this.failure) {
        const parsed = this.design.parse(parseVerilog);
        this.bodies = this.uncalled.map(
          ({ name, span, body }) => new TranslatedText(this.file, body, { loose: { name: `${name}()`, span } }),
        );
        const bodies = this.bodies.flatMap((body) => body.parse(parseVerilog).definitions);
        return { ...parsed, definitions: [...parsed.definitions, ...bodies] };
      }
    } catch (error) {
      this.failure = this.asGap(error, this.span);
    }
    const problem = { remedy: "", ...this.failure };
    const definition = {
      kind: "module" as const,
      name: this.stem,
      span: this.span,
      ports: [],
      items: [],
      unit: [],
      problem,
    };
    return { definitions: [definition], unit: [], problems: [], missingIncludes: [] };
  }

  /** Complete once the file is parsed. */
  get modules(): ModuleTranslation[] {
    return [this.design, ...this.bodies].flatMap(({ modules }) => [...modules.values()]);
  }

  /** Known once the file is parsed. */
  flawsOf(module: string): Flaw[] {
    return [this.design, ...this.bodies].flatMap(({ modules }) => modules.get(module)?.flaws ?? []);
  }
}
