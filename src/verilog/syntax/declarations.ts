// Declarations that may stand in a file, a definition or a block.
import type { Declaration, Direction, Parameter, Variables } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseTypical, skipDelay } from "./expressions.js";
import { NETS, words, type Token } from "./tokens.js";
import {
  TYPE_KEYWORDS,
  isOmitted,
  parseDeclarator,
  parseDeclarators,
  parseType,
  parseTypeOrImplicit,
} from "./types.js";

/** Where declarations go: a list of items or of statements. */
export interface DeclarationSink {
  push(declaration: Declaration): unknown;
}

const DIRECTIONS = words("input output inout ref");
const QUALIFIERS = words("const var static automatic");
const VARIABLE_STARTS = new Set([...DIRECTIONS, ...QUALIFIERS, ...NETS, ...TYPE_KEYWORDS]);
const FORWARD_KINDS = words("enum struct union class interface");

/** Parses a declaration that starts with a keyword; false if none starts here. */
export function parseDeclaration(cursor: Cursor, into: DeclarationSink, parametersAreLocal: boolean): boolean {
  switch (cursor.kind) {
    case "parameter":
    case "localparam":
      parseParameters(cursor, into, parametersAreLocal);
      cursor.expect(";");
      return true;
    case "typedef":
      parseTypedef(cursor, into);
      return true;
    case "import":
    case "export":
      parseImports(cursor, into);
      return true;
    default:
      if (!VARIABLE_STARTS.has(cursor.kind) || cursor.peek() === "'") return false;
      into.push(parseVariables(cursor));
      return true;
  }
}

export function parseDirection(cursor: Cursor): Direction | undefined {
  // It is only read, so it drives nothing in the caller.
  if (cursor.at("const") && cursor.peek() === "ref") return (cursor.seek(cursor.index + 2), "input");
  return DIRECTIONS.has(cursor.kind) ? (cursor.next().kind as Direction) : undefined;
}

/** What comes between the direction and the first name. */
export function parseNetAndType(cursor: Cursor): Pick<Variables, "net" | "type"> {
  while (QUALIFIERS.has(cursor.kind)) cursor.next();
  if (!NETS.has(cursor.kind)) return { net: undefined, type: parseTypeOrImplicit(cursor) };
  const net = cursor.next().kind;
  if (cursor.at("(")) cursor.skipGroup();
  if (!cursor.accept("vectored")) cursor.accept("scalared");
  const type = parseTypeOrImplicit(cursor);
  skipDelay(cursor);
  return { net, type };
}

export function parseVariables(cursor: Cursor): Variables {
  const first = cursor.token;
  const direction = parseDirection(cursor);
  let automatic: true | undefined;
  while (QUALIFIERS.has(cursor.kind)) if (cursor.next().kind === "automatic") automatic = true;
  const { net, type } = parseNetAndType(cursor);
  const declarators = parseDeclarators(cursor);
  cursor.expect(";");
  return { kind: "variables", span: cursor.spanFrom(first), direction, net, automatic, type, declarators };
}

/** A list in which each entry may bring its own keyword and type, or inherit them. */
export function parseParameters(cursor: Cursor, into: DeclarationSink, alwaysLocal: boolean): void {
  let local = alwaysLocal;
  let type: Parameter["type"] | undefined;
  do {
    const first = cursor.token;
    if (type && cursor.at(")")) return;
    if (cursor.at("parameter") || cursor.at("localparam")) {
      local = cursor.next().kind === "localparam" || alwaysLocal;
      type = undefined;
    }
    if (cursor.at("type") && cursor.peek() !== "(") {
      cursor.next();
      type = "type";
    } else {
      const written = parseTypeOrImplicit(cursor);
      if (!type || !isOmitted(written)) type = written;
    }
    const declarator = parseDeclarator(cursor, parseTypical);
    into.push({ kind: "parameter", span: cursor.spanFrom(first), local, type, declarator });
  } while (cursor.accept(","));
}

function parseTypedef(cursor: Cursor, into: DeclarationSink): void {
  const first = cursor.next();
  let distance = 0;
  while (distance < 2 && FORWARD_KINDS.has(cursor.peek(distance))) distance++;
  if (cursor.peek(distance) === "<name>" && cursor.peek(distance + 1) === ";") return cursor.skipThroughSemicolon();
  const type = parseType(cursor);
  const declarator = parseDeclarator(cursor);
  cursor.expect(";");
  into.push({ kind: "typedef", span: cursor.spanFrom(first), type, declarator });
}

export function parseImports(cursor: Cursor, into: DeclarationSink): void {
  const exported = cursor.next().kind === "export";
  if (cursor.at("<string>")) return cursor.skipThroughSemicolon();
  const nameOrStar = (): Token => (cursor.at("*") ? cursor.next() : cursor.name());
  do {
    const from = exported ? nameOrStar() : cursor.name("a package's name");
    cursor.expect("::");
    const name = nameOrStar().text;
    into.push({ kind: "import", span: cursor.spanFrom(from), from: from.text, name, exported });
  } while (cursor.accept(","));
  cursor.expect(";");
}
