// The items of a module, an interface, a package or a generate block (IEEE 1800-2017 clauses 23 to 27).
import type { Expr, GenerateBlock, Item } from "./ast.js";
import { ParseFailure, type Cursor } from "./cursor.js";
import { parseDeclaration, parseVariables } from "./declarations.js";
import { parseExpr, parseParenthesised, parsePostfix, parseTypical, skipDelay } from "./expressions.js";
import { parseInstances } from "./instances.js";
import { skipItem, skipPassedOver } from "./passed-over.js";
import { parseModports } from "./ports.js";
import { parseSubroutine } from "./subroutines.js";
import { parseAssignmentOrCall, parseCaseArms, parseStatement } from "./statements.js";
import { GATES, type Token } from "./tokens.js";
import { afterNamedType } from "./types.js";
import { atMacroType, parseMacroItem } from "./undefined-macros.js";

/** Appends the nodes of one item, which may be none or several. `closer` is what could have come instead. */
export function parseItem(cursor: Cursor, into: Item[], parametersAreLocal: boolean, closer?: string): void {
  if (!cursor.readsAssertions) return parseLegalItem(cursor, into, parametersAreLocal, closer);
  const { index, nesting } = cursor;
  try {
    parseLegalItem(cursor, into, parametersAreLocal, closer);
  } catch (failure) {
    if (!(failure instanceof ParseFailure)) throw failure;
    cursor.seek(index);
    cursor.nesting = nesting;
    if (!skipItem(cursor)) throw failure;
  }
}

function parseLegalItem(cursor: Cursor, into: Item[], parametersAreLocal: boolean, closer?: string): void {
  const { token: first, index: start } = cursor;
  switch (first.kind) {
    case "<name>":
      if (cursor.peek() === ":") parseLabelledItem(cursor, into);
      else if (!skipPassedOver(cursor, into)) parseNamedItem(cursor, into);
      return;
    case "assign":
    case "defparam":
      return parseAssignments(cursor, into);
    case "always":
    case "always_comb":
    case "always_ff":
    case "always_latch":
    case "initial": {
      cursor.next();
      const body = parseStatement(cursor);
      into.push({ kind: "process", span: cursor.spanFrom(first), keyword: first.kind, body });
      return;
    }
    case "generate":
      cursor.next();
      cursor.enter();
      while (!cursor.accept("endgenerate")) parseItem(cursor, into, parametersAreLocal, "endgenerate");
      return cursor.leave(undefined);
    case "begin":
      into.push(parseGenerateBlock(cursor));
      return;
    case "if":
      into.push(parseGenerateIf(cursor));
      return;
    case "for":
      into.push(parseGenerateFor(cursor));
      return;
    case "case": {
      cursor.next();
      const selector = parseParenthesised(cursor);
      const arms = parseCaseArms(cursor, parseGenerateBlock);
      into.push({ kind: "generateCase", span: cursor.spanFrom(first), selector, arms });
      return;
    }
    case "function":
    case "task": {
      const subroutine = parseSubroutine(cursor);
      if (subroutine) into.push(subroutine);
      return;
    }
    case "modport":
      return parseModports(cursor, into);
    case "<system>":
      into.push(first.text === "$unit" ? parseVariables(cursor) : parseElaborationTask(cursor));
      return;
    case "<macro>":
      into.push(atMacroType(cursor, true) ? parseVariables(cursor) : parseMacroItem(cursor));
      return;
    case "<protected>":
      into.push(cursor.unsupportedSince(start, cursor.next().text));
      return;
    case "let":
    case "alias":
    case "nettype":
      into.push(cursor.unsupportedThroughSemicolon(`the \`${first.kind}\` declaration`));
      return;
  }
  if (GATES.has(first.kind)) parseInstances(cursor, into);
  else if (skipPassedOver(cursor, into) || parseDeclaration(cursor, into, parametersAreLocal)) return;
  else if (closer && skipNestedDefinition(cursor, closer))
    into.push(cursor.unsupportedSince(start, `a nested ${first.kind}`));
  else cursor.expected(closer ? `an item or \`${closer}\`` : "an item");
}

function parseLabelledItem(cursor: Cursor, into: Item[]): void {
  if (cursor.peek(2) === "begin") into.push(parseGenerateBlock(cursor));
  else {
    cursor.seek(cursor.index + 2);
    if (!skipPassedOver(cursor, into)) cursor.expected("an assertion or `begin` after the label");
  }
}

/** `t x;` declares a variable, and `m x (…);` an instance. */
function parseNamedItem(cursor: Cursor, into: Item[]): void {
  const name = afterNamedType(cursor);
  if (name >= 0) {
    const following = cursor.kindAt(cursor.afterDimensions(name + 1));
    if (following !== "(" && following !== "<macro>") {
      into.push(parseVariables(cursor));
      return;
    }
  }
  parseInstances(cursor, into);
}

function parseAssignments(cursor: Cursor, into: Item[]): void {
  const keyword = cursor.next();
  if (cursor.at("(")) cursor.skipGroup();
  skipDelay(cursor);
  // An undefined macro before the target can only be a delay.
  if (cursor.at("<macro>") && cursor.peek() === "<name>") cursor.next();
  for (let first = keyword; ; first = cursor.token) {
    const target = parsePostfix(cursor);
    cursor.expect("=");
    const value = parseTypical(cursor);
    const more = cursor.at(",");
    if (!more) cursor.expect(";");
    const span = cursor.spanFrom(first);
    if (keyword.kind === "defparam") into.push({ kind: "defparam", span, target, value });
    else into.push({ kind: "assign", span, target, value, blocking: true });
    if (!more) return;
    cursor.next();
  }
}

function parseElaborationTask(cursor: Cursor): Item {
  const call = parsePostfix(cursor);
  if (call.kind !== "call") return cursor.expected("`(`");
  cursor.expect(";");
  return call;
}

function parseGenerateBlock(cursor: Cursor): GenerateBlock {
  const first = cursor.token;
  const items: Item[] = [];
  let label: string | undefined;
  cursor.enter();
  if (cursor.at("<name>") && cursor.peek() === ":" && cursor.peek(2) === "begin") {
    label = first.text;
    cursor.seek(cursor.index + 2);
  }
  const bare = !cursor.accept("begin");
  if (bare) parseItem(cursor, items, true);
  else {
    label = cursor.label() ?? label;
    while (!cursor.accept("end")) parseItem(cursor, items, true, "end");
    cursor.label();
  }
  return cursor.leave({ kind: "generate", span: cursor.spanFrom(first), label, bare, items });
}

function parseGenerateIf(cursor: Cursor): Item {
  const first = cursor.next();
  const condition = parseParenthesised(cursor);
  const then = parseGenerateBlock(cursor);
  const otherwise = cursor.accept("else") ? parseGenerateBlock(cursor) : undefined;
  return { kind: "generateIf", span: cursor.spanFrom(first), condition, then, otherwise };
}

function parseGenerateFor(cursor: Cursor): Item {
  const first = cursor.next();
  cursor.expect("(");
  cursor.accept("genvar");
  const genvar = cursor.name("a genvar");
  cursor.expect("=");
  const start = parseExpr(cursor);
  cursor.expect(";");
  const condition = parseExpr(cursor);
  cursor.expect(";");
  const next = parseGenvarStep(cursor, genvar);
  cursor.expect(")");
  const body = parseGenerateBlock(cursor);
  return { kind: "generateFor", span: cursor.spanFrom(first), genvar: genvar.text, start, condition, next, body };
}

function parseGenvarStep(cursor: Cursor, genvar: Token): Expr {
  const start = cursor.index;
  const step = parseAssignmentOrCall(cursor);
  if (step.kind === "unsupported") return step;
  if (step.kind === "assign" && step.target.kind === "name" && step.target.name === genvar.text) return step.value;
  cursor.seek(start);
  return cursor.expected(`an assignment to \`${genvar.text}\``);
}

/** False if the definition that starts here is not nested, because the enclosing one has only lost its closer. */
function skipNestedDefinition(cursor: Cursor, enclosingCloser: string): boolean {
  const opener = cursor.kind;
  if (opener !== "module" && opener !== "interface") return false;
  const closer = `end${opener}`;
  const { tokens } = cursor;
  let end = -1;
  for (let index = cursor.index, depth = 0; index < tokens.length; index++) {
    const { kind } = tokens[index];
    if (end >= 0 && depth === 0 && kind === enclosingCloser) {
      cursor.seek(end);
      cursor.label();
      return true;
    }
    if (kind === opener && ++depth > 1) return false;
    if (kind === closer && --depth === 0 && end < 0) end = index + 1;
    if (depth === 0 && opener === "interface" && kind === "module") return false;
  }
  return false;
}
