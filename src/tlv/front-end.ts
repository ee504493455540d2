// TL-Verilog for the library: each file as SystemVerilog, and its flaws.
import { posix } from "node:path";
import type { SourceFile } from "../source/source-file.js";
import type { Translation } from "../verilog/translation.js";
import type { ParsedFile } from "../verilog/syntax/ast.js";
import { scanFile, type FileScan } from "../verilog/syntax/scan.js";
import type { ExpandedFile, MacroHost } from "./expansion.js";
import type { Flaw } from "./flaws.js";
import { expandFile } from "./macros/expand.js";
import { TranslatedText } from "./translate.js";

export class TlvFile implements Translation {
  private readonly expanded: ExpandedFile;
  private readonly design: TranslatedText;
  private bodies: TranslatedText[] = [];
  /** What stands for a module where the file has none. */
  private readonly stem: string;

  constructor(
    private readonly file: SourceFile,
    host: MacroHost,
  ) {
    this.expanded = expandFile(file, host);
    this.stem = posix.basename(file.path).replace(/\s/g, "_");
    const { design, makerchipModule, failure } = this.expanded;
    const span = { file, start: 0, end: 0 };
    const gap = { cause: "its TL-Verilog stands in no module", remedy: "put a module's header in an `\\SV` region before it.", span };
    this.design = new TranslatedText(file, failure ? { ...design, text: "" } : design, { makerchipModule, loose: { name: this.stem, span, gap } });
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
    const { failure, uncalled } = this.expanded;
    const parsed = this.design.parse(parseVerilog);
    if (failure) {
      const definition = { kind: "module" as const, name: this.stem, span: failure.span, ports: [], items: [], unit: [], problem: failure };
      return { ...parsed, definitions: [definition] };
    }
    this.bodies = uncalled.map(({ name, span, body }) => new TranslatedText(this.file, body, { loose: { name: `${name}()`, span } }));
    return { ...parsed, definitions: [...parsed.definitions, ...this.bodies.flatMap((body) => body.parse(parseVerilog).definitions)] };
  }

  /** Known once the file is parsed. */
  flawsOf(module: string): Flaw[] {
    return [this.design, ...this.bodies].flatMap(({ modules }) => modules.get(module)?.flaws ?? []);
  }
}
