// In a thread: what is known of the name under the cursor. It takes no proof, only elaboration.
import type { Hover, Position } from "vscode-languageserver";
import { isHdlFile } from "../check/file-kinds.js";
import { locationOf } from "../check/location.js";
import { Repository } from "../check/repository.js";
import { rangeOf } from "./diagnostics.js";
import { pipesignalAt } from "./pipesignal-hover.js";
import { portAt } from "./port-hover.js";
import type { Project } from "./project.js";

export function hoverAt(project: Project, uri: string, { line, character }: Position): Hover | undefined {
  const path = [...project.open].find(([, each]) => each === uri)?.[0];
  const file = path !== undefined && isHdlFile(path) ? project.tree.read(path) : undefined;
  const lines = file?.text.split("\n") ?? [];
  if (!file || !(character < lines[line]?.length)) return undefined;
  const offset = lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  const repository = new Repository(project.tree, project.settings());
  const found = pipesignalAt(repository, file, offset) ?? portAt(repository, file, offset);
  return (
    found && {
      contents: { kind: "markdown", value: found.sections.join("\n\n") },
      range: rangeOf(locationOf(found.span)),
    }
  );
}
