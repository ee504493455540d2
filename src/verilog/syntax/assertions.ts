// Assertions and the simplest properties (IEEE 1800-2017 clause 16). Any other property is passed over.
import type { Assertion, Expr, Item, Property, Statement } from "./ast.js";
import { ParseFailure, type Cursor } from "./cursor.js";
import { parseExpr, parseName, parseParenthesised } from "./expressions.js";
import { parseNumber } from "./literals.js";
import { spelling } from "./spelling.js";
import { parseEventControl, parseStatement } from "./statements.js";
import { words } from "./tokens.js";

export const ASSERTION_KEYWORDS = words("assert assume cover restrict expect");
/** A group that holds one of these is no expression. */
const PROPERTY_OPERATORS = words("|-> |=> # not @ disable");

/** Synthesis keeps only an immediate `assert`, which may check parameters. The actions never leave a node. */
export function parseAssertion(cursor: Cursor): Statement {
  const first = cursor.next();
  const keyword = first.kind;
  const isConcurrent = cursor.accept("property") || cursor.accept("sequence");
  if (!cursor.accept("final") && cursor.accept("#")) cursor.expect("<integer>");
  const start = cursor.index;
  let condition: Expr | undefined;
  if (keyword === "assert" && !isConcurrent && !cursor.readsAssertions) condition = parseParenthesised(cursor);
  else cursor.skipGroup();
  const isRead = cursor.readsAssertions && (keyword === "assert" || keyword === "assume");
  const property = isRead ? reread(cursor, start + 1, cursor.index - 1, parseProperty) : undefined;
  // After a bare `;`, an `else` belongs to an enclosing `if`.
  if (!cursor.accept(";")) {
    if (!cursor.at("else")) parseStatement(cursor, "`;`");
    if (keyword !== "cover" && cursor.accept("else")) parseStatement(cursor);
  }
  const span = cursor.spanFrom(first);
  if (property) return { kind: "assertion", span, keyword: keyword as Assertion["keyword"], isConcurrent, property };
  return condition ? { kind: "assert", span, condition } : { kind: "block", span, body: [] };
}

/** `property name; … endproperty`. One with arguments or variables leaves no node. */
export function parsePropertyDeclaration(cursor: Cursor, into: Item[]): void {
  const { token: first, index: start } = cursor;
  cursor.skipBlock(["endproperty"]);
  if (!cursor.readsAssertions) return;
  const closer = cursor.index - (cursor.peek(-1) === "endproperty" ? 1 : 3);
  const header = start + (cursor.kindAt(start + 2) === "(" && cursor.kindAt(start + 3) === ")" ? 4 : 2);
  const end = closer - (cursor.kindAt(closer - 1) === ";" ? 1 : 0);
  const property = cursor.kindAt(header) === ";" ? reread(cursor, header + 1, end, parseProperty) : undefined;
  if (property)
    into.push({ kind: "property", span: cursor.spanFrom(first), name: cursor.tokens[start + 1].text, property });
}

/** After `default`. */
export function parseDefaultDisable(cursor: Cursor, into: Item[]): void {
  const { token: first, index: start } = cursor;
  cursor.skipThroughSemicolon();
  if (!cursor.readsAssertions) return;
  const condition =
    reread(cursor, start + 2, cursor.index - 1, parseExpr) ?? cursor.unsupportedSince(start, "this `disable iff`");
  into.push({ kind: "defaultDisable", span: cursor.spanFrom(first), condition });
}

/** After `default`. */
export function parseDefaultClocking(cursor: Cursor, into: Item[]): void {
  const { token: first, index: start } = cursor;
  if (cursor.peek(2) === ";") cursor.skipThroughSemicolon();
  else cursor.skipBlock(["endclocking"]);
  const event = start + (cursor.kindAt(start + 1) === "@" ? 1 : 2);
  if (!cursor.readsAssertions || cursor.kindAt(event) !== "@") return;
  const triggers = reread(cursor, event, cursor.afterGroup(event + 1), parseEventControl);
  if (triggers) into.push({ kind: "defaultClocking", span: cursor.spanFrom(first), triggers });
}

/** What some tokens that were skipped come to, if `parse` takes exactly those. */
function reread<Result>(
  cursor: Cursor,
  start: number,
  end: number,
  parse: (cursor: Cursor) => Result,
): Result | undefined {
  const { index, nesting } = cursor;
  try {
    cursor.seek(start);
    const result = parse(cursor);
    return cursor.index === end ? result : undefined;
  } catch (failure) {
    if (failure instanceof ParseFailure) return undefined;
    throw failure;
  } finally {
    cursor.seek(index);
    cursor.nesting = nesting;
  }
}

function parseProperty(cursor: Cursor): Property {
  const first = cursor.token;
  cursor.enter();
  if (cursor.at("@")) {
    const triggers = parseEventControl(cursor);
    const body = parseProperty(cursor);
    return cursor.leave({ kind: "clocked", span: cursor.spanFrom(first), triggers, body });
  }
  if (cursor.accept("disable")) {
    cursor.expect("iff");
    const condition = parseParenthesised(cursor);
    const body = parseProperty(cursor);
    return cursor.leave({ kind: "disabled", span: cursor.spanFrom(first), condition, body });
  }
  const antecedent = parseOperand(cursor);
  if (!cursor.at("|->") && !cursor.at("|=>")) return cursor.leave(antecedent);
  const isOverlapping = cursor.next().kind === "|->";
  const body = parseProperty(cursor);
  return cursor.leave({ kind: "implication", span: cursor.spanFrom(first), antecedent, isOverlapping, body });
}

function parseOperand(cursor: Cursor): Property {
  const { token: first, index: start } = cursor;
  cursor.enter();
  if (cursor.accept("not")) {
    const body = parseOperand(cursor);
    return cursor.leave({ kind: "negation", span: cursor.spanFrom(first), body });
  }
  if (cursor.accept("#")) {
    cursor.expect("#");
    const cycles = parseCycles(cursor);
    const body = parseOperand(cursor);
    return cursor.leave({ kind: "delayed", span: cursor.spanFrom(first), cycles, body });
  }
  const group = cursor.at("(") ? cursor.tokens.slice(start, cursor.afterGroup(start)) : [];
  if (group.some(({ kind }) => PROPERTY_OPERATORS.has(kind))) {
    cursor.next();
    const inner = parseProperty(cursor);
    cursor.expect(")");
    return cursor.leave(inner);
  }
  const condition = parseExpr(cursor);
  const text = spelling(cursor.tokens.slice(start, cursor.index));
  return cursor.leave({ kind: "boolean", span: cursor.spanFrom(first), condition, text });
}

function parseCycles(cursor: Cursor): Expr {
  if (cursor.at("<integer>")) return parseNumber(cursor);
  return cursor.at("<name>") ? parseName(cursor) : parseParenthesised(cursor);
}
