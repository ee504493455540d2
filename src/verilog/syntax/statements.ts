// Procedural statements (IEEE 1800-2017 clauses 9, 10 and 12).
import { ASSERTION_KEYWORDS, parseAssertion } from "./assertions.js";
import type { Case, CaseArm, Expr, Statement, Trigger } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseDeclaration, parseVariables } from "./declarations.js";
import {
  parseAssignmentTail,
  parseExpr,
  parseName,
  parseParenthesised,
  parsePostfix,
  parsePrefixStep,
  parseValueSet,
  skipDelay,
} from "./expressions.js";
import { words, type Token } from "./tokens.js";
import { TYPE_KEYWORDS, atNamedType, parseDeclarator, parseTypeOrImplicit } from "./types.js";
import { atMacroType, parseMacroStatement } from "./undefined-macros.js";

const CASE_KEYWORDS = words("case casez casex randcase");
const STATEMENT_STARTS = words("<name> <system> <macro> { ' ++ -- void");

/** Declarations and statements, through the keyword `closer`. */
export function parseStatementsUntil(cursor: Cursor, closer: string): Statement[] {
  const body: Statement[] = [];
  while (!cursor.accept(closer)) {
    if (atNamedType(cursor) || atMacroType(cursor, false)) body.push(parseVariables(cursor));
    else if (cursor.kind === "<name>" || !parseDeclaration(cursor, body, true)) {
      body.push(parseStatement(cursor, `a statement or \`${closer}\``));
    }
  }
  return body;
}

export function parseStatement(cursor: Cursor, expectation = "a statement"): Statement {
  cursor.enter();
  if (cursor.kind !== "<name>" || cursor.peek() !== ":") return cursor.leave(parseUnlabelled(cursor, expectation));
  const label = cursor.next();
  cursor.next();
  const statement = parseUnlabelled(cursor, "a statement");
  if (statement.kind === "assert") return cursor.leave(statement);
  const body = statement.kind === "block" && statement.label === undefined ? statement.body : [statement];
  return cursor.leave({ kind: "block", span: cursor.spanFrom(label), label: label.text, body });
}

function parseUnlabelled(cursor: Cursor, expectation: string): Statement {
  const { token: first, index: start } = cursor;
  switch (first.kind) {
    case "<name>":
      return parseSimpleStatement(cursor);
    case "begin": {
      cursor.next();
      const label = cursor.label();
      const body = parseStatementsUntil(cursor, "end");
      cursor.label();
      return { kind: "block", span: cursor.spanFrom(first), label, body };
    }
    case "unique":
    case "unique0":
    case "priority":
      cursor.next();
      if (cursor.at("if")) return parseIf(cursor);
      return CASE_KEYWORDS.has(cursor.kind) ? parseCase(cursor) : cursor.expected("`if` or `case`");
    case "if":
      return parseIf(cursor);
    case "case":
    case "casez":
    case "casex":
      return parseCase(cursor);
    case ";":
      cursor.next();
      return nothing(cursor, first);
    case "@": {
      const triggers = parseEventControl(cursor);
      const body = parseStatement(cursor);
      return { kind: "event", span: cursor.spanFrom(first), triggers, body };
    }
    case "for":
      return parseFor(cursor);
    case "foreach":
      return parseForeach(cursor);
    case "while":
    case "forever":
    case "do":
      return parseWhile(cursor);
    case "repeat": {
      cursor.next();
      const count = parseParenthesised(cursor);
      const body = parseStatement(cursor);
      return { kind: "repeat", span: cursor.spanFrom(first), count, body };
    }
    case "#":
    case "wait": {
      if (cursor.peek() === "fork") return cursor.unsupportedThroughSemicolon("`wait fork`");
      if (cursor.accept("wait")) cursor.skipGroup();
      else {
        if (cursor.peek() === "#") cursor.next();
        skipDelay(cursor);
      }
      const body = parseStatement(cursor);
      return { kind: "delay", span: cursor.spanFrom(first), body };
    }
    case "return": {
      cursor.next();
      const value = cursor.at(";") ? undefined : parseExpr(cursor);
      cursor.expect(";");
      return { kind: "return", span: cursor.spanFrom(first), value };
    }
    case "break":
    case "continue":
      cursor.next();
      cursor.expect(";");
      return { kind: first.kind, span: cursor.spanFrom(first) };
    case "disable": {
      if (cursor.peek() !== "<name>" || cursor.peek(2) !== ";") {
        return cursor.unsupportedThroughSemicolon("a `disable` of another process");
      }
      const label = cursor.tokens[start + 1].text;
      cursor.seek(start + 3);
      return { kind: "disable", span: cursor.spanFrom(first), label };
    }
    case "fork":
      cursor.skipBlock(["join", "join_any", "join_none"], opensFork);
      return cursor.unsupportedSince(start, "a `fork` block");
    case "randcase":
      cursor.skipBlock(["endcase"], ({ kind }) => CASE_KEYWORDS.has(kind));
      return cursor.unsupportedSince(start, "a `randcase`");
    case "randsequence":
      cursor.skipBlock(["endsequence"]);
      return cursor.unsupportedSince(start, "a `randsequence`");
    case "force":
    case "release":
    case "assign":
    case "deassign":
    case "wait_order":
    case "let":
      return cursor.unsupportedThroughSemicolon(`a procedural \`${first.kind}\``);
    case "->":
      return cursor.unsupportedThroughSemicolon("an event trigger");
    case "<protected>":
      return cursor.unsupportedSince(start, cursor.next().text);
    case "<macro>":
      return parseMacroStatement(cursor);
    default:
      if (ASSERTION_KEYWORDS.has(first.kind)) return parseAssertion(cursor);
      return STATEMENT_STARTS.has(first.kind) ? parseSimpleStatement(cursor) : cursor.expected(expectation);
  }
}

function nothing(cursor: Cursor, first: Token): Statement {
  return { kind: "block", span: cursor.spanFrom(first), body: [] };
}

function opensFork(cursor: Cursor): boolean {
  return cursor.at("fork") && cursor.peek(-1) !== "wait" && cursor.peek(-1) !== "disable";
}

function parseSimpleStatement(cursor: Cursor): Statement {
  const first = cursor.token;
  const statement = parseAssignmentOrCall(cursor);
  cursor.expect(";");
  statement.span = cursor.spanFrom(first);
  return statement;
}

/** Without its semicolon, as in a loop's header. */
export function parseAssignmentOrCall(cursor: Cursor): Statement {
  const { token: first, index: start } = cursor;
  if (cursor.at("++") || cursor.at("--")) return parsePrefixStep(cursor);
  let target = parsePostfix(cursor);
  if (cursor.at("=") || cursor.at("<=")) {
    const blocking = cursor.next().kind === "=";
    if (cursor.at("#") && cursor.peek() === "#") cursor.next();
    skipDelay(cursor);
    const waits = cursor.at("@") || cursor.at("repeat");
    if (cursor.accept("repeat")) cursor.skipGroup();
    if (waits) parseEventControl(cursor);
    const value = parseExpr(cursor);
    if (waits) return cursor.unsupportedSince(start, "an event control inside an assignment");
    return { kind: "assign", span: cursor.spanFrom(first), target, value, blocking };
  }
  const assignment = parseAssignmentTail(cursor, first, target);
  if (assignment) return assignment;
  if (first.kind === "void" && target.kind === "cast") target = target.operand;
  if (target.kind === "call" || target.kind === "unsupported") return target;
  if (target.kind !== "name" && target.kind !== "member") return cursor.expected("`=` or `<=`");
  if (!cursor.at(";") && first.kind !== "void") return cursor.expected("`=`, `<=` or `;`");
  return { kind: "call", span: target.span, callee: target, args: [] };
}

/** A loop, so that a long `else if` chain does not count as nesting. */
function parseIf(cursor: Cursor): Statement {
  const arms: { first: Token; condition: Expr; then: Statement }[] = [];
  let last: Statement | undefined;
  for (;;) {
    arms.push({ first: cursor.next(), condition: parseParenthesised(cursor), then: parseStatement(cursor) });
    cursor.lengthenChain(arms.length);
    if (!cursor.accept("else")) break;
    if (cursor.at("if")) continue;
    last = parseStatement(cursor);
    break;
  }
  for (const { first, condition, then } of arms.reverse()) {
    last = { kind: "if", span: cursor.spanFrom(first), condition, then, otherwise: last };
  }
  return last!;
}

function parseCase(cursor: Cursor): Statement {
  const start = cursor.index;
  const first = cursor.next();
  const selector = parseParenthesised(cursor);
  if (cursor.atWord("matches") && cursor.peek() !== ":" && cursor.peek() !== ",") {
    cursor.skipBlock(["endcase"], ({ kind }) => CASE_KEYWORDS.has(kind));
    return cursor.unsupportedSince(start, "a pattern-matching `case`");
  }
  const style = (cursor.accept("inside") ? "inside" : first.kind) as Case["style"];
  const arms = parseCaseArms(cursor, parseStatement);
  return { kind: "case", span: cursor.spanFrom(first), style, selector, arms };
}

/** Through `endcase`. */
export function parseCaseArms<Body>(cursor: Cursor, parseBody: (cursor: Cursor) => Body): CaseArm<Body>[] {
  const arms: CaseArm<Body>[] = [];
  while (!cursor.accept("endcase")) {
    const first = cursor.token;
    let labels: Expr[] = [];
    if (cursor.accept("default")) cursor.accept(":");
    else {
      if (cursor.kind.startsWith("end")) cursor.expected("`endcase`");
      labels = parseValueSet(cursor);
      cursor.expect(":");
    }
    const body = parseBody(cursor);
    arms.push({ labels, body, span: cursor.spanFrom(first) });
  }
  return arms;
}

function parseFor(cursor: Cursor): Statement {
  const first = cursor.next();
  cursor.expect("(");
  const init = cursor.at(";") ? [] : parseForInit(cursor);
  cursor.expect(";");
  const condition = cursor.at(";") ? undefined : parseExpr(cursor);
  cursor.expect(";");
  const step: Statement[] = [];
  while (!cursor.at(")") && (step.length === 0 || cursor.accept(","))) step.push(parseAssignmentOrCall(cursor));
  cursor.expect(")");
  const body = parseStatement(cursor);
  return { kind: "loop", span: cursor.spanFrom(first), init, condition, step, body, testLast: false };
}

function parseForInit(cursor: Cursor): Statement[] {
  const init: Statement[] = [];
  do {
    const first = cursor.token;
    const previous = init.at(-1);
    if (cursor.accept("var") || cursor.accept("automatic") || TYPE_KEYWORDS.has(cursor.kind) || atNamedType(cursor)) {
      const type = parseTypeOrImplicit(cursor);
      const declarators = [parseDeclarator(cursor)];
      init.push({ kind: "variables", span: cursor.spanFrom(first), type, declarators });
    } else if (previous?.kind === "variables") previous.declarators.push(parseDeclarator(cursor));
    else init.push(parseAssignmentOrCall(cursor));
  } while (cursor.accept(","));
  return init;
}

function parseWhile(cursor: Cursor): Statement {
  const first = cursor.next();
  const testLast = first.kind === "do";
  let condition = first.kind === "while" ? parseParenthesised(cursor) : undefined;
  const body = parseStatement(cursor);
  if (testLast) {
    cursor.expect("while");
    condition = parseParenthesised(cursor);
    cursor.expect(";");
  }
  return { kind: "loop", span: cursor.spanFrom(first), init: [], condition, step: [], body, testLast };
}

function parseForeach(cursor: Cursor): Statement {
  const first = cursor.next();
  cursor.expect("(");
  const arrayFirst = cursor.token;
  let array = cursor.at("<name>") ? parseName(cursor) : cursor.expected("an array's name");
  // Only the last brackets hold the loop's variables.
  while (!cursor.at("[") || cursor.kindAt(cursor.afterGroup(cursor.index)) !== ")") {
    if (cursor.accept(".")) {
      const name = cursor.name().text;
      array = { kind: "member", span: cursor.spanFrom(arrayFirst), base: array, name };
    } else {
      cursor.expect("[");
      const index = parseExpr(cursor);
      cursor.expect("]");
      array = { kind: "index", span: cursor.spanFrom(arrayFirst), base: array, index };
    }
  }
  cursor.next();
  const indices: (string | undefined)[] = [];
  do indices.push(cursor.at("<name>") ? cursor.next().text : undefined);
  while (cursor.accept(","));
  cursor.expect("]");
  cursor.expect(")");
  const body = parseStatement(cursor);
  return { kind: "foreach", span: cursor.spanFrom(first), array, indices, body };
}

export function parseEventControl(cursor: Cursor): Trigger[] {
  cursor.expect("@");
  if (cursor.accept("*")) return [];
  if (cursor.at("<macro>")) return [{ signal: cursor.takeMacro() }];
  if (cursor.at("<name>")) {
    const first = cursor.token;
    let signal = parseName(cursor);
    while (cursor.accept(".")) {
      const name = cursor.name().text;
      signal = { kind: "member", span: cursor.spanFrom(first), base: signal, name };
    }
    return [{ signal }];
  }
  const triggers: Trigger[] = [];
  cursor.expect("(");
  if (!cursor.accept("*")) parseTriggers(cursor, triggers);
  cursor.expect(")");
  return triggers;
}

function parseTriggers(cursor: Cursor, into: Trigger[]): void {
  do {
    if (cursor.at("(") && groupHoldsTriggers(cursor)) {
      cursor.next();
      cursor.enter();
      cursor.leave(parseTriggers(cursor, into));
      cursor.expect(")");
      continue;
    }
    const { kind } = cursor;
    const edge = kind === "posedge" || kind === "negedge" || kind === "edge" ? kind : undefined;
    if (edge) cursor.next();
    const signal = parseExpr(cursor);
    into.push({ edge, signal, guard: cursor.accept("iff") ? parseExpr(cursor) : undefined });
  } while (cursor.accept("or") || cursor.accept(",") || cursor.at("<macro>"));
}

function groupHoldsTriggers(cursor: Cursor): boolean {
  const group = cursor.tokens.slice(cursor.index, cursor.afterGroup(cursor.index));
  return group.some(({ kind }) => kind.endsWith("edge") || kind === "or" || kind === "iff");
}
