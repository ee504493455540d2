// Generic CRC and LFSR modules call one constant function for each output bit, and every call works out the same
// large matrix before it picks a row. A long loop over constants is therefore replayed while its inputs are the same.
import { describeType } from "../../netlist/data-type.js";
import { HIGH } from "../../netlist/logic.js";
import type { Node } from "../../netlist/node.js";
import type { Loop } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { attempt } from "./unmodelled.js";
import type { View } from "./view.js";
import { jumpsOut, namesIn, systemName, walk } from "./walk.js";

const FEWEST_ITERATIONS_WORTH_KEEPING = 24;

interface Memo {
  names: string[];
  last?: { key: string; results: Node[] };
}

const longLoops = new WeakMap<Loop, Memo>();

export function runOrReplay(loop: Loop, context: Context, unroll: () => void): void {
  const { run } = context;
  const memo = longLoops.get(loop);
  const inputs = memo && constantInputs(memo.names, loop, context);
  if (inputs && memo.last?.key === inputs.key) {
    const writing = { guard: HIGH, blocking: true, span: loop.span };
    return memo.last.results.forEach((result, at) => inputs.variables[at].write(0, result, writing));
  }
  const before = run.iterations;
  unroll();
  if (inputs) {
    const results = inputs.variables.map(wholeOf);
    if (results.every((result) => result.op === "const")) memo.last = { key: inputs.key, results };
  } else if (!memo && run.iterations - before >= FEWEST_ITERATIONS_WORTH_KEEPING && isSelfContained(loop))
    longLoops.set(loop, { names: [...namesIn(loop)].filter((name) => !name.startsWith("$")) });
}

/** A function that it calls may read what the loop does not name. */
function isSelfContained(loop: Loop): boolean {
  let calls = false;
  walk(loop, (syntax) => {
    calls ||= syntax.kind === "call" && !systemName(syntax.callee);
  });
  return !calls && !jumpsOut(loop);
}

/** Undefined unless each name is a constant, a type, or a temporary that now holds a constant. */
function constantInputs(
  names: string[],
  { span }: Loop,
  { scope, run }: Context,
): { key: string; variables: View[] } | undefined {
  const variables: View[] = [];
  let key = "";
  for (const name of names) {
    const entity = attempt(
      () => scope.find(name),
      () => null,
    );
    key += ";";
    // The loop declares the name itself, or takes it from a package.
    if (entity === undefined) continue;
    if (entity?.kind === "type") key += describeType(entity.type);
    else if (entity?.kind === "constant" && !entity.value.dontCare)
      key += describeType(entity.value.type) + entity.value.node.value.toString(16);
    else if (entity?.kind === "variable" && !entity.signal && !entity.memory) {
      const view = run.viewOf(entity, span);
      const value = wholeOf(view);
      if (value.op !== "const") return undefined;
      variables.push(view);
      key += describeType(entity.type) + value.value.toString(16);
    } else return undefined;
  }
  return { key, variables };
}

function wholeOf(view: View): Node {
  return view.read(0, view.type.width);
}
