// A module that has a contract but no source gets its ports and parameters from each instance.
import { SourceFile, type Span } from "../../source/source-file.js";
import type * as ast from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import type { Context } from "./execution.js";
import { evaluate } from "./expressions.js";
import { unsupported } from "./unmodelled.js";

export interface BlackBox {
  span: Span;
  outputs: readonly string[];
  /** One-bit outputs that time its other ports, and so exist even where an instance ignores them. */
  controls: readonly string[];
  /** Values for the parameters that an instance leaves out, as expressions. */
  parameters: Record<string, string>;
}

export function definitionFor(
  box: BlackBox,
  item: ast.Instance,
  defparams: readonly ast.Connection[],
  context: Context,
): ast.Definition {
  const { span } = box;
  if (
    item.wildcard ||
    item.array.length > 0 ||
    [...item.ports, ...item.parameters].some(({ name }) => name === undefined)
  )
    throw unsupported(`an instance of \`${item.module}\` without named connections`, item.span);
  const number = (value: number): ast.Expr => ({
    kind: "number",
    width: 32,
    sized: false,
    signed: true,
    value: BigInt(value),
    unknown: 0n,
    floating: 0n,
    span,
  });
  const implicit = (packed: ast.Dimension[]): ast.TypeExpr => ({ kind: "builtin", keyword: "implicit", packed, span });
  const names = new Set([
    ...Object.keys(box.parameters),
    ...[...item.parameters, ...defparams].flatMap(({ name }) => name ?? []),
  ]);
  const parameters = [...names].map((name): ast.Parameter => {
    const written = Object.hasOwn(box.parameters, name)
      ? parseExpression(new SourceFile(span.file.path, box.parameters[name]))
      : undefined;
    const value = written && "kind" in written ? written : undefined;
    return {
      kind: "parameter",
      local: false,
      type: implicit([]),
      declarator: { name, span, unpacked: [], value },
      span,
    };
  });
  const ports = item.ports.flatMap(({ name = "", value, span: connection }): ast.Variables[] => {
    if (!value) return [];
    const { width } = evaluate(value, context).type;
    const type = implicit(width > 1 ? [{ left: number(width - 1), right: number(0) }] : []);
    const direction = box.outputs.includes(name) ? "output" : "input";
    return [{ kind: "variables", direction, type, declarators: [{ name, span: connection, unpacked: [] }], span }];
  });
  for (const name of box.controls)
    if (!item.ports.some((port) => port.name === name && port.value)) {
      const declarators = [{ name, span: item.span, unpacked: [] }];
      ports.push({ kind: "variables", direction: "output", type: implicit([]), declarators, span });
    }
  const portNames = ports.map(({ declarators }) => declarators[0].name);
  return { kind: "module", name: item.module, span, ports: portNames, items: [...parameters, ...ports], unit: [] };
}
