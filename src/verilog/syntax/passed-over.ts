// Items that describe no hardware. Only assertions and what serves them may leave a node.
import {
  ASSERTION_KEYWORDS,
  parseAssertion,
  parseDefaultClocking,
  parseDefaultDisable,
  parsePropertyDeclaration,
} from "./assertions.js";
import type { Item } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { parseStatement } from "./statements.js";
import { words } from "./tokens.js";
import { parseDeclarators } from "./types.js";

const BLOCK_CLOSERS = new Map([
  ["program", "endprogram"],
  ["checker", "endchecker"],
  ["covergroup", "endgroup"],
  ["sequence", "endsequence"],
  ["specify", "endspecify"],
  ["primitive", "endprimitive"],
]);

const OPENERS = words("begin case casex casez randcase function task generate");
const CLOSERS = words("end endcase endfunction endtask endgenerate");

/** Skips any item, by its brackets alone. False if it has no end. */
export function skipItem(cursor: Cursor): boolean {
  for (let depth = 0; depth >= 0 && !cursor.at("<end>") && !cursor.at("endmodule");) {
    const { kind } = cursor;
    cursor.seek(Math.max(cursor.afterGroup(cursor.index), cursor.index + 1));
    depth += OPENERS.has(kind) ? 1 : CLOSERS.has(kind) ? -1 : 0;
    if (CLOSERS.has(kind) && cursor.at(":")) cursor.seek(cursor.index + 2);
    if (depth === 0 && (kind === ";" || CLOSERS.has(kind)) && !cursor.at("else")) return true;
  }
  return false;
}

/** Skips such an item; false if none starts here. */
export function skipPassedOver(cursor: Cursor, into: Item[]): boolean {
  switch (cursor.kind) {
    case "genvar":
      cursor.next();
      parseDeclarators(cursor);
      cursor.expect(";");
      return true;
    case ";":
    case "bind":
    case "extern":
    case "specparam":
    case "timeunit":
    case "timeprecision":
      cursor.skipThroughSemicolon();
      return true;
    case "final":
      cursor.next();
      parseStatement(cursor);
      return true;
    case "virtual":
    case "interface":
    case "class":
      if (!cursor.at("class") && cursor.peek() !== "class") return false;
      if (!cursor.at("class")) cursor.next();
      cursor.skipBlock(["endclass"], opensClass);
      return true;
    case "default":
      if (cursor.peek() !== "clocking" && cursor.peek() !== "disable") return false;
      cursor.next();
      if (cursor.at("disable")) parseDefaultDisable(cursor, into);
      else parseDefaultClocking(cursor, into);
      return true;
    case "property":
      parsePropertyDeclaration(cursor, into);
      return true;
    case "clocking":
      cursor.skipBlock(["endclocking"]);
      return true;
    case "<name>":
      return skipAfterUnreservedWord(cursor);
  }
  const closer = BLOCK_CLOSERS.get(cursor.kind);
  if (closer) cursor.skipBlock([closer]);
  else if (ASSERTION_KEYWORDS.has(cursor.kind)) {
    const statement = parseAssertion(cursor);
    if (statement.kind === "assertion") into.push(statement);
  } else return false;
  return true;
}

function opensClass(cursor: Cursor): boolean {
  return cursor.at("class") && cursor.peek(-1) !== "typedef" && cursor.peek(-2) !== "typedef";
}

function skipAfterUnreservedWord(cursor: Cursor): boolean {
  if (cursor.atWord("global") && cursor.peek() === "clocking") cursor.skipBlock(["endclocking"]);
  else if (cursor.atWord("constraint") && cursor.peek(2) === "::" && cursor.peek(4) === "{") {
    cursor.seek(cursor.afterGroup(cursor.index + 4));
  } else if (cursor.atWord("config") && cursor.peek(2) === ";") {
    while (!cursor.atWord("endconfig")) {
      if (cursor.at("<end>") || cursor.at("module")) cursor.expected("`endconfig`");
      cursor.next();
    }
    cursor.next();
    cursor.label();
  } else return false;
  return true;
}
