// Expressions (IEEE 1800-2017 clause 11), by precedence climbing.
import type { Assignment, Expr, Pattern, TypeExpr } from "./ast.js";
import { parseConnections } from "./connections.js";
import type { Cursor } from "./cursor.js";
import { parseNumber, plainInteger, realValue, stringValue } from "./literals.js";
import { spanOf, words, type Token } from "./tokens.js";
import { TYPE_KEYWORDS, parseType } from "./types.js";

const PRECEDENCE = new Map(
  [
    "||",
    "&&",
    "|",
    "^ ~^ ^~",
    "&",
    "== != === !== ==? !=?",
    "< <= > >= inside",
    "<< >> <<< >>>",
    "+ -",
    "* / %",
    "**",
  ].flatMap((level, index) => [...words(level)].map((operator) => [operator, index + 1] as const)),
);
const UNARY = words("+ - ! ~ & | ^ ~& ~| ~^ ^~");
const COMPOUND_ASSIGNMENTS = words("+= -= *= /= %= &= |= ^= <<= >>= <<<= >>>=");
/** Directly after an undefined macro, these show that it is only a prefix, such as a delay or a size. */
const CONTINUES_MACRO = words("<based> <integer> <fill> { ~ !");

export function parseExpr(cursor: Cursor): Expr {
  const first = cursor.token;
  cursor.enter();
  let left = parseBinary(cursor, 1);
  if (cursor.kind === "?") left = parseConditional(cursor, first, left);
  if (cursor.kind === "->" || cursor.kind === "<->") {
    const op = cursor.next().kind;
    const right = parseExpr(cursor);
    left = { kind: "binary", span: cursor.spanFrom(first), op, left, right };
  }
  return cursor.leave(left);
}

/** A loop, so that a long chain of alternatives does not count as nesting. */
function parseConditional(cursor: Cursor, first: Token, condition: Expr): Expr {
  const arms: { first: Token; condition: Expr; then: Expr }[] = [];
  let last = condition;
  while (cursor.accept("?")) {
    arms.push({ first, condition: last, then: parseExpr(cursor) });
    cursor.lengthenChain(arms.length);
    cursor.expect(":");
    first = cursor.token;
    last = parseBinary(cursor, 1);
  }
  return arms.reduceRight<Expr>(
    (otherwise, arm) => ({
      kind: "conditional",
      span: cursor.spanFrom(arm.first),
      condition: arm.condition,
      then: arm.then,
      otherwise,
    }),
    last,
  );
}

function parseBinary(cursor: Cursor, weakest: number): Expr {
  const first = cursor.token;
  let left = parseUnary(cursor);
  for (let length = 1; ; length++) {
    const op = cursor.kind;
    const precedence = PRECEDENCE.get(op);
    if (precedence === undefined || precedence < weakest) return left;
    cursor.lengthenChain(length);
    cursor.next();
    if (op === "inside") {
      const braced = cursor.accept("{");
      const set = braced ? parseValueSet(cursor) : [parsePostfix(cursor)];
      if (braced) cursor.expect("}");
      left = { kind: "inside", span: cursor.spanFrom(first), operand: left, set };
    } else {
      cursor.enter();
      const right = cursor.leave(parseBinary(cursor, precedence + 1));
      left = { kind: "binary", span: cursor.spanFrom(first), op, left, right };
    }
  }
}

function parseUnary(cursor: Cursor): Expr {
  const first = cursor.token;
  if (UNARY.has(first.kind)) {
    cursor.next();
    cursor.enter();
    const operand = cursor.leave(parseUnary(cursor));
    return { kind: "unary", span: cursor.spanFrom(first), op: first.kind, operand };
  }
  if (first.kind === "++" || first.kind === "--") {
    const assignment = parsePrefixStep(cursor);
    return { kind: "effect", span: assignment.span, assignment, postfix: false };
  }
  const operand = parsePostfix(cursor);
  if (cursor.kind !== "++" && cursor.kind !== "--") return operand;
  const assignment = step(cursor, first, operand, cursor.next());
  return { kind: "effect", span: assignment.span, assignment, postfix: true };
}

/** `++x` or `--x`. */
export function parsePrefixStep(cursor: Cursor): Assignment {
  const operator = cursor.next();
  cursor.enter();
  return step(cursor, operator, cursor.leave(parsePostfix(cursor)), operator);
}

function step(cursor: Cursor, first: Token, target: Expr, operator: Token): Assignment {
  return update(cursor, first, target, operator.kind[0], plainInteger(1n, spanOf(operator)));
}

function update(cursor: Cursor, first: Token, target: Expr, op: string, right: Expr): Assignment {
  const span = cursor.spanFrom(first);
  return { kind: "assign", span, target, value: { kind: "binary", span, op, left: target, right }, blocking: true };
}

/** What follows the target of a blocking assignment: `= x`, `+= x` or `++`. Undefined if none of them does. */
export function parseAssignmentTail(cursor: Cursor, first: Token, target: Expr): Assignment | undefined {
  if (cursor.accept("=")) {
    const value = parseExpr(cursor);
    return { kind: "assign", span: cursor.spanFrom(first), target, value, blocking: true };
  }
  if (cursor.at("++") || cursor.at("--")) return step(cursor, first, target, cursor.next());
  if (!COMPOUND_ASSIGNMENTS.has(cursor.kind)) return undefined;
  const op = cursor.next().kind.slice(0, -1);
  return update(cursor, first, target, op, parseExpr(cursor));
}

/** A primary with its selects, calls and casts. Also the target of an assignment. */
export function parsePostfix(cursor: Cursor): Expr {
  const { token: first, index: start } = cursor;
  let base = parsePrimary(cursor);
  for (;;) {
    switch (cursor.kind) {
      case "[":
        base = parseSelect(cursor, first, base);
        break;
      case ".": {
        cursor.next();
        // Array methods such as `and` and `unique` are spelt like keywords.
        const { text } = /^[a-z]/.test(cursor.kind) && cursor.peek() === "(" ? cursor.next() : cursor.name();
        base = { kind: "member", span: cursor.spanFrom(first), base, name: text };
        break;
      }
      case "(": {
        if (base.kind === "unsupported") {
          cursor.skipGroup();
          base = cursor.unsupportedSince(start, base.what);
          break;
        }
        if (base.kind !== "name" && base.kind !== "member" && first.text !== "new") return base;
        const args = parseConnections(cursor).connections;
        base = { kind: "call", span: cursor.spanFrom(first), callee: base, args };
        break;
      }
      case "'":
        cursor.next();
        if (cursor.at("{")) base = parsePattern(cursor, first, typeNamedBy(base));
        else base = parseCastOperand(cursor, first, base);
        break;
      case "with":
        cursor.next();
        if (cursor.at("(") || cursor.at("[")) cursor.skipGroup(cursor.kind);
        if (cursor.at("{")) cursor.skipGroup("{");
        base = cursor.unsupportedSince(start, "a `with` clause");
        break;
      default:
        return base;
    }
  }
}

function typeNamedBy(expr: Expr): TypeExpr {
  if (expr.kind === "unsupported") return expr;
  return expr.kind === "type" ? expr.type : { kind: "named", span: expr.span, name: expr, packed: [] };
}

function parseCastOperand(cursor: Cursor, first: Token, to: Expr | "signed" | "unsigned"): Expr {
  const operand = parseParenthesised(cursor);
  return { kind: "cast", span: cursor.spanFrom(first), to, operand };
}

function parseSelect(cursor: Cursor, first: Token, base: Expr): Expr {
  cursor.next();
  const left = parseExpr(cursor);
  const mode = cursor.kind;
  if (mode !== ":" && mode !== "+:" && mode !== "-:") {
    cursor.expect("]");
    return { kind: "index", span: cursor.spanFrom(first), base, index: left };
  }
  cursor.next();
  const right = parseExpr(cursor);
  cursor.expect("]");
  return { kind: "range", span: cursor.spanFrom(first), base, mode, left, right };
}

function parsePrimary(cursor: Cursor): Expr {
  const first = cursor.token;
  switch (first.kind) {
    case "<name>":
      return parseName(cursor);
    case "<integer>":
    case "<based>":
      return parseNumber(cursor);
    case "(":
      return parseParenthesised(cursor);
    case "{":
      return parseBraces(cursor);
    case "<fill>":
      return { kind: "fill", span: spanOf(cursor.next()), bit: first.text[1].toLowerCase() as "0" | "1" | "x" | "z" };
    case "<system>": {
      const callee = parseName(cursor);
      if (first.text === "$" || first.text === "$root" || first.text === "$unit" || cursor.at("(")) return callee;
      return { kind: "call", span: callee.span, callee, args: [] };
    }
    case "<string>":
      return { kind: "string", span: spanOf(cursor.next()), value: stringValue(first.text) };
    case "<real>":
      return { kind: "real", span: spanOf(cursor.next()), value: realValue(first.text) };
    case "'":
      cursor.next();
      return parsePattern(cursor, first, undefined);
    case "<macro>":
      return parseMacroOperand(cursor);
    case "signed":
    case "unsigned":
    case "const":
      if (cursor.peek() !== "'") return cursor.expected("an expression");
      cursor.seek(cursor.index + 2);
      return first.kind === "const" ? parseParenthesised(cursor) : parseCastOperand(cursor, first, first.kind);
    default: {
      if (!TYPE_KEYWORDS.has(first.kind)) return cursor.expected("an expression");
      const type = parseType(cursor);
      return { kind: "type", span: type.span, type };
    }
  }
}

/** `name` or `scope::name`. */
export function parseName(cursor: Cursor): Expr {
  const start = cursor.index;
  const first = cursor.next();
  if (cursor.kind !== "::" && cursor.kind !== "#") return { kind: "name", span: spanOf(first), name: first.text };
  if (cursor.at("::") && cursor.peek() === "<name>" && cursor.peek(2) !== "::" && cursor.peek(2) !== "#") {
    cursor.next();
    const name = cursor.next().text;
    return { kind: "name", span: cursor.spanFrom(first), name, scope: first.text };
  }
  let what = "a name from a class";
  for (;;) {
    if (cursor.at("#") && cursor.peek() === "(") cursor.seek(cursor.afterGroup(cursor.index + 1));
    else if (!cursor.accept("::")) break;
    else if (cursor.at("<macro>")) what = cursor.takeMacro().what;
    else cursor.name();
  }
  if (cursor.index === start + 1) return { kind: "name", span: spanOf(first), name: first.text };
  return cursor.unsupportedSince(start, what);
}

function parseMacroOperand(cursor: Cursor): Expr {
  const start = cursor.index;
  const { what } = cursor.takeMacro();
  if (cursor.accept("::")) cursor.name();
  else if (CONTINUES_MACRO.has(cursor.kind) || cursor.at("<name>") || cursor.at("<macro>")) {
    cursor.enter();
    cursor.leave(parseUnary(cursor));
  }
  return cursor.unsupportedSince(start, what);
}

/** Parentheses may also hold an assignment, or `min:typ:max`. */
export function parseParenthesised(cursor: Cursor): Expr {
  cursor.expect("(");
  const first = cursor.token;
  let inner = parseTypical(cursor);
  const assignment = cursor.kind === ")" ? undefined : parseAssignmentTail(cursor, first, inner);
  if (assignment) inner = { kind: "effect", span: assignment.span, assignment, postfix: false };
  cursor.expect(")");
  return inner;
}

/** An expression, or the middle one of `min:typ:max`. */
export function parseTypical(cursor: Cursor): Expr {
  const first = parseExpr(cursor);
  if (!cursor.accept(":")) return first;
  const typical = parseExpr(cursor);
  cursor.expect(":");
  parseExpr(cursor);
  return typical;
}

function parseBraces(cursor: Cursor): Expr {
  const start = cursor.index;
  const first = cursor.next();
  if (cursor.accept("}")) return cursor.unsupportedSince(start, "an empty queue");
  const direction = cursor.kind;
  if (direction === "<<" || direction === ">>") {
    cursor.next();
    const slice = cursor.at("{") ? undefined : parseExpr(cursor);
    const parts = parseBracedList(cursor);
    cursor.expect("}");
    return { kind: "stream", span: cursor.spanFrom(first), direction, slice, parts };
  }
  const head = parseExpr(cursor);
  if (cursor.at("{")) {
    // Read as a whole, since tools accept `{2{3{x}}}`.
    cursor.enter();
    const inner = cursor.leave(parseBraces(cursor));
    cursor.expect("}");
    return {
      kind: "replicate",
      span: cursor.spanFrom(first),
      count: head,
      parts: inner.kind === "concat" ? inner.parts : [inner],
    };
  }
  const parts = [head];
  while (cursor.accept(",")) parts.push(parseExpr(cursor));
  cursor.expect("}");
  return { kind: "concat", span: cursor.spanFrom(first), parts };
}

function parseBracedList(cursor: Cursor): Expr[] {
  const parts: Expr[] = [];
  cursor.expect("{");
  do parts.push(parseExpr(cursor));
  while (cursor.accept(","));
  cursor.expect("}");
  return parts;
}

/** At the brace of `'{`. */
function parsePattern(cursor: Cursor, first: Token, type: TypeExpr | undefined): Pattern {
  const items: Pattern["items"] = [];
  let repeat: Expr | undefined;
  cursor.expect("{");
  while (!cursor.at("}")) {
    const head = cursor.accept("default") ? "default" : parseExpr(cursor);
    if (head === "default" || cursor.at(":")) {
      cursor.expect(":");
      items.push({ key: head, value: parseExpr(cursor) });
    } else if (items.length === 0 && cursor.at("{")) {
      repeat = head;
      for (const value of parseBracedList(cursor)) items.push({ value });
      break;
    } else items.push({ value: head });
    if (!cursor.accept(",")) break;
  }
  cursor.expect("}");
  return { kind: "pattern", span: cursor.spanFrom(first), type, repeat, items };
}

/** Values and `[low:high]` ranges, separated by commas. */
export function parseValueSet(cursor: Cursor): Expr[] {
  const set: Expr[] = [];
  do {
    const first = cursor.token;
    if (cursor.accept("[")) {
      const low = parseExpr(cursor);
      cursor.expect(":");
      const high = parseExpr(cursor);
      cursor.expect("]");
      set.push({ kind: "valueRange", span: cursor.spanFrom(first), low, high });
    } else set.push(parseExpr(cursor));
  } while (cursor.accept(","));
  return set;
}

/** Skips `#5`, `#T` or `#(1, 2)`, if one is here. */
export function skipDelay(cursor: Cursor): void {
  if (!cursor.accept("#")) return;
  if (cursor.at("(")) cursor.skipGroup();
  else if (cursor.at("<name>")) {
    parseName(cursor);
    while (cursor.accept(".")) cursor.name();
  } else if (cursor.at("<integer>")) {
    const size = cursor.next();
    if (cursor.at("<based>") && cursor.token.start === size.end) cursor.next();
  } else if (!cursor.accept("<real>") && !cursor.accept("<macro>") && !cursor.accept("<based>"))
    cursor.expected("a delay");
}
