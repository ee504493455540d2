// What a file offers to others and takes from them, by a lexical scan that errs towards "takes".
import { posix } from "node:path";
import { COMMENT_OR_STRING } from "../../check/comments.js";
import { isContractFile } from "../../check/file-kinds.js";
import { SourceFile } from "../../source/source-file.js";
import { scanFile } from "../../verilog/syntax/scan.js";

export interface Outline {
  /** Keys for modules, the names of packages and interfaces, macros with their backtick, and `/FILE` for an include. */
  offers: string[];
  takes: Set<string>;
  /** It has modules, and none has a port. */
  isPortless: boolean;
  /** It ends or records a simulation. */
  runsSimulation: boolean;
  hasClasses: boolean;
}

const WORD = /[`$]?[A-Za-z_][\w$]*/g;

export function outlineOf(file: SourceFile): Outline {
  const { definitions, macros } = scanFile(file);
  const takes = new Set<string>();
  const code = file.text.replace(COMMENT_OR_STRING, (text) => {
    // Any string may name an include, by way of a macro.
    if (text.startsWith('"')) takes.add(`/${text.slice(1, -1).split(/[/\\]/).at(-1)}`);
    return " ";
  });
  for (const [word] of code.matchAll(WORD)) takes.add(word);
  const outsideMacros = new SourceFile(file.path, code.replace(/`define\b(?:\\\r?\n|.)*/g, ""));
  for (const name of scanFile(outsideMacros).instantiated) takes.add(asModule(name));
  // A macro's body or argument may name a module, and so may any line of a contract.
  const loose = isContractFile(file.path) ? file.text : (code.match(/`(?:\\\r?\n|.)*/g)?.join(" ") ?? "");
  for (const [word] of loose.matchAll(WORD)) takes.add(asMention(word));
  const headers = [...code.matchAll(/\b(?:macro)?module\s+(?:automatic\s+)?([\w$]+)((?:\s*import\b[^;]*;)*[^;]*);/g)];
  const portless = headers.filter(([, , rest]) => listsNoPorts(rest)).map(([, name]) => name);
  // A macro that names a module without ports holds the start of a hierarchical path, and no instance.
  const namesOf = (module: string): string[] => [
    asModule(module),
    ...(portless.includes(module) ? [] : [asMention(module)]),
  ];
  return {
    offers: [
      ...definitions.flatMap(({ kind, name }) => (kind === "module" ? namesOf(name) : name)),
      ...macros.map((name) => `\`${name}`),
      `/${posix.basename(file.path)}`,
    ],
    takes,
    isPortless: headers.length > 0 && portless.length === headers.length,
    runsSimulation: ["$finish", "$stop", "$dumpvars", "$from_myhdl", "run_test"].some((word) => takes.has(word)),
    hasClasses: takes.has("endclass") || takes.has("endprogram"),
  };
}

function asModule(name: string): string {
  return `module ${name}`;
}

function asMention(name: string): string {
  return `mention ${name}`;
}

/** `header` is what stands between a module's name and its semicolon. */
function listsNoPorts(header: string): boolean {
  let depth = 0;
  let outer = "";
  // Each outermost bracket shrinks to `()` if it is empty, and to `(x…)` if not.
  for (const character of header.replace(/import\b[^;]*;|\s/g, "")) {
    if (character === ")") depth--;
    outer += depth === 0 ? character : "x";
    if (character === "(") depth++;
  }
  return /^(#\(x*\))?(\(\))?$/.test(outer);
}
