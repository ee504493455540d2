// Turns one expanded text into SystemVerilog, and maps what is parsed from that back to the user's lines.
import { VERDICTS, type Gap } from "../netlist/module.js";
import { SourceFile, textOf, type Span } from "../source/source-file.js";
import type { ParsedFile } from "../verilog/syntax/ast.js";
import type { Expansion } from "./expansion.js";
import type { Stretch } from "./model.js";
import { ModuleTranslation, UNKNOWNS } from "./module-translation.js";
import { Output } from "./output.js";
import { regionsOf, type Region } from "./regions.js";

export interface Naming {
  makerchipModule?: string;
  /** The name of the module that is made for TL-X outside any. */
  loose: { name: string; span: Span; gap?: Gap };
}

/** Each costs a parse of the file. */
const MOST_ILLEGAL_STATEMENTS = 16;

export class TranslatedText {
  verilog!: SourceFile;
  /** By name. */
  readonly modules = new Map<string, ModuleTranslation>();
  private out!: Output;
  private readonly illegal = new Map<number, Gap>();

  constructor(
    private readonly file: SourceFile,
    private readonly expansion: Expansion,
    private readonly naming: Naming,
  ) {
    this.write();
  }

  /** A statement that is no Verilog is left out, so that it costs only what it assigns. */
  parse(parseVerilog: (file: SourceFile) => ParsedFile): ParsedFile {
    let parsed = parseVerilog(this.verilog);
    while (this.illegal.size < MOST_ILLEGAL_STATEMENTS && this.dropIllegalStatement(parsed))
      parsed = parseVerilog(this.verilog);
    const names = parsed.definitions.map(({ span }) => span.file === this.verilog && this.placeOfName(span));
    this.mapSpans(parsed, new Set());
    for (const [at, definition] of parsed.definitions.entries()) {
      const { loose } = this.naming;
      const isLoose = definition.name === loose.name;
      definition.span = isLoose ? loose.span : names[at] || definition.span;
      const module = this.modules.get(definition.name);
      if (!module) continue;
      const gaps = module.gaps();
      definition.translated = {
        gaps: isLoose && loose.gap ? [...gaps, loose.gap] : gaps,
        unwatchedOutputs: module.unwatchedOutputs(),
      };
    }
    return parsed;
  }

  /** A module belongs to this file, even if its header comes from another's macro. */
  placeOfName(name: Stretch): Span {
    const { start, end } = this.out.sourceOf(name);
    const { span, calls } = this.expansion.originOf(start, end);
    return { ...([span, ...calls].find(({ file }) => file === this.file) ?? { file: this.file, start: 0, end: 0 }) };
  }

  private write(): void {
    const { expansion, naming } = this;
    const out = (this.out = new Output(expansion.text));
    const regions = regionsOf(expansion.text);
    const translated = regions.filter(({ kind, module }) => kind === "TLV" || (kind === "SV_plus" && module));
    const owners = new Map<Region["module"], ModuleTranslation>();
    for (const module of new Set(translated.map((region) => region.module))) {
      const own = translated.filter((region) => region.module === module);
      const surroundings = !module ? "body" : module.name === naming.makerchipModule ? "makerchip" : "ports";
      owners.set(module, new ModuleTranslation(expansion, own, surroundings, out, this.illegal));
    }
    const loose = owners.get(undefined);
    const hasLoose = loose && loose.statements.length + loose.flaws.length + loose.gaps().length > 0;
    if (hasLoose)
      this.writeLoose(
        loose,
        translated.filter(({ module }) => !module),
      );
    for (const region of regions) {
      if (region.kind === "SV" || (region.kind === "SV_plus" && !region.module)) this.copyVerilog(region);
      else if (region.module) owners.get(region.module)?.write(region);
      if (region.kind === "end" && region.module?.name === naming.makerchipModule) this.tieOffVerdicts(region);
    }
    for (const [module, translation] of owners)
      if (module ?? hasLoose) this.modules.set(module?.name ?? naming.loose.name, translation);
    out.write("\n", { start: expansion.text.length, end: expansion.text.length });
    this.verilog = new SourceFile(this.file.path, out.text);
  }

  private writeLoose(module: ModuleTranslation, regions: readonly Region[]): void {
    const at = { start: regions[0].start, end: regions[0].start };
    const inputs = module.borrowed.filter((name) => name !== "clk").map((name) => `, input [63:0] \\${name} `);
    this.out.write(`module \\${this.naming.loose.name} (input clk${inputs.join("")});\n`, at);
    for (const region of [...regions, { kind: "end" as const, ...at }]) module.write(region);
    this.out.write("endmodule\n", at);
  }

  /** A Makerchip design need give no verdict. */
  private tieOffVerdicts(ending: Region): void {
    const text = this.expansion.text.slice(ending.module?.start, ending.end);
    const mentions = (name: string): number => text.split(new RegExp(`(?<![\\w$])${name}\\b`)).length - 1;
    for (const name of text.includes(".*") ? [] : VERDICTS)
      if (mentions(name) === 1) this.out.write(`assign ${name} = 0;\n`, ending);
  }

  /** What did not expand becomes an undefined macro, which the parser knows how to pass over. */
  private copyVerilog({ start, end }: Stretch): void {
    const { text, unknowns } = this.expansion;
    let from = start;
    for (const mark of text.slice(start, end).matchAll(UNKNOWNS)) {
      const at = { start: start + mark.index, end: start + mark.index + mark[0].length };
      const name = /[A-Za-z_][\w+]*/.exec(textOf(unknowns[Number(mark[1])].span))?.[0].replaceAll("+", "_");
      this.out.copy({ start: from, end: at.start });
      this.out.write(`\`${name ?? "m4_unknown"} `, at);
      from = at.end;
    }
    this.out.copy({ start: from, end });
  }

  private dropIllegalStatement({ definitions }: ParsedFile): boolean {
    for (const { name, problem } of definitions) {
      if (problem?.span.file !== this.verilog) continue;
      const at = this.out.sourceOf(problem.span);
      const statement = this.modules
        .get(name)
        ?.statements.find(({ start, end }) => start <= at.start && at.start <= end);
      if (!statement || this.illegal.has(statement.start)) continue;
      const { span } = this.expansion.originOf(at.start, at.end);
      this.illegal.set(statement.start, { span, cause: problem.cause.replace(/\.$/, ""), remedy: problem.remedy });
      this.write();
      return true;
    }
    return false;
  }

  private mapSpans(syntax: unknown, seen: Set<object>): void {
    if (typeof syntax !== "object" || syntax === null || syntax instanceof SourceFile || seen.has(syntax)) return;
    seen.add(syntax);
    if ((syntax as Partial<Span>).file !== this.verilog) {
      for (const part of Object.values(syntax)) this.mapSpans(part, seen);
      return;
    }
    const { start, end } = this.out.sourceOf(syntax as Span);
    Object.assign(syntax, this.expansion.originOf(start, end).span);
  }
}
