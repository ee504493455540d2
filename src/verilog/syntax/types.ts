// Data types and declarators (IEEE 1800-2017 clauses 6 and 7).
import type { Declarator, Dimension, EnumMember, Expr, StructMember, TypeExpr } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseExpr, parseName, parseParenthesised } from "./expressions.js";
import { spanOf, words } from "./tokens.js";

const BUILTIN = words("logic reg bit byte shortint int longint integer time real shortreal realtime string void");
export const TYPE_KEYWORDS = new Set([...BUILTIN, ...words("enum struct union type event chandle virtual")]);

/** A type that must be written out. */
export function parseType(cursor: Cursor): TypeExpr {
  const { token: first, index: start } = cursor;
  if (BUILTIN.has(first.kind)) return parseVector(cursor, cursor.next().kind, start);
  switch (first.kind) {
    case "<name>":
    case "<system>":
      return parseNamedType(cursor);
    case "enum":
      cursor.enter();
      return cursor.leave(parseEnum(cursor));
    case "struct":
    case "union":
      cursor.enter();
      return cursor.leave(parseStruct(cursor));
    case "type": {
      cursor.next();
      const operand = parseParenthesised(cursor);
      return { kind: "typeOf", span: cursor.spanFrom(first), operand };
    }
    case "event":
    case "chandle":
      cursor.next();
      return cursor.unsupportedSince(start, `the type \`${first.kind}\``);
    case "virtual":
      cursor.next();
      cursor.accept("interface");
      parseNamedType(cursor);
      return cursor.unsupportedSince(start, "a virtual interface");
    case "<macro>": {
      const { what } = cursor.takeMacro();
      if (cursor.accept("::")) cursor.name();
      parseDimensions(cursor);
      return cursor.unsupportedSince(start, what);
    }
    default:
      return cursor.expected("a type");
  }
}

/** The type before a declared name: it may be only a signing and a range, or nothing. */
export function parseTypeOrImplicit(cursor: Cursor): TypeExpr {
  const explicit = TYPE_KEYWORDS.has(cursor.kind) || cursor.at("<macro>") || atNamedType(cursor);
  return explicit ? parseType(cursor) : parseVector(cursor, "implicit", cursor.index);
}

/** Whether nothing at all was written for `type`. */
export function isOmitted(type: TypeExpr): boolean {
  return (
    type.kind === "builtin" && type.keyword === "implicit" && type.signed === undefined && type.packed.length === 0
  );
}

/** The index of the declared name, if the name here is a type's that another name follows; otherwise -1. */
export function afterNamedType(cursor: Cursor): number {
  if (cursor.verilogOnly || (cursor.kind !== "<name>" && cursor.token.text !== "$unit")) return -1;
  let index = cursor.index + 1;
  for (;;) {
    const kind = cursor.kindAt(index);
    if ((kind === "::" || kind === ".") && cursor.kindAt(index + 1) === "<name>") index += 2;
    else if (kind === "#" && cursor.kindAt(index + 1) === "(") index = cursor.afterGroup(index + 1);
    else if (kind === "[") index = cursor.afterGroup(index);
    else return kind === "<name>" ? index : -1;
  }
}

export function atNamedType(cursor: Cursor): boolean {
  return afterNamedType(cursor) >= 0;
}

function parseSigning(cursor: Cursor): boolean | undefined {
  if (cursor.accept("signed")) return true;
  return cursor.accept("unsigned") ? false : undefined;
}

function parseVector(cursor: Cursor, keyword: string, start: number): TypeExpr {
  const first = cursor.tokens[start];
  const signed = parseSigning(cursor);
  const packed = parseDimensions(cursor);
  if (cursor.at("<macro>") && (cursor.peek() === "<name>" || cursor.peek() === "(")) {
    return cursor.unsupportedSince(start, cursor.takeMacro().what);
  }
  const span = cursor.index > start ? cursor.spanFrom(first) : spanOf(first);
  return { kind: "builtin", span, keyword, signed, packed };
}

function parseNamedType(cursor: Cursor): TypeExpr {
  const { token: first, index: start } = cursor;
  let name = parseName(cursor);
  while (cursor.kindAt(cursor.afterDimensions(cursor.index)) === ".") {
    for (const { left } of parseDimensions(cursor))
      name = { kind: "index", span: cursor.spanFrom(first), base: name, index: left };
    cursor.next();
    const member = cursor.name().text;
    name = { kind: "member", span: cursor.spanFrom(first), base: name, name: member };
  }
  const packed = parseDimensions(cursor);
  if (name.kind === "unsupported") return cursor.unsupportedSince(start, name.what);
  return { kind: "named", span: cursor.spanFrom(first), name, packed };
}

function parseEnum(cursor: Cursor): TypeExpr {
  const first = cursor.next();
  const base = cursor.at("{") ? undefined : cursor.at("<name>") ? parseType(cursor) : parseTypeOrImplicit(cursor);
  const members: EnumMember[] = [];
  cursor.expect("{");
  do {
    const name = cursor.name("an enum member");
    const range = cursor.at("[") ? parseDimension(cursor) : undefined;
    members.push({
      name: name.text,
      span: spanOf(name),
      range,
      value: cursor.accept("=") ? parseExpr(cursor) : undefined,
    });
  } while (cursor.accept(","));
  cursor.expect("}");
  const packed = parseDimensions(cursor);
  return { kind: "enum", span: cursor.spanFrom(first), base, members, packed };
}

function parseStruct(cursor: Cursor): TypeExpr {
  const start = cursor.index;
  const first = cursor.next();
  let unsupported = cursor.at("<name>") ? `a ${cursor.next().text} ${first.kind}` : undefined;
  cursor.accept("packed");
  const signed = parseSigning(cursor) ?? false;
  const members: StructMember[] = [];
  cursor.expect("{");
  while (!cursor.accept("}")) {
    if (cursor.atWord("rand") || cursor.atWord("randc")) cursor.next();
    const type = parseType(cursor);
    if (type.kind === "unsupported" && (!cursor.at("<name>") || atNamedType(cursor))) {
      // An undefined macro that stands for whole members.
      unsupported = type.what;
      cursor.accept(";");
      continue;
    }
    members.push({ type, declarators: parseDeclarators(cursor) });
    cursor.expect(";");
  }
  const packed = parseDimensions(cursor);
  if (unsupported) return cursor.unsupportedSince(start, unsupported);
  return { kind: "struct", span: cursor.spanFrom(first), union: first.kind === "union", signed, members, packed };
}

export function parseDimensions(cursor: Cursor): Dimension[] {
  const dimensions: Dimension[] = [];
  while (cursor.kind === "[") dimensions.push(parseDimension(cursor));
  return dimensions;
}

function parseDimension(cursor: Cursor): Dimension {
  const start = cursor.index;
  cursor.next();
  const dynamic = dynamicArrayKind(cursor);
  if (dynamic) {
    cursor.seek(start);
    cursor.skipGroup("[");
    return { left: cursor.unsupportedSince(start, dynamic) };
  }
  const left = parseExpr(cursor);
  const right = cursor.accept(":") ? parseExpr(cursor) : undefined;
  cursor.expect("]");
  return left.kind === "type" ? { left: cursor.unsupportedSince(start, "an associative array") } : { left, right };
}

function dynamicArrayKind(cursor: Cursor): string | undefined {
  if (cursor.at("]")) return "a dynamic array";
  if (cursor.at("*")) return "an associative array";
  return cursor.at("<system>") && cursor.token.text === "$" ? "a queue" : undefined;
}

export function parseDeclarator(cursor: Cursor, parseValue: (cursor: Cursor) => Expr = parseExpr): Declarator {
  const name = cursor.name();
  const unpacked = parseDimensions(cursor);
  return { name: name.text, span: spanOf(name), unpacked, value: cursor.accept("=") ? parseValue(cursor) : undefined };
}

export function parseDeclarators(cursor: Cursor): Declarator[] {
  const declarators = [parseDeclarator(cursor)];
  while (cursor.accept(",")) declarators.push(parseDeclarator(cursor));
  return declarators;
}
