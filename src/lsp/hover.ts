// In a thread: what is known of the name under the cursor. It takes no proof, only elaboration and the results so far.
import type { Hover } from "vscode-languageserver";
import { isHdlFile } from "../check/file-kinds.js";
import { locationOf } from "../check/location.js";
import { Repository } from "../check/repository.js";
import type { SourceFile } from "../source/source-file.js";
import { rangeOf } from "./diagnostics.js";
import type { Description } from "./markdown.js";
import type { HoverRequest } from "./messages.js";
import { moduleAt } from "./module-hover.js";
import { pipesignalAt } from "./pipesignal-hover.js";
import { portAt } from "./port-hover.js";
import type { Project } from "./project.js";
import { Results } from "./results.js";
import { moduleAround, wordAt } from "./word.js";

export function hoverAt(project: Project, { uri, position, progress }: HoverRequest): Hover | undefined {
  const { line, character } = position;
  const path = [...project.open].find(([, each]) => each === uri)?.[0];
  const file = path !== undefined && isHdlFile(path) ? project.tree.read(path) : undefined;
  const lines = file?.text.split("\n") ?? [];
  if (!file || !(character < lines[line]?.length)) return undefined;
  const offset = lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  const repository = new Repository(project.tree, project.settings());
  const found =
    pipesignalAt(repository, file, offset) ?? nameAt(repository, file, offset, new Results(project, progress));
  return (
    found && {
      contents: { kind: "markdown", value: found.sections.join("\n\n") },
      range: rangeOf(locationOf(found.span)),
    }
  );
}

function nameAt(repository: Repository, file: SourceFile, offset: number, results: Results): Description | undefined {
  const word = wordAt(file, offset);
  const definition = word && moduleAround(repository, word.span);
  if (!definition) return undefined;
  return moduleAt(repository, definition, word, results) ?? portAt(repository, definition, word, results);
}
