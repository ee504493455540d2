// Compiler directives (IEEE 1800-2017 clause 22). It never throws: what goes wrong becomes a token, so that the
// parser can charge it to the definition in which it stands.
import type { SourceFile, Span } from "../../source/source-file.js";
import type { ParsedFile } from "./ast.js";
import { escapedNameEnd, lineEnd, matchEnd, triviaEnd, wordEnd } from "./characters.js";
import { BranchLog, Conditionals, type Branch } from "./conditionals.js";
import { Lexer, type Input } from "./lexer.js";
import { LimitReached, Limits } from "./limits.js";
import { readMacroCondition } from "./macro-conditions.js";
import {
  bindArguments,
  expandedLength,
  parseDefinition,
  readArguments,
  readDefinitionText,
  substitute,
  type Macro,
} from "./macros.js";
import { spanOf, words, type Token } from "./tokens.js";

export interface PreprocessorHost {
  defines: Record<string, string>;
  /** Keeps what stands in `translate_off` regions, and has the parser keep assertions. */
  readsSimulationCode?: boolean;
  /** Of the file's own conditionals, one after the other. */
  takesEveryBranch?: boolean;
  findInclude(name: string, from: SourceFile): SourceFile | undefined;
  /** A file that defines `macro` and is compiled first instead of being included. Asked when an undefined macro is used. */
  findMacroFile(macro: string, from: SourceFile): SourceFile | undefined;
}

export interface Preprocessed {
  /** The last is `<end>`. */
  tokens: Token[];
  missingIncludes: ParsedFile["missingIncludes"];
  /** Those of the file itself. One in a `translate_off` region counts as taken, as it can hold no hardware. */
  branches: Branch[];
  /** A `begin_keywords names an IEEE 1364 version. */
  asksForVerilog: boolean;
  /** There were too many tokens, and none is kept. */
  isTooLong: boolean;
}

export function preprocess(file: SourceFile, host: PreprocessorHost): Preprocessed {
  return new Preprocessor(file, host, predefinedMacros(host), new Set([file.path]), 0).run();
}

/** An input, with what is needed to undo it when it reaches a limit. */
interface Frame extends Input {
  origin: Span;
  tokensBefore: number;
  conditionalsBefore: number;
}

const WITHOUT_OPERANDS = words(`celldefine endcelldefine resetall nounconnected_drive end_keywords protect endprotect
  delay_mode_distributed delay_mode_path delay_mode_unit delay_mode_zero accelerate noaccelerate autoexpand_vectornets
  expand_vectornets noexpand_vectornets remove_gatenames noremove_gatenames remove_netnames noremove_netnames
  suppress_faults nosuppress_faults enable_portfaults disable_portfaults`);
const WORD_OPERAND = /[ \t]*[\w.]*/y;
const REST_OF_LINE = /.*/y;
/** Matched exactly where possible, because code may follow on the same line. */
const IGNORED_OPERANDS = new Map([
  ["timescale", /[ \t]*\d+\s*[munpf]?s\s*\/\s*\d+\s*[munpf]?s|.*/y],
  ["default_nettype", /[ \t]*`?\w*/y],
  ["unconnected_drive", WORD_OPERAND],
  ["default_decay_time", WORD_OPERAND],
  ["default_trireg_strength", WORD_OPERAND],
  ["line", REST_OF_LINE],
  ["uselib", REST_OF_LINE],
]);
const KEYWORDS_VERSION = /\s*"[^"\n]*"/y;
const BEGIN_PROTECTED = /[ \t]+protect\s+(?:begin_protected|data_block|key_block)/y;
const END_PROTECTED = /(?:end_protected|`endprotected)\w*/g;
const INCLUDE_NAME = /"[^"\n]*"|<[^>\n]*>/y;
const MAX_MACRO_FILE_DEPTH = 16;

class Preprocessor {
  private readonly lexer = new Lexer();
  private readonly conditionals = new Conditionals();
  private readonly log = new BranchLog();
  private readonly limits = new Limits();
  private readonly frames: Frame[] = [];
  private readonly missingIncludes: ParsedFile["missingIncludes"] = [];
  private readonly soughtMacros = new Set<string>();
  private translateOff: Span | undefined;
  private asksForVerilog = false;

  constructor(
    private readonly file: SourceFile,
    private readonly host: PreprocessorHost,
    private macros: Map<string, Macro>,
    private readonly pathsReadForMacros: Set<string>,
    /** Above 0, the file is read only for its macros. */
    private readonly macroFileDepth: number,
  ) {}

  run(): Preprocessed {
    const { file, frames, lexer } = this;
    this.push(file.text, file, { file, start: 0, end: 0 }, undefined);
    let ending = "the end of the file";
    let isTooLong = false;
    for (let frame = frames.at(-1); frame && !isTooLong; frame = frames.at(-1)) {
      const stop = this.emitting ? lexer.read(frame) : lexer.skip(frame);
      if (stop === "backtick") this.directiveWithinLimits(frame);
      else if (stop === "full") isTooLong = true;
      else if (stop === "end") {
        if (frames.length === 1 && this.translateOff) {
          ending += ` (the translate_off on line ${file.position(this.translateOff.start).line} is never closed)`;
        }
        this.pop(frame);
      } else if (stop === "protected") this.skipProtected(frame, frame.at);
      else if (!this.conditionals.active) continue;
      else if (stop === "translateOn") this.translateOff = undefined;
      else if (!this.host.readsSimulationCode) this.translateOff ??= spanFrom(frame, frame.at);
    }
    if (isTooLong) lexer.tokens.length = 0;
    const end = file.text.trimEnd().length;
    this.emit("<end>", ending, { file, start: end, end });
    return {
      tokens: lexer.tokens,
      missingIncludes: this.missingIncludes,
      branches: this.log.branches,
      asksForVerilog: this.asksForVerilog,
      isTooLong,
    };
  }

  private get emitting(): boolean {
    return this.conditionals.active && !this.translateOff && this.macroFileDepth === 0;
  }

  private push(text: string, file: SourceFile, origin: Span, call: Span | undefined): void {
    const tokensBefore = this.lexer.tokens.length;
    this.frames.push({ text, at: 0, file, call, origin, tokensBefore, conditionalsBefore: this.conditionals.depth });
  }

  private pop(frame: Frame): void {
    this.frames.pop();
    if (frame.call) return;
    this.lexer.touching = false;
    if (this.translateOff?.file === frame.file) this.translateOff = undefined;
    const unclosed = this.conditionals.closeTo(frame.conditionalsBefore);
    if (unclosed) this.emit("<problem>", "this conditional directive is never closed", unclosed, "add its `endif");
  }

  private emit(kind: string, text: string, span: Span, remedy?: string): void {
    this.lexer.tokens.push({ kind, text, file: span.file, start: span.start, end: span.end, remedy });
    this.lexer.touching = false;
  }

  private directiveWithinLimits(frame: Frame): void {
    const start = frame.at;
    try {
      this.directive(frame, start);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const culprit = this.frames.findIndex((open, index) => index > 0 && (error.by === "include" || open.call));
      const [undone] = culprit < 0 ? [] : this.frames.splice(culprit);
      if (undone) {
        this.lexer.tokens.length = undone.tokensBefore;
        this.conditionals.closeTo(undone.conditionalsBefore);
      }
      this.emit("<problem>", error.message, undone?.origin ?? spanFrom(frame, start), error.remedy);
    }
  }

  private directive(frame: Frame, start: number): void {
    const next = frame.text[start + 1];
    if (next === "`" || next === '"') {
      frame.at += 2;
      if (next === '"' && this.emitting) this.emit("<string>", this.readQuoted(frame), spanFrom(frame, start));
      return;
    }
    const name = readName(frame, start + 1);
    if (this.conditional(name, frame, start)) return;
    if (name === "define") this.define(frame, start);
    else if (name.startsWith("protected") && /^protected\d*$/.test(name)) this.skipProtected(frame, start);
    else if (name === "pragma") {
      if (matchEnd(BEGIN_PROTECTED, frame.text, frame.at) > frame.at) this.skipProtected(frame, start);
      else frame.at = lineEnd(frame.text, frame.at);
    } else if (!this.conditionals.active) return;
    else if (name === "include") this.include(frame, start);
    else if (name === "undef") this.macros.delete(readName(frame, triviaEnd(frame.text, frame.at)));
    else if (name === "undefineall") this.macros = predefinedMacros(this.host);
    else if (name === "begin_keywords") {
      frame.at = matchEnd(KEYWORDS_VERSION, frame.text, frame.at);
      this.asksForVerilog ||= frame.text.slice(start, frame.at).includes("1364");
    } else if (!WITHOUT_OPERANDS.has(name)) {
      const operands = IGNORED_OPERANDS.get(name);
      if (operands) frame.at = matchEnd(operands, frame.text, frame.at);
      else this.call(name, frame, start);
    }
  }

  /** False if `name` is not a conditional directive. */
  private conditional(name: string, frame: Frame, start: number): boolean {
    const { conditionals } = this;
    const operandIsDefined = (): boolean => this.holds(frame, start);
    let matched = true;
    if (name === "ifdef") conditionals.begin(operandIsDefined(), spanFrom(frame, start));
    else if (name === "ifndef") conditionals.begin(!operandIsDefined(), spanFrom(frame, start));
    else if (name === "elsif") matched = conditionals.branch(operandIsDefined());
    else if (name === "else") matched = conditionals.branch(true);
    else if (name === "endif") matched = conditionals.end();
    else return false;
    if (!matched) this.emit("<problem>", `this \`${name} has no \`ifdef`, spanFrom(frame, start), "remove it");
    else if (this.frames.length === 1 && this.macroFileDepth === 0) {
      if (this.host.takesEveryBranch) conditionals.force();
      const isTaken = conditionals.active || this.translateOff !== undefined;
      this.log.note(name, spanFrom(frame, start), isTaken, this.lexer.tokens.length);
    }
    this.lexer.touching = false;
    return true;
  }

  /** Reads the operand of a conditional. */
  private holds(frame: Frame, start: number): boolean {
    const at = triviaEnd(frame.text, frame.at);
    if (frame.text[at] !== "(") return this.macros.has(readName(frame, at));
    const condition = readMacroCondition(frame.text, at, (name) => this.macros.has(name));
    if (condition) frame.at = condition.end;
    else {
      const remedy = "join the names of macros with !, &&, ||, -> and <->, in brackets";
      this.emit("<problem>", "this condition is malformed", spanFrom(frame, start), remedy);
    }
    return condition?.holds ?? false;
  }

  private define(frame: Frame, start: number): void {
    const { definition, end } = readDefinitionText(frame.text, frame.at);
    frame.at = end;
    if (!this.conditionals.active) return;
    const parsed = parseDefinition(definition);
    if (parsed) this.macros.set(parsed.name, parsed.macro);
    else {
      const remedy = "write `define NAME text, or `define NAME(a, b) text";
      this.emit("<problem>", "this macro definition is malformed", spanFrom(frame, start), remedy);
    }
  }

  private include(frame: Frame, start: number): void {
    const { text } = frame;
    const nameStart = triviaEnd(text, frame.at);
    let name: string;
    if (text.startsWith('`"', nameStart)) {
      frame.at = nameStart + 2;
      name = this.readQuoted(frame);
    } else if (text[nameStart] === "`") {
      frame.at = nameStart;
      if (!frame.call) this.limits.beginOutermostCall(text.slice(nameStart + 1, wordEnd(text, nameStart + 1)));
      name = this.expandCallAsText(frame, 1).replace(/^["<]|[">]$/g, "");
    } else {
      frame.at = matchEnd(INCLUDE_NAME, text, nameStart);
      name = text.slice(nameStart + 1, Math.max(frame.at - 1, nameStart + 1));
    }
    const span = spanFrom(frame, start);
    if (name === "") return this.emit("<problem>", "this `include names no file", span, 'write `include "file"');
    const included = this.host.findInclude(name, frame.file);
    if (included?.refusal) {
      const { cause, remedy } = included.refusal;
      if (this.emitting) this.emit("<problem>", `the include "${name}" ${cause}`, span, remedy);
    } else if (included) {
      this.limits.chargeInclude(name, this.frames.filter((open) => !open.call).length, this.lexer.tokens.length);
      this.lexer.touching = false;
      this.push(included.text, included, span, undefined);
    } else if (!this.translateOff) this.missingIncludes.push({ name, span });
  }

  private call(name: string, frame: Frame, start: number): void {
    // In text that is passed over, a call matters only for the macros that it defines.
    if (!this.emitting && !this.macros.get(name)?.body.includes("`define")) return;
    if (name === "") return this.emit("<invalid>", "a stray backtick", spanFrom(frame, start));
    const macro = this.lookUp(name, frame, start);
    if (!macro) {
      const remedy = `define it with -D ${name}=…, or add the folder of the file that defines it to includeDirs`;
      return this.emit("<macro>", `the undefined macro \`${name}\``, spanFrom(frame, start), remedy);
    }
    let actuals: string[] = [];
    let holder = frame;
    if (macro.formals) {
      holder = this.frameWithNextText();
      const list = argumentsAhead(holder);
      const bound = list && bindArguments(macro, list.values);
      if (!bound) {
        if (!this.emitting) return;
        const remedy = `call it as ${name}(${macro.formals.map((formal) => formal.name).join(", ")})`;
        return this.emit("<macro>", `the macro \`${name}\` with the wrong arguments`, spanFrom(frame, start), remedy);
      }
      actuals = bound;
      holder.at = list.end;
    }
    const call = spanFrom(frame, start);
    if (!holder.call) call.end = holder.at;
    const depth = this.frames.reduce((count, open) => count + (open.call ? 1 : 0), 1);
    if (depth === 1) this.limits.beginOutermostCall(name);
    this.push(this.expand(macro, actuals, depth), frame.file, call, call);
  }

  /** A macro that ends in another's name leaves the arguments to the text after its own call. */
  private frameWithNextText(): Frame {
    return this.frames.findLast((open) => !open.call || triviaEnd(open.text, open.at) < open.text.length)!;
  }

  private expand(macro: Macro, actuals: string[], depth: number): string {
    this.limits.chargeExpansion(expandedLength(macro, actuals), depth);
    return substitute(macro, actuals, this.macros);
  }

  private lookUp(name: string, input: Input, start: number): Macro | undefined {
    const { file } = input;
    if (name === "__FILE__") return { formals: undefined, body: JSON.stringify(file.path) };
    if (name === "__LINE__") return { formals: undefined, body: `${file.position(input.call?.start ?? start).line}` };
    if (!this.macros.has(name) && !this.soughtMacros.has(name)) {
      this.soughtMacros.add(name);
      const found = this.host.findMacroFile(name, file);
      if (found && found.path !== file.path) this.readMacrosOf(found);
    }
    return this.macros.get(name);
  }

  private readMacrosOf(file: SourceFile): void {
    const { host, macros, pathsReadForMacros, macroFileDepth } = this;
    if (pathsReadForMacros.has(file.path) || macroFileDepth >= MAX_MACRO_FILE_DEPTH) return;
    pathsReadForMacros.add(file.path);
    const reader = new Preprocessor(file, host, new Map(macros), pathsReadForMacros, macroFileDepth + 1);
    reader.run();
    for (const [name, macro] of reader.macros) if (!macros.has(name)) macros.set(name, macro);
  }

  /** The contents of a `"…`" whose opening mark has been read, with macros expanded. */
  private readQuoted(input: Input): string {
    const { text, at } = input;
    let close = text.indexOf('`"', at);
    while (close >= 0 && text.startsWith("`\\", close - 2)) close = text.indexOf('`"', close + 2);
    input.at = close < 0 ? text.length : close + 2;
    if (!input.call) this.limits.beginOutermostCall('"');
    return this.expandText(text.slice(at, close < 0 ? undefined : close), input.file, spanFrom(input, at), 1);
  }

  private expandText(text: string, file: SourceFile, call: Span, depth: number): string {
    const input: Input = { text, at: 0, file, call };
    let result = "";
    for (let tick = text.indexOf("`"); tick >= 0; tick = text.indexOf("`", input.at)) {
      result += text.slice(input.at, tick);
      input.at = tick;
      if (text.startsWith('`\\`"', tick)) {
        result += '\\"';
        input.at += 4;
      } else if (text[tick + 1] === '"' || text[tick + 1] === "`") {
        result += text[tick + 1] === '"' ? '"' : "";
        input.at += 2;
      } else result += this.expandCallAsText(input, depth);
    }
    return result + text.slice(input.at);
  }

  /** A call that cannot be expanded stays as it was written. */
  private expandCallAsText(input: Input, depth: number): string {
    const start = input.at;
    const name = readName(input, start + 1);
    const macro = name === "" ? undefined : this.lookUp(name, input, start);
    const list = macro?.formals ? argumentsAhead(input) : { values: [], end: input.at };
    const actuals = macro && list && bindArguments(macro, list.values);
    if (!actuals) return "`" + name;
    input.at = list.end;
    return this.expandText(this.expand(macro, actuals, depth), input.file, spanFrom(input, start), depth + 1);
  }

  private skipProtected(frame: Frame, start: number): void {
    const span = spanFrom(frame, start);
    END_PROTECTED.lastIndex = frame.at;
    frame.at = END_PROTECTED.test(frame.text) ? END_PROTECTED.lastIndex : frame.text.length;
    if (this.emitting) this.emit("<protected>", "an encrypted region", span);
  }
}

function predefinedMacros(host: PreprocessorHost): Map<string, Macro> {
  const macros = new Map<string, Macro>();
  for (const [name, body] of Object.entries(host.defines)) {
    const parsed = parseDefinition(`${name} ${body}`);
    if (parsed) macros.set(parsed.name, parsed.macro);
  }
  return macros;
}

function readName(input: Input, start: number): string {
  const { text } = input;
  input.at = text[start] === "\\" ? escapedNameEnd(text, start) : wordEnd(text, start);
  return text.slice(start, input.at);
}

function argumentsAhead({ text, at }: Input): ReturnType<typeof readArguments> {
  const open = triviaEnd(text, at);
  return text[open] === "(" ? readArguments(text, open) : undefined;
}

/** From `start` to where reading has got. */
function spanFrom(input: Input, start: number): Span {
  return input.call ? spanOf(input.call) : { file: input.file, start, end: input.at };
}
