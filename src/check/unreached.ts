// Hardware in a module's source that none of its checked configurations builds, and that is therefore not checked.
import type { LeftOutBranch, Module } from "../netlist/module.js";
import { compare } from "../util/lists.js";
import type { UnreachedBranch } from "./result.js";

/** `modules` are elaborations of one definition. A branch inside another that is named is left out. */
export function unreachedIn(modules: readonly Module[]): UnreachedBranch[] {
  const [first = [], ...others] = modules.map((module) => module.leftOut());
  const unreached = first
    .filter((branch) => others.every((other) => other.includes(branch)))
    .sort(({ span: a }, { span: b }) => compare(a.file.path, b.file.path) || a.start - b.start || b.end - a.end);
  const outermost: LeftOutBranch[] = [];
  for (const branch of unreached) {
    const last = outermost.at(-1)?.span;
    if (last?.file !== branch.span.file || last.end <= branch.span.start) outermost.push(branch);
  }
  return outermost.map(({ kind, condition, span: { file, start } }) => ({
    kind,
    condition,
    file: file.path,
    line: file.position(start).line,
  }));
}
