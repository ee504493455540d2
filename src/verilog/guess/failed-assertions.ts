// Libraries keep the checks of their parameters from synthesis, and so from elaboration. They still tell a good guess.
import type { Module } from "../../netlist/module.js";
import { SourceFile, type Span } from "../../source/source-file.js";

const conditions = new WeakMap<Span, string[]>();
const failures = new WeakMap<Module, string[]>();

/** The conditions of the immediate assertions in a hierarchy that its parameters make false. */
export function failedAssertions(module: Module): string[] {
  let failed = failures.get(module);
  if (!failed) {
    const own = conditionsOf(module.span).filter((condition) => {
      const value = module.evaluate(new SourceFile("guess", condition));
      return "node" in value && value.node.op === "const" && value.node.value === 0n;
    });
    failed = [...new Set([...own, ...module.instances.flatMap((instance) => failedAssertions(instance.module))])];
    failures.set(module, failed);
  }
  return failed;
}

function conditionsOf(name: Span): string[] {
  let found = conditions.get(name);
  if (!found) {
    const [text] = name.file.text
      .slice(name.start)
      .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
      .split(/\bendmodule\b/, 1);
    // One that follows an `if` or an `else` is not always meant.
    const assertions = text.matchAll(/(?<!(?:\)|\belse)\s{0,80})\b(?:assert|assume)\s*(\([^;]*?)(?:\belse\b|;)/g);
    found = [...assertions].map(([, condition]) => condition).filter((condition) => /[A-Za-z]{2}/.test(condition));
    conditions.set(name, found);
  }
  return found;
}
