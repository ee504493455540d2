// Finds the macro calls in a text, and expands each in source order.
import type { SourceFile, Span } from "../../source/source-file.js";
import { lineEnd } from "../../verilog/syntax/characters.js";
import { type MacroHost, type Origin, UNKNOWN_MARK } from "../expansion.js";
import { BlockCalls } from "./block-calls.js";
import { Budget } from "./budget.js";
import { BUILTINS, TAKES_NAME } from "./builtins.js";
import { Call } from "./call.js";
import { Definitions, keyOf, PREFIX, type TextMacro } from "./definitions.js";
import { Includes } from "./includes.js";
import { shippedLibrary } from "./library.js";
import { ArgumentOutput, Output } from "./output.js";
import type { Region } from "./regions.js";
import { runStatements } from "./statements.js";
import { substituteNumbered } from "./substitution.js";
import { blockCommentEnd, LINE_COMMENT, quoteEnd, type RawArgument, readArguments } from "./syntax.js";
import { concatenate, LimitReached, Text } from "./text.js";
import { Unknowns } from "./unknowns.js";

const TOKENS = String.raw`\['|${LINE_COMMENT}|\/\*|"[^"\n]*\/[/*][^"\n]*"|\x60READONLY_MEM(?=\()|\bm[45]\+(?:\w+|${UNKNOWN_MARK}\d+${UNKNOWN_MARK}|(?=[(\s]))|\bm5_\\|(?:\\(?=m5_)|\b)[mM][45]_\w+`;
const PREFIXED_TOKEN = new RegExp(TOKENS, "g");
const ANY_TOKEN = new RegExp(String.raw`${TOKENS}|\b[A-Za-z_]\w*`, "g");
const DECLARATION = /\b(?:input|output|inout|wire|logic|reg|parameter|localparam)\b(?:[ \t]*\[[^\]\n]*\])*([\w \t,]*)/g;

/** The file as a whole asks for more than the limits allow. */
export class FileRefused extends Error {
  constructor(readonly span: Span) {
    super("its macros do not come to an end");
  }
}

export class Processor {
  definitions = new Definitions();
  readonly library = shippedLibrary();
  readonly unknowns = new Unknowns();
  readonly budget = new Budget();
  readonly blockCalls = new BlockCalls(this);
  readonly includes: Includes;
  readonly makerchipModules: string[] = [];
  /** For `else`: whether the last conditional took an arm, or the mark that says why that is unknown. */
  lastCondition: boolean | Text = true;
  /** The names declared in the innermost function or `{…}` block. */
  private scope: string[] | undefined;
  private verilogNames: Set<string> | undefined;

  constructor(
    private readonly file: SourceFile,
    host: MacroHost,
  ) {
    this.includes = new Includes(file, host);
  }

  /** A library's own `\TLV` region is only its demonstration, and is passed over. */
  readRegions(regions: Region[], output: Output, isLibrary: boolean): void {
    for (const region of regions) {
      if (region.kind === "macro") this.definitions.blocks.set(region.macro.name, region.macro);
      else if (region.kind === "m5") runStatements(this, region.text, new Output());
      else if (region.kind === "m4") this.scan(region.text, new Output());
      else if (!isLibrary) this.scan(region.text, output);
      else
        this.scan(
          region.text.replace(/^\\TLV\b.*(?:\n(?:[ \t!/].*)?$)*/gm, () => ""),
          output,
        );
    }
  }

  scan(text: Text, output: Output): void {
    const source = text.value;
    this.budget.read(source.length);
    let done = 0;
    for (let at = 0; ;) {
      const tokens = this.definitions.hasBareNames ? ANY_TOKEN : PREFIXED_TOKEN;
      tokens.lastIndex = at;
      const match = tokens.exec(source);
      if (!match) break;
      const { 0: token, index } = match;
      at = index + token.length;
      if (token[0] === '"') continue;
      if (token === "//" || token === "/*" || token === "['") {
        const find = token === "//" ? lineEnd : token === "/*" ? blockCommentEnd : quoteEnd;
        const end = find(source, index);
        // The search for an end that is not there has read all the rest.
        if (end < 0) this.spend(source.length - index, text.originOf(index, at));
        if (end < 0) continue;
        output.addPlain(text, done, index);
        if (token === "['") output.builder.add(text, index + 2, end - 2);
        else output.builder.add(text, index, end);
        done = at = end;
      } else if (token === "m5_\\") {
        output.addPlain(text, done, at - 1);
        done = at;
      } else if (this.isCall(token, source[index - 1])) {
        output.addPlain(text, done, index);
        done = at = this.call(text, index, token, output);
      }
    }
    output.addPlain(text, done, source.length);
  }

  /** Expands a macro that is not a `\TLV` one. */
  invoke(call: Call, key: string): void {
    const macro = this.textMacro(key);
    const builtin = BUILTINS.get(key);
    // A variable may share its name with a macro of the other prefix.
    if (builtin && (!macro || (macro.kind === "variable" && call.list.length > 0))) return builtin(call);
    if (!macro) return this.giveUp(call);
    const body = placed(macro.body, call.origin);
    if (macro.kind === "variable") call.write(body);
    else if (macro.kind === "macro") call.expand(substituteNumbered(body, call.list, call.origin));
    else this.inScope(() => this.invokeFunction(call, macro.parameters ?? [], body));
  }

  /** Runs an outermost call. If it reaches a limit, an unknown takes the place of all that it made. */
  guarded(word: string, origin: Origin, output: Output, run: () => void): void {
    const undo = output.builder.checkpoint();
    this.budget.startOutermostCall();
    try {
      this.budget.enter();
      run();
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      undo();
      this.definitions.isIncomplete = true;
      const call = new Call(this, word, [], origin, output);
      call.write(call.mark(`the macro \`${word}\` ${error.message}`, "give its recursion or loop an end"));
    } finally {
      this.budget.depth = 0;
    }
    this.spend(0, origin);
  }

  giveUp(call: Call): void {
    const { unread } = this.includes;
    const remedy =
      unread.length > 0
        ? `if it comes from ${unread.join(" or ")}, add that file to the repository`
        : "define it in this file, or in one that it includes";
    if (call.list.length > 0 || call.word.includes("+")) this.definitions.isIncomplete = true;
    call.giveUp(call.mark(`the macro \`${call.word}\` is not known`, remedy));
  }

  variable(key: string, call: Call): Text {
    const macro = this.textMacro(key);
    if (macro) return placed(macro.body, call.origin);
    return /\W/.test(key.trim()) ? call.markFor(key) : call.mark(`the variable \`${key.trim()}\` is not known`);
  }

  declare(key: string, macro: TextMacro): void {
    this.definitions.push(key, macro);
    this.scope?.push(key);
  }

  inScope(run: () => void): void {
    const outer = this.scope;
    const scope: string[] = (this.scope = []);
    try {
      run();
    } finally {
      for (const key of scope) this.definitions.pop(key);
      this.scope = outer;
    }
  }

  /** An argument's value, or the text of the `\TLV` block that it names. */
  spelledOut(value: string): string {
    return this.blockCalls.blockNamed(value)?.body.value ?? value;
  }

  private spend(characters: number, origin: Origin): void {
    this.budget.read(characters);
    if (this.budget.isFileSpent) throw new FileRefused(origin.span);
  }

  private textMacro(key: string): TextMacro | undefined {
    const defined = this.definitions.get(key);
    const writtenIn = defined?.body.runs[0]?.origin.span.file;
    if (defined && !(writtenIn && defined.kind !== "variable" && this.includes.describedCopies.has(writtenIn)))
      return defined;
    return this.library.textMacros.get(key) ?? defined;
  }

  private isCall(token: string, before: string | undefined): boolean {
    if (token === "`READONLY_MEM") return !/^[ \t]*`define\s+READONLY_MEM\b/m.test(this.file.text);
    if (token[2] === "+" || token[0] === "\\") return true;
    const key = keyOf(token);
    if (this.textMacro(key) || BUILTINS.has(key)) return true;
    if (!PREFIX.test(token) || before === ".") return false;
    // M4 leaves alone what is not defined, and `m4_valid` is a fine name for a signal.
    this.verilogNames ??= new Set([...this.file.text.matchAll(DECLARATION)].flatMap((match) => match[1].split(/\W+/)));
    return before === "$" ? this.definitions.isIncomplete : !this.verilogNames.has(token);
  }

  /** Expands the call whose name starts at `start`, and returns its end. */
  private call(text: Text, start: number, token: string, output: Output): number {
    const source = text.value;
    const word = token.replace(/^\\/, "");
    const isBlock = word[2] === "+" || word[0] === "`";
    const name = word[0] === "`" ? word.slice(1) : isBlock ? word.slice(3) : keyOf(word);
    const open = start + token.length;
    const isVariable = !isBlock && this.definitions.get(name)?.kind === "variable" && !BUILTINS.has(name);
    const hasList = source[open] === "(" && (!isVariable || source[open + 1] === ")");
    const found = hasList ? readArguments(text, open) : { list: [], end: open };
    const end = found?.end ?? lineEnd(source, open);
    const origin = text.originOf(start, end);
    if (!found) {
      this.spend(source.length - start, origin);
      const call = new Call(this, word, [text.slice(open, end)], origin, output);
      call.write(call.mark(`the arguments of \`${word}\` are never closed`, "add the missing `)` or `']`"));
      return end;
    }
    if (isBlock && output instanceof ArgumentOutput) {
      // Its indentation is known only once the enclosing macro has put it in place.
      output.builder.add(text, start, end);
      return end;
    }
    if (name === "dnl") return Math.min(lineEnd(source, end) + 1, source.length);
    const run = (): void => {
      const raw = isBlock && found.list.length === 1 && found.list[0].text.value === "" ? [] : found.list;
      const list = raw.flatMap((argument, index) =>
        this.expandArgument(argument, index === 0 && !isBlock && TAKES_NAME.has(name), origin),
      );
      const call = new Call(this, word, list, origin, output);
      if (isBlock) this.blockCalls.run(call, this.textName(name, call));
      else this.invoke(call, name);
    };
    if (this.budget.depth === 0) this.guarded(word, origin, output, run);
    else {
      this.budget.enter();
      run();
      this.budget.depth--;
    }
    return isBlock ? end + /^[ \t]*;?[ \t]*/.exec(source.slice(end, end + 100))![0].length : end;
  }

  /** The name after `m5+` may itself be a variable. */
  private textName(name: string, call: Call): string {
    return PREFIX.test(name) ? this.variable(keyOf(name), call).value.trim() : name;
  }

  private expandArgument({ kind, text, isEager }: RawArgument, isName: boolean, origin: Origin): Text[] {
    if (kind === "tlv") return [Text.computed(this.blockCalls.nameBlock(text, origin.span), origin)];
    const written = kind === "text" ? text : concatenate(origin, [`m5_run_${kind}(['`, text, "'])"]);
    if (kind !== "text" && !isEager) return [written];
    if (isName && /^\w+$/.test(text.value) && !(text.value.startsWith("m5_") && this.textMacro(keyOf(text.value))))
      return [text];
    const output = new ArgumentOutput();
    this.scan(written, output);
    return output.arguments;
  }

  private invokeFunction(call: Call, parameters: string[], body: Text): void {
    const numbered: Text[] = [];
    let index = 0;
    for (const parameter of parameters) {
      const [, flags, name] = /^([^A-Za-z_.]*)(.*)/.exec(parameter)!;
      if (name === "...") numbered.push(...call.list.slice(index));
      else if (!flags.includes("^") && parameter !== "") {
        if (flags.includes("[")) numbered.push(call.text(index));
        this.declare(name, { kind: "variable", body: call.text(index++) });
      }
    }
    call.expand(substituteNumbered(body, numbered, call.origin));
  }
}

/** Logic is blamed where it is written; a mere value, and shipped text, where it is used. */
function placed(body: Text, use: Origin): Text {
  if (body.value === "") return body;
  if (body.runs[0].origin.isShipped)
    return Text.computed(body.value, { ...use, isShipped: /[\n;]/.test(body.value) || use.isShipped });
  if (!/[\n;]|\$[A-Za-z]/.test(body.value)) return Text.computed(body.value, use);
  return body.withOrigins((written) => ({ ...written, calls: use.calls }));
}
