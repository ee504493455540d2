// Notes each read and write of an array, with the subscripts that lead to it.
import type { ArrayVariable, Reference } from "../../netlist/arrays.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Execution } from "./execution.js";
import { logic, selfDetermined, valueOf } from "./operand.js";
import type { Selection, View } from "./view.js";

/** `view` is what `selections` leave of the array. */
export function watched(
  view: View,
  array: ArrayVariable,
  run: Execution,
  span: Span,
  selections: readonly Selection[] = [],
): View {
  const isRange = selections.some(({ count }) => count !== undefined);
  const isElement = !isRange && selections.length === array.dimensions.length;
  const note = (kind: Reference["kind"], guard: Node, offset: number, value: Node): void => {
    const subscripts = selections.map(({ index, delta = 0, count = 1 }) => ({
      node: valueOf(index),
      signed: index.type.signed,
      delta,
      count,
    }));
    const { process } = run;
    array.references.push({ kind, span, process, guard, subscripts, offset: isElement ? offset : undefined, value });
  };
  const narrow: View["narrow"] = (selection, pick) => {
    const { index } = selection;
    // An index may have effects, so it is evaluated once.
    const shared = selfDetermined(index.type, index.span, () => valueOf(index));
    return watched(pick(view, shared), array, run, selection.span, [...selections, { ...selection, index: shared }]);
  };
  return {
    kind: "view",
    type: view.type,
    narrow: isRange || isElement ? undefined : narrow,
    read(offset, width): Node {
      const value = view.read(offset, width);
      note("read", run.path, offset, value);
      return value;
    },
    write(offset, value, writing): void {
      view.write(offset, value, writing);
      note("write", logic.and(run.path, writing.guard), offset, value);
    },
  };
}
