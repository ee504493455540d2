// Finds the module whose name the cursor is on: at its definition, or at an instance of it.
import { partsOf } from "../check/comments.js";
import type { Repository } from "../check/repository.js";
import type { Definition } from "../verilog/syntax/ast.js";
import { instancesIn } from "../verilog/syntax/instances-in.js";
import type { Description } from "./markdown.js";
import { moduleSections } from "./result-sections.js";
import type { Results } from "./results.js";
import type { Word } from "./word.js";

/** Parameters, or an instance's name and its ports. A signal may be named like a module, but these never follow one. */
const INSTANCE = /^\s*(?:#|(?:[A-Za-z_][\w$]*|\\\S+)\s*[([])/;

export function moduleAt(
  { library }: Repository,
  around: Definition,
  { name, span, isForeign }: Word,
  results: Results,
): Description | undefined {
  const isInstance = (): boolean =>
    !isForeign &&
    instancesIn(around).some(({ module }) => module === name) &&
    INSTANCE.test(partsOf(span.file).code.slice(span.end));
  const isDefinition = name === around.name && span.start < around.span.end;
  const module = isDefinition ? around : isInstance() ? library.find("module", name, span.file) : undefined;
  return module && { span, sections: moduleSections(results, module) };
}
