// The files that a simulator needs for one module. It reads every branch of a generate, so the preprocessed text decides.
import { posix } from "node:path";
import type { SourceFile } from "../source/source-file.js";
import type { Library } from "./library.js";
import { scanFile } from "./syntax/scan.js";

export interface CompileOrder {
  /** Each comes after the macros and packages that it uses. */
  files: string[];
  includeDirs: string[];
}

/** A listed file with its includes. What a header needs depends on the defines of the file that includes it. */
interface Unit {
  words: ReadonlySet<string>;
  headers: Set<string>;
}

export function compileOrderOf(top: SourceFile, library: Library): CompileOrder {
  const seen = new Set<string>();
  const files: string[] = [];
  const includeDirs = new Set<string>();
  const visit = (file: SourceFile, within?: Unit): void => {
    if ((within?.headers ?? seen).has(file.path)) return;
    seen.add(file.path);
    within?.headers.add(file.path);
    const unit = within ?? { words: library.simulatedWords(library.asVerilog(file.path) ?? file), headers: new Set() };
    const code = file.text.replace(/\/\/.*|\/\*[^]*?\*\//g, "");
    for (const [, name] of code.matchAll(/`include\s*"([^"\n]+)"/g)) {
      const header = library.findInclude(name, file);
      if (!header) continue;
      const folder = header.path.endsWith(name) ? header.path.slice(0, -name.length) : `${file.path}/../`;
      includeDirs.add(posix.normalize(folder).replace(/(.)\/$/, "$1"));
      visit(header, unit);
    }
    // A file may count on macros from one that is compiled before it.
    const own = scanFile(file).macros;
    for (const name of new Set(code.match(/(?<=`)\w+/g))) {
      const definer = own.includes(name) ? undefined : library.findMacroFile(name, file);
      if (definer) visit(definer);
    }
    const needed = [
      ...[...new Set(code.match(/\w+(?=\s*::)/g))].map((name) => library.find("package", name, file)),
      ...[...scanFile(file).instantiated, ...new Set(code.match(/\w+(?=\.\w+\s+\w)/g))].map((name) =>
        library.find("module", name, file),
      ),
    ];
    for (const definition of needed) if (definition && unit.words.has(definition.name)) visit(definition.span.file);
    if (!within) files.push(file.path);
  };
  visit(top);
  return { files, includeDirs: [...includeDirs] };
}
