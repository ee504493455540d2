// Tells from the text alone which files may hold an assertion, so that most are spared a second parse.
import type { SourceFile } from "../../source/source-file.js";
import { onceEach } from "../../util/once.js";

const SIGNIFICANT =
  /\/\/.*|\/\*[^]*?\*\/|`include\s*"([^"\n]+)"|"(?:\\.|[^"\\\n])*"|`(\w+)|(\bassert\b|\bassume\b|\$fatal)/g;

interface Neighbours {
  included(name: string, from: SourceFile): SourceFile | undefined;
  defining(macro: string): SourceFile[];
}

/** Errs towards yes: it follows each include and each macro's file, under any conditional. */
export function assertionTest(neighbours: Neighbours): (file: SourceFile) => boolean {
  const survey = onceEach((file: SourceFile): "asserts" | Set<SourceFile> => {
    const sources = new Set<SourceFile>();
    const macros = new Set<string>();
    for (const match of file.text.matchAll(SIGNIFICANT)) {
      const [, include, macro, keyword] = match as (string | undefined)[];
      // An include whose name is not plain may be any file.
      if (keyword ?? macro === "include") return "asserts";
      const included = include && neighbours.included(include, file);
      if (included) sources.add(included);
      if (macro) macros.add(macro);
    }
    for (const macro of macros) for (const source of neighbours.defining(macro)) sources.add(source);
    return sources;
  });
  return (file) => {
    const reached = new Set([file]);
    for (const each of reached) {
      const sources = survey(each);
      if (sources === "asserts") return true;
      for (const source of sources) reached.add(source);
    }
    return false;
  };
}
