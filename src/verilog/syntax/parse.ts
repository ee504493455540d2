// Parses a file one definition at a time, so that an error costs only the definition that holds it.
import type { SourceFile } from "../../source/source-file.js";
import type { Definition, Expr, Item, ParsedFile, SyntaxProblem } from "./ast.js";
import { Cursor, ParseFailure } from "./cursor.js";
import { parseImports, parseParameters } from "./declarations.js";
import { excludedBranches } from "./excluded-branches.js";
import { parseExpr } from "./expressions.js";
import { parseItem } from "./items.js";
import { MAX_TOKENS } from "./limits.js";
import { parsePortList } from "./ports.js";
import { preprocess, type PreprocessorHost } from "./preprocessor.js";
import { refusedFile, refusalOf } from "./refusal.js";
import { KEYWORDS, SYSTEMVERILOG_KEYWORDS, spanOf, words } from "./tokens.js";

const UNIT_ITEMS = words("variables parameter import typedef subroutine unsupported");
const CLOSERS = words("endmodule endinterface endpackage");
const NO_HOST: PreprocessorHost = { defines: {}, findInclude: () => undefined, findMacroFile: () => undefined };

export function parseFile(file: SourceFile, host: PreprocessorHost): ParsedFile {
  const refusal = refusalOf(file);
  if (refusal) return refusedFile(file, refusal);
  const { tokens, missingIncludes, branches, asksForVerilog, isTooLong } = preprocess(file, host);
  if (isTooLong)
    return refusedFile(file, {
      cause: `has more than ${MAX_TOKENS} tokens, with its includes and macros`,
      remedy: "split it, or list it under `exclude` in the config.",
    });
  const mayBeVerilog = asksForVerilog || !/\.sv[hi]?$/i.test(file.path);
  const parsed: ParsedFile = { definitions: [], unit: [], problems: [], missingIncludes };
  const cursor = new Cursor(tokens);
  cursor.readsAssertions = host.readsSimulationCode ?? false;
  const excludedBetween = excludedBranches(file, host, branches);
  while (!cursor.at("<end>")) {
    const [start, count] = [cursor.index, parsed.definitions.length];
    if (startsDefinition(cursor, start)) parseDefinition(cursor, parsed, mayBeVerilog);
    else parseUnitItem(cursor, parsed);
    const definition = parsed.definitions.at(count);
    if (definition) definition.excluded = excludedBetween(start, cursor.index);
  }
  return parsed;
}

/** The whole text as one expression, or as a data type in a `type` node. */
export function parseExpression(file: SourceFile): Expr | SyntaxProblem {
  const { tokens } = preprocess(file, NO_HOST);
  tokens[tokens.length - 1].text = "the end of the text";
  const cursor = new Cursor(tokens);
  const parseAll = (): Expr => {
    const expr = parseExpr(cursor);
    return cursor.at("<end>") ? expr : cursor.expected("an operator or the end of the text");
  };
  const result = attempt(cursor, parseAll);
  if (!(result instanceof ParseFailure)) return result;
  // A signal of an old module may be called `do` or `final`.
  const retried = attemptAsVerilog(cursor, 0, tokens.length, parseAll);
  return retried instanceof ParseFailure ? result.problem : retried;
}

function attempt<Result>(cursor: Cursor, parse: () => Result): Result | ParseFailure {
  cursor.nesting = 0;
  try {
    return parse();
  } catch (failure) {
    if (failure instanceof ParseFailure) return failure;
    throw failure;
  }
}

/** Parses from `start` again, with SystemVerilog's keywords before `end` read as names. */
function attemptAsVerilog<Result>(
  cursor: Cursor,
  start: number,
  end: number,
  parse: () => Result,
): Result | ParseFailure {
  const demoted = cursor.tokens.slice(start, end).filter(({ kind }) => SYSTEMVERILOG_KEYWORDS.has(kind));
  for (const token of demoted) token.kind = "<name>";
  cursor.verilogOnly = true;
  cursor.seek(start);
  const result = attempt(cursor, parse);
  cursor.verilogOnly = false;
  for (const token of demoted) token.kind = KEYWORDS.get(token.text)!;
  return result;
}

function startsDefinition(cursor: Cursor, index: number): boolean {
  const kind = cursor.kindAt(index);
  if (kind !== "module" && kind !== "macromodule" && kind !== "package" && kind !== "interface") return false;
  const before = index > 0 ? cursor.kindAt(index - 1) : ";";
  if (kind === "module" || kind === "macromodule") return before !== "extern";
  const named = ["<name>", "<macro>", "automatic", "static"].includes(cursor.kindAt(index + 1));
  return named && !["virtual", "extern", "(", ","].includes(before);
}

/** Where to go on after an error: past the next closer, or at the next definition if that comes first. */
function recoveryPoint(cursor: Cursor, start: number): number {
  for (let index = start; ; index++) {
    const kind = cursor.kindAt(index);
    if (kind === "<end>" || (index > start && startsDefinition(cursor, index))) return index;
    if (CLOSERS.has(kind))
      return index + (cursor.kindAt(index + 1) === ":" && cursor.kindAt(index + 2) === "<name>" ? 3 : 1);
  }
}

function parseUnitItem(cursor: Cursor, parsed: ParsedFile): void {
  const start = cursor.index;
  const items: Item[] = [];
  const failure = attempt(cursor, () => {
    parseItem(cursor, items, true);
    if (items.every(({ kind }) => UNIT_ITEMS.has(kind))) return;
    cursor.seek(start);
    cursor.expected("a module, an interface, a package or a declaration");
  });
  if (!failure) {
    for (const item of items) parsed.unit.push(item);
    return;
  }
  parsed.problems.push(failure.problem);
  cursor.seek(cursor.kindAt(start) === "<problem>" ? start + 1 : recoveryPoint(cursor, start));
}

function parseDefinition(cursor: Cursor, parsed: ParsedFile, mayBeVerilog: boolean): void {
  const start = cursor.index;
  const keyword = cursor.kind;
  const kind = keyword === "interface" || keyword === "package" ? keyword : "module";
  const nameIndex = start + (cursor.peek() === "automatic" || cursor.peek() === "static" ? 2 : 1);
  const name = cursor.tokens[nameIndex];
  const parse = (): Pick<Definition, "ports" | "items"> => {
    cursor.seek(nameIndex);
    cursor.name(`the ${kind}'s name`);
    return parseHeaderAndBody(cursor, kind);
  };

  let result = attempt(cursor, parse);
  if (result instanceof ParseFailure && mayBeVerilog && kind === "module") {
    const retried = attemptAsVerilog(cursor, start, recoveryPoint(cursor, start), parse);
    // The reading that got further is the one that the author meant.
    if (!(retried instanceof ParseFailure) || retried.index > result.index) result = retried;
  }
  const header = { kind, name: name.text, span: spanOf(name), unit: parsed.unit } as const;
  if (!(result instanceof ParseFailure)) {
    parsed.definitions.push({ ...header, ...result });
    return;
  }
  const { problem } = result;
  if (name.kind === "<name>" || SYSTEMVERILOG_KEYWORDS.has(name.kind)) {
    parsed.definitions.push({ ...header, ports: [], items: [], problem });
  } else parsed.problems.push(problem);
  cursor.seek(recoveryPoint(cursor, start));
}

function parseHeaderAndBody(cursor: Cursor, kind: Definition["kind"]): Pick<Definition, "ports" | "items"> {
  const items: Item[] = [];
  while (cursor.at("import")) parseImports(cursor, items);
  const hasParameterList = cursor.accept("#");
  if (hasParameterList) {
    cursor.expect("(");
    if (!cursor.at(")")) parseParameters(cursor, items, false);
    if (!cursor.accept(")")) cursor.expected("`,` or `)`");
  }
  const ports = cursor.at("(") ? parsePortList(cursor, items) : [];
  cursor.expect(";");
  const closer = `end${kind}`;
  while (!cursor.accept(closer)) {
    // Encryption often takes the closer with it.
    if (cursor.peek(-1) === "<protected>" && (cursor.at("<end>") || cursor.at("module"))) return { ports, items };
    parseItem(cursor, items, hasParameterList || kind === "package", closer);
  }
  cursor.label();
  return { ports, items };
}
