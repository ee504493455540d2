// The port lists of definitions, subroutines and modports (IEEE 1800-2017 23.2.2, 13.3 and 25.5).
import type { Direction, InterfacePort, Item, Modport, Variables } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseDirection, parseNetAndType } from "./declarations.js";
import { parseExpr } from "./expressions.js";
import { atNamedType, isOmitted, parseDeclarator } from "./types.js";

/** Returns the ports' names; ANSI ports are also declared in `into`. */
export function parsePortList(cursor: Cursor, into: Item[]): string[] {
  const names: string[] = [];
  cursor.expect("(");
  const ansi = atNamedType(cursor) || !["<name>", ".", "{", ","].includes(cursor.kind);
  let previous: Variables | InterfacePort | undefined;
  let direction: Direction = "inout";
  while (!cursor.at(")")) {
    if (ansi) {
      previous = parseInterfacePort(cursor) ?? parseAnsiPort(cursor, previous, direction);
      if (previous.kind === "variables") direction = previous.direction ?? direction;
      into.push(previous);
      names.push((previous.kind === "variables" ? previous.declarators[0] : previous.declarator).name);
    } else names.push(parsePortName(cursor));
    if (!cursor.accept(",")) break;
  }
  if (!cursor.accept(")")) cursor.expected("`,` or `)`");
  return names;
}

/** Empty for a gap in the list. */
function parsePortName(cursor: Cursor): string {
  if (cursor.at(",")) return "";
  const { tokens, index } = cursor;
  const namesItself =
    cursor.peek(2) === "(" && cursor.peek(4) === ")" && tokens[index + 1].text === tokens[index + 3].text;
  if (cursor.at(".") && namesItself) {
    cursor.seek(index + 5);
    return tokens[index + 1].text;
  }
  if (cursor.at(".") || cursor.at("{") || cursor.peek() === "[") failOnPortExpression(cursor);
  return cursor.name("a port's name").text;
}

function failOnPortExpression(cursor: Cursor): never {
  cursor.fail("a port that is an expression is not supported", "give the port a plain name, and assign to or from it");
}

function parseInterfacePort(cursor: Cursor): InterfacePort | undefined {
  const hasModport = cursor.peek() === "." && cursor.peek(3) === "<name>";
  if (!cursor.at("interface") && !(cursor.at("<name>") && hasModport)) return undefined;
  const first = cursor.next();
  const interfaceName = first.kind === "interface" ? undefined : first.text;
  const modport = cursor.accept(".") ? cursor.name("a modport's name").text : undefined;
  const declarator = parseDeclarator(cursor);
  return { kind: "interfacePort", span: cursor.spanFrom(first), interfaceName, modport, declarator };
}

function parseAnsiPort(
  cursor: Cursor,
  previous: Variables | InterfacePort | undefined,
  inherited: Direction,
): Variables | InterfacePort {
  const { token: first, index: start } = cursor;
  const written = parseDirection(cursor);
  if (cursor.at(".")) failOnPortExpression(cursor);
  const mayBeInterface = !written && cursor.at("<name>") && cursor.peek() === "<name>";
  const { net, type } = parseNetAndType(cursor);
  const onlyName = cursor.index === start;
  const declarator = parseDeclarator(cursor);
  const span = cursor.spanFrom(first);
  if (onlyName && previous) {
    return previous.kind === "variables"
      ? { ...previous, span, declarators: [declarator] }
      : { ...previous, span, declarator };
  }
  const direction = mayBeInterface ? { inherits: inherited } : { direction: written ?? inherited };
  return { kind: "variables", span, ...direction, net, type, declarators: [declarator] };
}

/** The arguments in a subroutine's header. */
export function parseFormalArguments(cursor: Cursor): Variables[] {
  const args: Variables[] = [];
  cursor.expect("(");
  while (!cursor.at(")")) {
    const first = cursor.token;
    const previous = args.at(-1);
    const written = parseDirection(cursor);
    let { type } = parseNetAndType(cursor);
    if (previous && !written && isOmitted(type)) type = previous.type;
    const declarators = [parseDeclarator(cursor)];
    const direction = written ?? previous?.direction ?? "input";
    args.push({ kind: "variables", span: cursor.spanFrom(first), direction, type, declarators });
    if (!cursor.accept(",")) break;
  }
  if (!cursor.accept(")")) cursor.expected("`,` or `)`");
  return args;
}

export function parseModports(cursor: Cursor, into: Item[]): void {
  cursor.next();
  do {
    const name = cursor.name("a modport's name");
    const ports = parseModportPorts(cursor);
    into.push({ kind: "modport", span: cursor.spanFrom(name), name: name.text, ports });
  } while (cursor.accept(","));
  cursor.expect(";");
}

function parseModportPorts(cursor: Cursor): Modport["ports"] {
  const ports: Modport["ports"] = [];
  let direction: Direction | "notSignals" | undefined;
  cursor.expect("(");
  while (!cursor.at(")")) {
    if (cursor.accept("import") || cursor.accept("export") || cursor.accept("clocking")) direction = "notSignals";
    else direction = parseDirection(cursor) ?? direction ?? cursor.expected("a direction");
    if (direction === "notSignals") {
      while (!cursor.at(",") && !cursor.at(")")) {
        const end = cursor.afterGroup(cursor.index);
        if (end === cursor.index) cursor.expected("`)`");
        cursor.seek(end);
      }
    } else if (cursor.accept(".")) {
      const name = cursor.name().text;
      cursor.expect("(");
      ports.push({ name, direction, value: cursor.at(")") ? undefined : parseExpr(cursor) });
      cursor.expect(")");
    } else ports.push({ name: cursor.name().text, direction });
    if (!cursor.accept(",")) break;
  }
  cursor.expect(")");
  return ports;
}
