// The system functions in which a translated language says what SystemVerilog cannot.
import { vector } from "../../netlist/data-type.js";
import { leaf, type Node } from "../../netlist/node.js";
import type { Call, Expr } from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { evaluate } from "./expressions.js";
import { selfDetermined, truthOf, valueOf, type Operand } from "./operand.js";

export const INTRINSIC_PREFIX = "$hdltiming_";

type Intrinsic = (args: Expr[], call: Call, context: Context) => Operand;

/** The first two are as wide as their context. */
const INTRINSICS: Record<string, Intrinsic | undefined> = {
  /** `free`: any value, in every cycle. */
  free: (_, { span }) => ({ type: vector(1), span, at: (width): Node => leaf("input", width, "stimulus") }),
  /** `unknown("cause")`: a value on which no finding may rest. */
  unknown: (args, { span }) => {
    const gap = { cause: textIn(args.at(0)), span };
    return { type: vector(1), span, at: (width): Node => leaf("opaque", width, gap) };
  },
  /** `when(value, condition, "signal", "condition", "peer"…)`: a value that means nothing while the condition is false. */
  when: ([value, condition, signalName, conditionName, ...peers], { span }, context) => {
    const operand = evaluate(value, context);
    const reference = { span, signal: textIn(signalName), condition: textIn(conditionName), peers: peers.map(textIn) };
    return selfDetermined(operand.type, span, () =>
      leaf("when", operand.type.width, reference, [valueOf(operand), truthOf(evaluate(condition, context))]),
    );
  },
};

export function intrinsic(name: string, call: Call, context: Context): Operand | undefined {
  const args = call.args.flatMap((arg) => arg.value ?? []);
  return name.startsWith(INTRINSIC_PREFIX)
    ? INTRINSICS[name.slice(INTRINSIC_PREFIX.length)]?.(args, call, context)
    : undefined;
}

function textIn(expr: Expr | undefined): string {
  return expr?.kind === "string" ? expr.value : "";
}
