import type { Span } from "../../source/source-file.js";
import type { NumberLiteral, SyntaxProblem, Unsupported } from "./ast.js";
import { spanOf, words, type Token } from "./tokens.js";

const MAX_NESTING = 400;
/** A chain is read by a loop, but elaborated by recursion. */
const MAX_CHAIN = 32_768;
/** No construct that is skipped reaches past one of these. */
const BARRIERS = words("<end> <problem> endmodule endpackage");

/** Abandons the definition being parsed. */
export class ParseFailure extends Error {
  constructor(
    readonly problem: SyntaxProblem,
    /** Of the token at which parsing stopped. */
    readonly index: number,
    readonly dueToMacro = false,
  ) {
    super(problem.cause);
  }
}

/** A position in the tokens, with the steps that all parts of the grammar share. */
export class Cursor {
  index = 0;
  token: Token;
  /** `token.kind`. */
  kind: string;
  /** Constructs that are open around the position. */
  nesting = 0;
  /** SystemVerilog's keywords are names, and no name is a type. */
  verilogOnly = false;
  /** The text is read for its assertions: they leave nodes, and an item that does not parse is passed over. */
  readsAssertions = false;
  /** By spelling: a file repeats a few numbers many times, and a bigint is slow to make. */
  readonly numbers = new Map<string, NumberLiteral>();
  private lastMacro: { token: Token; endIndex: number } | undefined;

  constructor(readonly tokens: Token[]) {
    this.token = tokens[0];
    this.kind = this.token.kind;
  }

  seek(index: number): void {
    this.index = Math.min(index, this.tokens.length - 1);
    this.token = this.tokens[this.index];
    this.kind = this.token.kind;
  }

  next(): Token {
    const { token } = this;
    this.seek(this.index + 1);
    return token;
  }

  at(kind: string): boolean {
    return this.kind === kind;
  }

  /** A word that is a keyword only in this place. */
  atWord(word: string): boolean {
    return this.kind === "<name>" && this.token.text === word;
  }

  kindAt(index: number): string {
    return index < this.tokens.length ? this.tokens[index].kind : "<end>";
  }

  peek(distance = 1): string {
    return this.kindAt(this.index + distance);
  }

  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.seek(this.index + 1);
    return true;
  }

  expect(kind: string): Token {
    return this.kind === kind ? this.next() : this.expected(`\`${kind}\``);
  }

  name(what = "a name"): Token {
    return this.kind === "<name>" ? this.next() : this.expected(what);
  }

  /** The optional `: name` after `begin`, `end` and their like. */
  label(): string | undefined {
    return this.accept(":") ? this.name("a label").text : undefined;
  }

  /** From `first` to the last token taken, or `first` alone if they lie in different files. */
  spanFrom(first: Span): Span {
    const last = this.tokens[this.index > 0 ? this.index - 1 : 0];
    const end = last.file === first.file && last.end > first.end ? last.end : first.end;
    return { file: first.file, start: first.start, end };
  }

  enter(): void {
    if (++this.nesting <= MAX_NESTING) return;
    this.fail(`the code nests more than ${MAX_NESTING} levels deep`, "split it, with names for the inner parts");
  }

  lengthenChain(length: number): void {
    if (length > MAX_CHAIN) this.fail(`more than ${MAX_CHAIN} operators or branches stand in a row`, "split them up");
  }

  leave<Result>(result: Result): Result {
    this.nesting--;
    return result;
  }

  fail(cause: string, remedy: string, at: Span = this.token): never {
    throw new ParseFailure({ span: spanOf(at), cause, remedy }, this.index);
  }

  expected(what: string): never {
    const { token, index, lastMacro } = this;
    if (token.kind === "<problem>") this.fail(token.text, token.remedy ?? "");
    const macro = token.kind === "<macro>" ? token : lastMacro?.endIndex === index ? lastMacro.token : undefined;
    if (macro) {
      const cause = `${macro.text} stands where the code cannot be read without it`;
      throw new ParseFailure({ span: spanOf(macro), cause, remedy: macro.remedy ?? "" }, index, true);
    }
    // A forgotten semicolon belongs to the line that lacks it.
    const at = what === "`;`" && index > 0 ? this.tokens[index - 1] : token;
    this.fail(`expected ${what}, found ${describe(token)}`, "correct the syntax here", at);
  }

  /** The index after the bracket that closes the one at `index`, or of the barrier that comes first. */
  afterGroup(index: number): number {
    return this.measureGroup(index).end;
  }

  private measureGroup(index: number): { end: number; closed: boolean } {
    let depth = 0;
    do {
      const kind = this.kindAt(index);
      if (kind === "(" || kind === "[" || kind === "{") depth++;
      else if (kind === ")" || kind === "]" || kind === "}") depth--;
      else if (BARRIERS.has(kind)) return { end: index, closed: false };
      index++;
    } while (depth > 0);
    return { end: index, closed: true };
  }

  afterDimensions(index: number): number {
    while (this.kindAt(index) === "[") index = this.afterGroup(index);
    return index;
  }

  skipGroup(open = "("): void {
    if (!this.at(open)) this.expect(open);
    const { end, closed } = this.measureGroup(this.index);
    if (!closed && this.kindAt(end) !== "<problem>") this.fail(`this \`${open}\` is never closed`, "close it");
    this.seek(end);
    if (!closed) this.expected("a closing bracket");
  }

  skipThroughSemicolon(): void {
    while (!this.accept(";")) {
      if (BARRIERS.has(this.kind)) this.expected("`;`");
      this.seek(this.afterGroup(this.index));
    }
  }

  /** Skips from the opening keyword here through its closer and end label. */
  skipBlock(closers: string[], opensAgain?: (cursor: Cursor) => boolean): void {
    this.next();
    for (let depth = 1; depth > 0; this.next()) {
      if (closers.includes(this.kind)) depth--;
      else if (BARRIERS.has(this.kind)) this.expected(`\`${closers[0]}\``);
      else if (opensAgain?.(this)) depth++;
    }
    this.label();
  }

  /** Takes a macro call that was not expanded, with its arguments. */
  takeMacro(): Unsupported {
    const start = this.index;
    const token = this.next();
    if (this.at("(")) this.skipGroup();
    this.lastMacro = { token, endIndex: this.index };
    return this.unsupportedSince(start, token.text);
  }

  /** A node for the tokens taken since the index `start`. */
  unsupportedSince(start: number, what: string): Unsupported {
    const names = new Set<string>();
    for (let index = start; index < this.index; index++) {
      if (this.tokens[index].kind === "<name>") names.add(this.tokens[index].text);
    }
    return { kind: "unsupported", span: this.spanFrom(this.tokens[start]), what, names: [...names] };
  }

  unsupportedThroughSemicolon(what: string, start = this.index): Unsupported {
    this.seek(start);
    this.skipThroughSemicolon();
    return this.unsupportedSince(start, what);
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "<string>") return "a string";
  return kind === "<end>" || kind === "<invalid>" || kind === "<protected>" ? text : `\`${text}\``;
}
